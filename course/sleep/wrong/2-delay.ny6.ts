const key = button(port.A.pin(0));
const lamp = led(port.B.pin(0));

key.onPress(async () => {
  lamp.on();
  await delay(10_000);
  lamp.off();
});
