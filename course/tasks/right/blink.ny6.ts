const go = button(port.A.pin(0));
const halt = button(port.A.pin(1));
const lamp = led(port.B.pin(0));

go.onPress(() => lamp.blink([100, 100]));
halt.onPress(() => lamp.off());
