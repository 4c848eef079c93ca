const nod = button(port.A.pin(0));
const shake = button(port.A.pin(1));
const lamp = led(port.B.pin(0));
const yes = voice("yes.wav");
const no = voice("no.wav");

function answer(sound: Voice) {
  lamp.on();
  play(0, sound);
  lamp.off();
}

nod.onPress(() => answer(yes));
shake.onPress(() => answer(no));
