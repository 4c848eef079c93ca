const nod = button(port.A.pin(0));
const shake = button(port.A.pin(1));
const lamp = led(port.B.pin(0));
const yes = voice("yes.wav");
const no = voice("no.wav");

async function answer(sound: Voice) {
  play(0, sound);
  lamp.on();
  await delay(sound.durationMs);
  lamp.off();
}

nod.onPress(() => answer(yes));
shake.onPress(() => answer(no));
