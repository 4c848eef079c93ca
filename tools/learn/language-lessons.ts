// The first half of the course: making toys in the language.

import { round } from "./bench.ts";
import type { Dice } from "./dice.ts";
import type { Lesson } from "./lesson.ts";
import { ANSWERS, NO_MS, noteName, strongestNote, YES_MS } from "./sounds.ts";

/** From a press until its handler runs. */
const DEBOUNCE_MS = 16;

/** Times that are at least `gap` apart. */
function spreadOut(dice: Dice, count: number, gap: number): number[] {
  let ms = 0;
  return dice.list(count, 0, 200).map((extra, at) => (ms += (at === 0 ? 50 : gap) + extra));
}

const lamp: Lesson = {
  id: "lamp",
  title: "Light a lamp",
  language: "source",
  text: `The NY6 meets the world through ports of four pins each, called A to F. Your program starts at its first line when the power comes on.

A pin that you only read is an input. It is pulled up, so it reads true until a switch connects it to ground. A lamp is an output:

    const light = led(port.B.pin(3));
    if (port.A.pin(2).read()) light.on();

When there is nothing left to do, the chip sleeps and its pins keep their levels.

To try the simulated toy with a pin low at power-on, latch that pin down with a right click, and restart.`,
  task: "Light `green` if pin A0 is high at power-on, and `red` if it is low. Never light both.",
  starter: `const green = led(port.B.pin(0));
const red = led(port.B.pin(1));

green.on();
`,
  hints: [
    "`port.A.pin(0).read()` is true while the pin is high.",
    "Write `if (...) green.on(); else red.on();`.",
  ],
  check(bench) {
    for (const level of [1, 0]) {
      const trial = bench.run({ ms: 50, drive: { A0: level } });
      trial.expectLit("B0", level === 1, 50);
      trial.expectLit("B1", level === 0, 50);
    }
  },
};

const button: Lesson = {
  id: "button",
  title: "Answer a button",
  language: "source",
  text: `A toy spends most of its life waiting. Rather than asking again and again whether a key is down, you attach a handler: a function that runs when it is pressed.

    const key = button(port.A.pin(1));
    key.onPress(() => console.log("ouch"));

A real switch bounces for a few milliseconds, so \`button\` waits until the pin has been steady for 16 ms. Between presses the chip halts, and draws 0.1 uA.

Try your program on the simulated toy: the key 1 presses the first button.`,
  task: "Make each press of `key` switch the lamp: on, then off, then on again.",
  starter: `const key = button(port.A.pin(0));
const lamp = led(port.B.pin(0));

key.onPress(() => {
  // What should happen at each press?
});
`,
  hints: ["A lamp has `on()`, `off()` and `toggle()`.", "Call `lamp.toggle()` in the handler."],
  check(bench) {
    const times = spreadOut(bench.dice, bench.dice.between(3, 6), 200);
    const trial = bench.run({
      ms: times[times.length - 1] + 200,
      press: times.map((ms) => `A0@${ms}ms`),
    });
    times.forEach((ms, at) => trial.expectLit("B0", at % 2 === 0, ms + 150));
  },
};

const timer: Lesson = {
  id: "timer",
  title: "Count with a timer",
  language: "source",
  text: `\`onTimer\` runs a handler again and again:

    onTimer(1000, () => console.log("one more second"));

The NY6 computes four bits at a time, and has only 336 such nibbles of RAM, so you say how wide a variable is. A \`u4\` holds 0 to 15 and a \`u8\` 0 to 255. A value that is too large wraps round when it is stored: 15 + 1 becomes 0 in a \`u4\`.

A whole port is one \`u4\`: \`port.A.read()\` gives its four pins, and \`port.B.write(5)\` sets them.`,
  task: "Every 250 ms, add the number on port A to `total`, and show `total` on port B.",
  starter: `let total: u4 = 0;

port.B.write(total);
`,
  hints: [
    "The handler needs two statements: one adds, one writes.",
    "`onTimer(250, () => { total += port.A.read(); ... });`",
  ],
  check(bench) {
    for (const step of [bench.dice.between(2, 7), bench.dice.between(9, 15)]) {
      const trial = bench.run({ ms: 1600, drive: { A: step } });
      for (let tick = 1; tick <= 6; tick++) {
        trial.expectOutput("B", ((tick - 1) * step) & 15, tick * 250 - 5);
        trial.expectOutput("B", (tick * step) & 15, tick * 250 + 5);
      }
    }
  },
};

