let total: u4 = 0;

for (;;) {
  port.B.write(total);
  await delay(250);
  total = total + port.A.read();
}
