export const lamp = led(port.B.pin(0));

const timeout = task(async () => {
  await delay(200);
  lamp.on();
  await delay(800);
  lamp.off();
});

export function press() {
  timeout.start();
}

button(port.A.pin(0)).onPress(press);