const speech: Lesson = {
  id: "speech",
  title: "Make it speak",
  language: "source",
  text: `\`voice\` compresses a WAV or MP3 file into the ROM, and \`play\` starts it on one of six channels. The chip then plays it by itself while your program goes on.

To do something once the sound is over, make the handler \`async\` and \`await\` the sound:

    key.onPress(async () => {
      await play(0, hello);
      console.log("said it");
    });

Record your own voice over yes.wav and no.wav once you have passed.`,
  task: "Play `yes` when `nod` is pressed and `no` when `shake` is. Keep the lamp lit for just as long as the sound lasts.",
  starter: `const nod = button(port.A.pin(0));
const shake = button(port.A.pin(1));
const lamp = led(port.B.pin(0));
const yes = voice("yes.wav");
const no = voice("no.wav");

nod.onPress(() => play(0, yes));
`,
  hints: [
    "Without `await`, the line after `play` runs at once, and the lamp goes off before you see it.",
    "Write `async function answer(sound: Voice)`: lamp on, `await play(0, sound)`, lamp off. Call it from both handlers.",
  ],
  files: ANSWERS,
  check(bench) {
    const first = bench.dice.between(0, 1);
    const keys = [first, 1 - first, bench.dice.between(0, 1)];
    const times = spreadOut(bench.dice, keys.length, 800);
    const trial = bench.run({
      ms: times[2] + 800,
      press: keys.map((key, at) => `A${key}@${times[at]}ms`),
    });
    const [wanted, heard] = [
      keys.map((key) => ["yes.wav", "no.wav"][key]),
      trial.sounds("start").map(({ name }) => name),
    ];
    if (wanted.join() !== heard.join())
      trial.fail(`to hear ${wanted.join(", ")}`, `it played ${heard.join(", ") || "nothing"}`);
    const changes = keys.flatMap((key, at) =>
      [0, key ? NO_MS : YES_MS].map((ms) => times[at] + DEBOUNCE_MS + ms),
    );
    trial.expectTimes(
      "the lamp to change",
      trial.changes("B0").map(({ ms }) => ms),
      changes,
      20,
    );
  },
};

const tasks: Lesson = {
  id: "tasks",
  title: "Do two things at once",
  language: "source",
  text: `\`await delay(100)\` pauses only the code that it is in. Everything else goes on, so a loop that never ends is fine as long as it waits.

A task is such code with a handle by which to start and stop it:

    const ticking = task(async () => {
      for (;;) {
        await delay(1000);
        console.log("tick");
      }
    });
    ticking.start();

Tasks and handlers take turns, and lose their turn only at an \`await\`. So they can share variables without locks.`,
  task: "After `go` is pressed, light the lamp and switch it every 100 ms. When `halt` is pressed, stop, with the lamp dark.",
  starter: `const go = button(port.A.pin(0));
const halt = button(port.A.pin(1));
const lamp = led(port.B.pin(0));

go.onPress(() => lamp.on());
halt.onPress(() => lamp.off());
`,
  hints: [
    "Make a task whose loop toggles the lamp and then waits 100 ms.",
    "A task that is stopped leaves the lamp as it was: call both `blinking.stop()` and `lamp.off()`.",
  ],
  check(bench) {
    for (const parity of [0, 1]) {
      const [start, switches] = [
        bench.dice.between(20, 200),
        2 * bench.dice.between(1, 3) + parity,
      ];
      const stop = start + switches * 100 + 50;
      const trial = bench.run({ ms: stop + 500, press: [`A0@${start}ms`, `A1@${stop}ms`] });
      const times = Array.from({ length: switches + 1 }, (_, at) => start + at * 100);
      const changes = [...times, ...(parity === 0 ? [stop] : [])].map((ms) => ms + DEBOUNCE_MS);
      trial.expectTimes(
        "the lamp to change",
        trial.changes("B0").map(({ ms }) => ms),
        changes,
        15,
      );
    }
  },
};

