const green = led(port.B.pin(0));
const red = led(port.B.pin(1));

const isHigh = port.A.pin(0).read();
green.set(isHigh);
red.set(!isHigh);
