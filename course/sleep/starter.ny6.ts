const lamp = led(port.B.pin(0));

onTimer(20, async () => {
  if (port.A.pin(0).read()) return;
  lamp.on();
  await delay(10_000);
  lamp.off();
});
