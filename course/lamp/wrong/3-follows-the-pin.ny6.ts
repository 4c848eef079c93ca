const green = led(port.B.pin(0));
const red = led(port.B.pin(1));

for (;;) {
  const isHigh = port.A.pin(0).read();
  if (isHigh) {
    red.off();
    green.on();
  } else {
    green.off();
    red.on();
  }
  await delay(20);
}
