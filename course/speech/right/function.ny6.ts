const nod = button(port.A.pin(0));
const shake = button(port.A.pin(1));
const lamp = led(port.B.pin(0));
const yes = voice("yes.wav");
const no = voice("no.wav");

async function answer(sound: Voice) {
  lamp.on();
  await play(1, sound);
  lamp.off();
}

nod.onPress(() => answer(yes));
shake.onPress(() => answer(no));
