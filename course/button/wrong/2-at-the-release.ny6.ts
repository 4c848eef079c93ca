const key = button(port.A.pin(0));
const lamp = led(port.B.pin(0));

key.onRelease(() => lamp.toggle());
