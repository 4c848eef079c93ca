const go = button(port.A.pin(0));
const halt = button(port.A.pin(1));
const lamp = led(port.B.pin(0));

const blinking = task(async () => {
  for (;;) {
    lamp.toggle();
    await delay(100);
  }
});

go.onPress(() => blinking.start());
halt.onPress(() => {
  blinking.stop();
});
