const roll = button(port.A.pin(0));
const patterns = [1, 2, 4, 8];

let count: u8 = 0;

roll.onPress(() => {
  count++;
  port.B.write(patterns[(count + (count >> 2) + (count >> 4)) & 3]);
});
