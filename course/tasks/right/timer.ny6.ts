const go = button(port.A.pin(0));
const halt = button(port.A.pin(1));
const lamp = led(port.B.pin(0));

const ticking = onTimer(100, () => lamp.toggle());
ticking.stop();
go.onPress(() => {
  lamp.on();
  ticking.start();
});
halt.onPress(() => {
  ticking.stop();
  lamp.off();
});
