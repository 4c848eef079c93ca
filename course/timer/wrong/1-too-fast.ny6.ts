let total: u4 = 0;

onTimer(247, () => {
  total += port.A.read();
  port.B.write(total);
});
