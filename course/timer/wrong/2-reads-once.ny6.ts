let total: u4 = 0;

const step = port.A.read();
onTimer(250, () => {
  total += step;
  port.B.write(total);
});
