const green = led(port.B.pin(0));
const red = led(port.B.pin(1));

green.on();
await delay(10);
if (!port.A.pin(0).read()) {
  green.off();
  red.on();
}
