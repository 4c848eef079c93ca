const roll = button(port.A.pin(0));
const patterns = [1, 2, 4, 8];

roll.onPress(() => port.B.write(patterns[random(4)]));
