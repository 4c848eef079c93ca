const go = button(port.A.pin(0));
const halt = button(port.A.pin(1));
const lamp = led(port.B.pin(0));

let isHalted = false;
go.onPress(async () => {
  while (!isHalted) {
    lamp.toggle();
    await delay(100);
  }
});
halt.onPress(() => {
  isHalted = true;
  lamp.off();
});
