export const lamp = led(port.B.pin(0));

const timeout = task(async () => {
  await delay(1000);
  lamp.off();
});

export function press() {
  lamp.on();
  if (!timeout.isRunning()) timeout.start();
}

button(port.A.pin(0)).onPress(press);
