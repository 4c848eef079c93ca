const nod = button(port.A.pin(0));
const shake = button(port.A.pin(1));
const lamp = led(port.B.pin(0));
const yes = voice("yes.wav");
const no = voice("no.wav");

nod.onPress(async () => {
  lamp.on();
  await play(0, no);
  lamp.off();
});
shake.onPress(async () => {
  lamp.on();
  await play(0, yes);
  lamp.off();
});
