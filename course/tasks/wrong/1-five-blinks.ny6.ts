const go = button(port.A.pin(0));
const halt = button(port.A.pin(1));
const lamp = led(port.B.pin(0));

const blinking = task(async () => {
  for (let i = 0; i < 10; i++) {
    lamp.toggle();
    await delay(100);
  }
});

go.onPress(() => blinking.start());
halt.onPress(() => {
  blinking.stop();
  lamp.off();
});
