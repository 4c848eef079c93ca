const roll = button(port.A.pin(0));
const lamps = [led(port.B.pin(0)), led(port.B.pin(1)), led(port.B.pin(2)), led(port.B.pin(3))];

const order = shuffle(4);
let lit: u4 = 0;

roll.onPress(() => {
  lamps[lit].off();
  lit = order.next();
  lamps[lit].on();
});
