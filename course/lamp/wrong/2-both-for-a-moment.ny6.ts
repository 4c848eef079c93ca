const green = led(port.B.pin(0));
const red = led(port.B.pin(1));

green.on();
if (!port.A.pin(0).read()) {
  red.on();
  green.off();
}
