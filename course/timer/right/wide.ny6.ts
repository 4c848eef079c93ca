let total: u8 = 0;

function count(): void {
  total = (total + port.A.read()) % 16;
  port.B.write(total);
}
onTimer(250, count);
