const green = led(port.B.pin(0));
const red = led(port.B.pin(1));

if (port.A.pin(0).read()) green.on();
else red.on();