const FANFARE = [60, 64, 67, 72];

const music: Lesson = {
  id: "music",
  title: "Play a tune",
  language: "source",
  text: `Music takes far less ROM than speech: the chip keeps a short sample of each instrument and plays it at every pitch. \`melody("song.mid")\` reads a MIDI file, and \`tune\` takes the notes as text:

    const scale = tune("C4 D4 E4 F4 G4:2", { bpm: 90 });
    await playMelody(scale);

C4 is middle C, and C5 an octave above. A note lasts one beat, or as many as follow its colon. \`stopMelody()\` ends the music early.`,
  task: "When `go` is pressed, play C4, E4, G4 and C5, one beat each, at 120 beats a minute. `hush` stops the music.",
  starter: `const go = button(port.A.pin(0));
const hush = button(port.A.pin(1));
const fanfare = tune("C4 C4", { bpm: 60 });

go.onPress(() => playMelody(fanfare));
`,
  hints: [
    "At 120 beats a minute, a note starts every 500 ms.",
    "Add `hush.onPress(() => stopMelody());`.",
  ],
  check(bench) {
    for (const count of [4, bench.dice.between(1, 3)]) {
      const start = bench.dice.between(20, 200);
      const press = [`A0@${start}ms`, ...(count < 4 ? [`A1@${start + count * 500 - 200}ms`] : [])];
      const trial = bench.run({ ms: start + 2400, press, listens: count === 4 });
      const onsets = FANFARE.slice(0, count).map((_, at) => start + DEBOUNCE_MS + at * 500);
      trial.expectTimes(
        "a note to start",
        trial.sounds("start").map(({ ms }) => ms),
        onsets,
        25,
      );
      if (count < 4) continue;
      const heard = FANFARE.map((note, at) => strongestNote(trial.audio, onsets[at] + 60, note));
      if (heard.join() !== FANFARE.join())
        trial.fail(
          `the notes ${FANFARE.map(noteName).join(" ")}`,
          `they were ${heard.map(noteName).join(" ")}`,
        );
    }
  },
};

const sleep: Lesson = {
  id: "sleep",
  title: "Make the battery last",
  language: "source",
  text: `A running NY6 draws 1.8 mA, which empties a button cell in days. Halted, it draws 0.1 uA, and the cell outlives the toy.

The chip halts by itself whenever nothing is pending. A timer, a \`delay\` or a sound keeps it running; a button does not, since a pin that changes wakes it.

For a long wait there is \`doze(ms)\`. It is coarser than \`delay\`, and spends the time in slow mode, at 50 uA.

Under "Power", the simulated toy shows the average current and the battery life that it means.`,
  task: "This night light works, but never sleeps. Keep the lamp lit for about 10 s after a press, on an average of under 100 uA, and halt afterwards.",
  starter: `const lamp = led(port.B.pin(0));

onTimer(20, async () => {
  if (port.A.pin(0).read()) return;
  lamp.on();
  await delay(10_000);
  lamp.off();
});
`,
  hints: [
    "The timer keeps the chip awake. Let a `button` wake it instead.",
    "`delay` keeps it running for all 10 s. Use `doze`.",
  ],
  check(bench) {
    const start = bench.dice.between(500, 3000);
    const trial = bench.run({ ms: 20_000, press: [`A0@${start}ms`] });
    trial.expectTimes(
      "the lamp to change",
      trial.changes("B0").map(({ ms }) => ms),
      [start, start + 10_000],
      500,
    );
    const { averageMicroamps, haltMs } = trial.report.power;
    if (averageMicroamps >= 100)
      trial.fail("an average of under 100 uA", `it drew ${round(averageMicroamps)} uA`);
    if (haltMs < 9000)
      trial.fail("the chip to halt while the lamp is dark", `it halted for ${round(haltMs)} ms`);
  },
};

export const LANGUAGE_LESSONS: readonly Lesson[] = [
  lamp,
  button,
  timer,
  speech,
  tasks,
  music,
  sleep,
];
