// Talking doll. Squeeze her `hand` and she talks, never saying the same thing twice in a row. Tickle
// her `tummy` (two quick presses) and she giggles. Her mouth glows with her voice. Left alone for
// half a minute, she says good night.

const hand = button(port.A.pin(0));
const tummy = button(port.A.pin(1));
const mouth = led(port.B.pin(0));

const phrases = [
  voice("sounds/hello.wav"),
  voice("sounds/play.wav"),
  voice("sounds/friend.wav"),
  voice("sounds/hungry.wav"),
];
const giggle = voice("sounds/giggle.wav");
const goodNight = voice("sounds/good-night.wav");
const order = shuffle(phrases.length);

followSound(mouth);
hand.onPress(() => play(0, phrases[order.next()]));
tummy.onDoublePress(() => play(0, giggle));
onInactive(30_000, () => play(0, goodNight));
