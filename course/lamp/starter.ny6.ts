const green = led(port.B.pin(0));
const red = led(port.B.pin(1));

green.on();
