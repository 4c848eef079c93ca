let total: u4 = 0;

onTimer(250, () => {
  port.B.write(total);
  total += port.A.read();
});
