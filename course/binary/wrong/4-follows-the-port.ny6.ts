const lamp = led(port.B.pin(0));

for (;;) {
  const byte: u8 = port.A.read() * 13;
  port.C.write(byte & 0xf);
  port.D.write(byte >> 4);
  lamp.set((byte & 0b10_0000) !== 0);
  await delay(10);
}
