const bell = button(port.A.pin(0));
const home = button(port.A.pin(1));
const lamp = led(port.B.pin(0));
const chime = tune("E5 C5", { bpm: 120 });
const yes = voice("yes.wav");
const no = voice("no.wav");

home.onPress(() => lamp.toggle());

bell.onPress(async () => {
  await playMelody(chime);
  if (lamp.isOn()) await play(0, yes);
  else await play(0, no);
});
