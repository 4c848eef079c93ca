// A stair light: each press keeps the lamp lit for one second from then.

export const lamp = led(port.B.pin(0));

const timeout = task(async () => {
  await delay(1000);
  lamp.off();
});

export function press() {
  lamp.on();
  timeout.start();
}

button(port.A.pin(0)).onPress(press);
