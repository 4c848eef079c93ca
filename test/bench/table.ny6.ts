// Baby learning table: learn / music / game, English / Spanish.
configure({ chip: "NY6C" });

enum Mode {
  Learn,
  Music,
  Game,
}
enum Lang {
  En,
  Es,
}

const pad = keypad({
  rows: [0, 1, 2, 3].map((i) => port.A.pin(i)),
  columns: [0, 1, 2, 3].map((i) => port.B.pin(i)),
});
const modeSwitch = slideSwitch([port.C.pin(0), port.C.pin(1), port.C.pin(2)], {
  labels: ["learn", "music", "game"],
});
const langSwitch = slideSwitch([port.C.pin(3)], { labels: ["en", "es"] });
const volumeSwitch = slideSwitch([port.D.pin(0)], { labels: ["low", "high"] });
const tryMeTab = slideSwitch([port.D.pin(1)], { labels: ["home", "shop"] });
const leds = [port.E.pin(0), port.E.pin(1), port.E.pin(2), port.E.pin(3), port.F.pin(0)].map((p) =>
  led(p),
);

const KEY_NAMES = [
  "one",
  "two",
  "three",
  "four",
  "red",
  "blue",
  "green",
  "yellow",
  "circle",
  "square",
  "star",
  "heart",
  "cat",
  "dog",
  "cow",
  "duck",
] as const;
const SPEECH = { rate: 8000, trim: true, gain: "normalize" } as const;

function loadLanguage(dir: string) {
  const v = (name: string) => voice(`snd/${dir}/${name}.wav`, SPEECH);
  return {
    keys: KEY_NAMES.map(v),
    modes: ["learn", "music", "game"].map(v),
    praise: [1, 2, 3].map((n) => v(`right${n}`)),
    numbers: Array.from({ length: 6 }, (_, n) => v("n" + n)),
    hello: v("hello"),
    find: v("find"),
    wrong: v("wrong"),
    timeout: v("timeout"),
    score: v("score"),
    bye: v("bye"),
    battery: v("battery"),
    tryMe: v("tryme"),
    volume: v("volume"),
  };
}
const LANGUAGES = [loadLanguage("en"), loadLanguage("es")];
const words = () => LANGUAGES[langSwitch.position()];
const beep = voice("snd/beep.wav");
const SONGS = [1, 2, 3, 4].map((n) => melody(`snd/song${n}.mid`, { channels: [1, 2, 3, 4, 5] }));

const VOICE = 0;
const QUESTIONS = 5;
let awake = true;
let testing = true; // until the power-on check is over
let song: u4 = 0;
let showStep: u4 = 0;

const speak = (...phrase: Voice[]) => say(VOICE, phrase);
const allOff = () => leds.forEach((l) => l.off());

// Light shows: one style for each song, driven by the notes.
const SHOWS: ((note: number) => void)[] = [
  (note) => flash1(note % leds.length),
  () => flash1(showStep++ % leds.length),
  (note) => leds.forEach((l, i) => l.setBrightness(i <= (note % 12) / 2 ? 12 : 2)),
  () => flash1(random(leds.length)),
];
function flash1(i: number) {
  leds[i].setBrightness(15);
  leds[i].fade(0, 300);
}
onNote((note) => {
  SHOWS[song](note);
});

async function playSong(n: number) {
  song = n;
  showStep = 0;
  await playMelody(SONGS[n]);
  allOff();
}

const questions = shuffle(16);
const praise = shuffle(3);
const quiz = task(async () => {
  let score: u4 = 0;
  let missed: u4 = 0;
  await speak(words().modes[Mode.Game]);
  for (let q = 0; q < QUESTIONS && missed < 2; q++) {
    const target = questions.next();
    console.log("ask", target);
    for (let attempt = 0; attempt < 2; attempt++) {
      speak(words().find, words().keys[target]);
      const answer = await Promise.race([pad.pressed(), delay(8000)]);
      if (answer === undefined) {
        missed++;
        await speak(words().timeout);
        break;
      }
      missed = 0;
      if (answer === target) {
        leds[score++].on();
        await speak(words().praise[praise.next()]);
        break;
      }
      await speak(words().wrong);
    }
  }
  console.log("score", score);
  await speak(words().score, silence(100), words().numbers[score]);
  allOff();
});

const demo = task(async () => {
  await speak(words().tryMe);
  await Promise.race([playSong(0), delay(5000)]);
  quiet();
});

function quiet() {
  quiz.stop();
  stop();
  allOff();
}

async function enterMode() {
  if (testing) return;
  demo.stop();
  quiet();
  awake = true;
  switch (modeSwitch.position()) {
    case Mode.Game:
      quiz.start();
      break;
    default:
      await speak(words().modes[modeSwitch.position()]);
  }
}

pad.onPress(async (key) => {
  if (testing) return;
  if (tryMeTab.position() === 1) return demo.start();
  if (!awake) {
    awake = true;
    await speak(words().hello);
  }
  switch (modeSwitch.position() as Mode) {
    case Mode.Learn:
      flash1(key % leds.length);
      await speak(words().keys[key]);
      break;
    case Mode.Music:
      await playSong(key % SONGS.length);
      break;
    case Mode.Game:
      if (!quiz.isRunning()) quiz.start();
      break;
  }
});
modeSwitch.onChange(enterMode);
langSwitch.onChange(enterMode);
const applyVolume = () => setVolume(volumeSwitch.position() ? 15 : 8);
volumeSwitch.onChange(() => {
  applyVolume();
  if (!isPlaying()) speak(words().volume);
});

onInactive(45_000, async () => {
  if (!awake || tryMeTab.position() === 1) return;
  await until(() => !isPlaying());
  quiet();
  awake = false;
  await speak(words().bye);
});
onLowBattery(async () => {
  await delay(50); // else the key that woke the chip cuts the warning off
  await until(() => !isPlaying(VOICE));
  quiet();
  await speak(words().battery);
});

async function factoryTest() {
  testing = true;
  console.log("factory");
  for (const l of leds) {
    l.on();
    await delay(200);
    l.off();
  }
  let seen: u16 = 0;
  while (seen !== 0xffff) {
    seen |= 1 << (await pad.pressed());
    play(VOICE, beep);
  }
  console.log("PASS");
  testing = false;
}

applyVolume();
await delay(50); // the keypad reads as released until it is debounced
testing = pad.isDown(0) && pad.isDown(15);
if (testing) await factoryTest();
else if (tryMeTab.position() === 0) {
  await speak(words().hello);
  await enterMode();
}
