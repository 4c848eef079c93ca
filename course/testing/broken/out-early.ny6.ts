export const lamp = led(port.B.pin(0));

const timeout = task(async () => {
  await delay(900);
  lamp.off();
});

export function press() {
  lamp.on();
  timeout.start();
}

button(port.A.pin(0)).onPress(press);
