const roll = button(port.A.pin(0));
const lamps = [led(port.B.pin(0)), led(port.B.pin(1)), led(port.B.pin(2)), led(port.B.pin(3))];

let lit: u4 = 0;

roll.onPress(() => {
  lamps[lit].off();
  lit = (lit + 1) % 4;
  lamps[lit].on();
});
