import { expect, test } from "vitest";
import { expectTimes, listen } from "./listen.ts";
import { toneWav } from "./media.ts";

const range = (from: number, to: number, step = 1) =>
  Array.from({ length: (to - from) / step + 1 }, (_, at) => from + at * step);
const NAMES = [
  ...range(0, 19),
  ...range(20, 90, 10),
  "hundred",
  "thousand",
  "oh",
  "oclock",
  "h",
  "m",
];
const FILES = Object.fromEntries(
  NAMES.map((name, at) => [`${name}.wav`, toneWav(300 + 20 * at, 30)]),
);
const voices = (names: number[]) => `[${names.map((name) => `voice("${name}.wav")`)}]`;

/** What is said, with a comma wherever the program logs. */
async function spoken(source: string): Promise<string> {
  const { starts, log } = await listen(source, FILES, { release: false });
  return [...starts, ...log.map((entry) => ({ ...entry, name: "," }))]
    .toSorted((a, b) => a.cycle - b.cycle)
    .map(({ name }) => name.replace(".wav", ""))
    .join(" ")
    .replaceAll(" ,", ",");
}

test("a sentence has no gaps but its pauses, and counts as playing throughout", async () => {
  const source = `const one = voice("1.wav");
async function watch() {
  await until(() => !isPlaying(0));
  console.log("quiet");
}
watch();
console.log(await say(0, [one, voice("2.wav"), silence(200), one]));`;
  const run = await listen(source, FILES);
  expect(run.starts[1].ms - run.ends[0].ms).toBeLessThan(0.6);
  expectTimes(run.starts, [0, 30, 260], 6);
  expectTimes(run.log, [290, 290], 8);
  expect(run.printed).toContain("true");
});

test("a sentence ends when its channel is taken", async () => {
  const source = `const one = voice("1.wav");
async function speak() {
  console.log(await say(0, [one, one, one]));
}
speak();
await delay(40);
play(0, voice("2.wav"));`;
  const run = await listen(source, FILES);
  expect(run.starts.map(({ name }) => name)).toEqual(["1.wav", "1.wav", "2.wav"]);
  expect(run.printed).toEqual(["false"]);
});

test("numbers and times are spoken as in English", async () => {
  const source = `const words = {
  ones: ${voices(range(0, 19))}, tens: ${voices(range(20, 90, 10))},
  hundred: voice("hundred.wav"), thousand: voice("thousand.wav"),
  oh: voice("oh.wav"), oClock: voice("oclock.wav"),
};
for (const n of [0, 13, 40, 99, 100, 305, 2000, 999999]) { await sayNumber(0, n, words); console.log(); }
for (const m of [0, 5, 42]) { await sayTime(0, 7, m, words); console.log(); }`;
  expect(await spoken(source)).toBe(
    "0, 13, 40, 90 9, 1 hundred, 3 hundred 5, 2 thousand, 9 hundred 90 9 thousand 9 hundred 90 9, " +
      "7 oclock, 7 oh 5, 7 40 2,",
  );
});

test("with zero to ten they are spoken as in Chinese, and with less digit by digit", async () => {
  const source = `const words = {
  ones: ${voices(range(0, 10))},
  hundred: voice("hundred.wav"), thousand: voice("thousand.wav"),
  hours: voice("h.wav"), minutes: voice("m.wav"),
};
for (const n of [10, 15, 23, 105, 110, 1020]) { await sayNumber(0, n, words); console.log(); }
await sayTime(0, 12, 5, words);
console.log();
await sayNumber(0, 407, { ones: ${voices(range(0, 9))} });`;
  expect(await spoken(source)).toBe(
    "10, 10 5, 2 10 3, 1 hundred 0 5, 1 hundred 1 10, 1 thousand 0 2 10, 10 2 h 0 5 m, 4 0 7",
  );
});
