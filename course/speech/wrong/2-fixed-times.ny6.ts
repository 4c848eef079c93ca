const nod = button(port.A.pin(0));
const shake = button(port.A.pin(1));
const lamp = led(port.B.pin(0));
const yes = voice("yes.wav");
const no = voice("no.wav");

nod.onPress(async () => {
  lamp.on();
  play(0, yes);
  await delay(400);
  lamp.off();
});
shake.onPress(async () => {
  lamp.on();
  play(0, no);
  await delay(600);
  lamp.off();
});
