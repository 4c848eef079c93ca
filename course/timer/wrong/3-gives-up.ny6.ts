let total: u4 = 0;

for (let i = 0; i < 16; i++) {
  await delay(250);
  total += port.A.read();
  port.B.write(total);
}
