const roll = button(port.A.pin(0));
const lamps = [led(port.B.pin(0)), led(port.B.pin(1)), led(port.B.pin(2)), led(port.B.pin(3))];

roll.onPress(() => {
  lamps[random(lamps.length)].on();
});
