let total: u4 = 0;

onTimer(250, () => {
  total += port.A.read();
  port.B.write(total);
});
