configure({ chip: "NY6A" });

const bell = button(port.A.pin(0));
const home = button(port.A.pin(1));
const lamp = led(port.B.pin(0));
const chime = tune("E5 C5", { bpm: 120 });
const yes = voice("yes.wav");
const no = voice("no.wav");

let isHome = false;

home.onPress(() => {
  isHome = !isHome;
  lamp.set(isHome);
});
bell.onPress(async () => {
  await playMelody(chime);
  play(1, isHome ? yes : no);
});
