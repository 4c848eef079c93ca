let total: u4 = 0;

onTimer(250, () => {
  total = Math.min(15, total + port.A.read());
  port.B.write(total);
});
