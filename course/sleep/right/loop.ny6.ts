const key = button(port.A.pin(0));
const lamp = led(port.B.pin(0));

for (;;) {
  await key.pressed();
  lamp.on();
  await doze(5000);
  await doze(5000);
  lamp.off();
}
