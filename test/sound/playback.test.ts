import { expect, test } from "vitest";
import { OPAQUE, printedBy, tryCompile } from "../support/firmware.ts";
import { expectTimes, listen } from "./listen.ts";
import { cueChunks, mpegTone, toneWav, wavOf } from "./media.ts";
import { largestStep, sine } from "./signals.ts";

const FILES = { "a.wav": toneWav(500, 100), "b.wav": toneWav(900, 50), "c.mp3": mpegTone(10) };
const VOICES = `const a = voice("a.wav");\nconst b = voice("b.wav");\n`;

test("a voice is heard at half of full scale, and then the chip sleeps with its output off", async () => {
  const run = await listen(`${VOICES}await play(0, a);\nconsole.log(a.durationMs);`, FILES, {
    forMs: 2000,
  });
  expect(run.level(500, 10, 90)).toBeCloseTo(0.25, 1);
  expectTimes(run.log, [100]);
  expect(run.printed).toEqual(["100"]);
  expect(run.build.sound).toMatchObject({ channels: 2, sounds: [{ name: "a.wav", seconds: 0.1 }] });
  expect(run.power.averageMicroamps).toBeLessThan(4000);
});

test("a program without sound pays nothing for it", async () => {
  const { build } = await listen(`console.log(1);`);
  expect([build.usage.rom.sound, build.sound.channels]).toEqual([0, 0]);
});

test("six channels play at once, with channel and voice chosen at run time", async () => {
  const source = `${OPAQUE}const all = [voice("a.wav"), voice("b.wav"), voice("c.mp3")];
for (let i = 0; i < 6; i++) play(i + zero, all[i % 3]);`;
  const run = await listen(source, FILES);
  expect(run.starts.map(({ channel, name }) => channel + name[0]).join(" ")).toBe(
    "0a 1b 2c 3a 4b 5c",
  );
  expect(run.build.sound.channels).toBe(6);
});

test("waiting ends when the sound is replaced or stopped, and a loop goes on until then", async () => {
  const source = `${VOICES}async function watch() {
  await play(3, a);
  console.log("replaced", isPlaying(3), isPlaying(0));
  await play(2, b, { loop: true });
  console.log("stopped", isPlaying());
}
watch();
await delay(30);
play(3, a, { rate: 4000 });
await delay(300);
stop();`;
  const run = await listen(source, FILES);
  expect(run.printed).toEqual(["replaced true false", "stopped false"]);
  expectTimes(run.log, [30, 332]);
  expectTimes(run.ends, [30, 230, 330]);
  expect(run.level(900, 250, 320)).toBeCloseTo(0.125, 1);
  expect(run.build.sound.channels).toBe(4);
});

test("master and channel volume scale the sound", async () => {
  const source = `${VOICES}setChannelVolume(1, 128);
play(1, a, { loop: true });
await delay(50);
setChannelVolume(1, 255);
await delay(50);
setVolume(5);
await delay(50);
stop(1);`;
  const run = await listen(source, FILES);
  const [half, full, third] = [0, 50, 100].map((ms) => run.level(500, ms + 10, ms + 45));
  expect(half / full).toBeCloseTo(1 / 2, 1);
  expect(third / full).toBeCloseTo(1 / 3, 1);
});

test("the DAC is ramped without a click, at any volume, each time the chip wakes", async () => {
  const source = `configure({ output: "dac" });
const low = voice("low.wav", { codec: "pcm" });
setVolume(6);
button(port.A.pin(0)).onPress(() => play(0, low));`;
  const presses = ["A0@10ms", "A0@300ms"];
  const run = await listen(source, { "low.wav": toneWav(100, 100) }, { presses });
  expect([run.starts.length, run.end]).toEqual([2, "asleep"]);
  expect(run.level(100, run.starts[1].ms + 40, run.starts[1].ms + 100)).toBeCloseTo(0.1, 1);
  expect(largestStep(run.audio())).toBeLessThan(0.01);
});

test("stopping, pausing and starting again do not click", async () => {
  const source = `const low = voice("low.wav", { codec: "pcm" });
for (const interrupt of [0, 1]) {
  play(0, low);
  await delay(53);
  if (interrupt === 0) stop(0);
  else pauseSound(0);
  await delay(10);
}
resumeSound(0);`;
  const run = await listen(source, { "low.wav": toneWav(100, 100, 0.9) });
  expect(run.starts).toHaveLength(2);
  // The wave is cut near its peak of 0.45.
  expect(largestStep(run.audio())).toBeLessThan(0.045);
});

test("voices in flash and in ROM share channel 0", async () => {
  const source = `${OPAQUE}const both = [voice("a.wav", { storage: "flash" }), voice("b.wav")];
for (let i = 0; i < 3; i++) await play(0, both[(i + zero) & 1]);`;
  const run = await listen(source, FILES);
  expect(run.starts.map(({ name }) => name)).toEqual(["a.wav", "b.wav", "a.wav"]);
  expect(run.level(500, 165, 245)).toBeCloseTo(0.25, 1);
  expect(run.build.flash.length).toBeGreaterThan(400);
});

test.each([
  [`play(1, voice("a.wav", { storage: "flash" }));`, /only channel 0/],
  [`configure({ chip: "NY6A" });\nplay(0, voice("a.wav", { storage: "flash" }));`, /NY6A/],
  [`play(6, voice("a.wav"));`, /no channel 6/],
  [`configure({ channels: 2 });\nplay(2, voice("a.wav"));`, /not active/],
  [`play(0, voice("a.wav"), { rate: 2 });`, /rate of 2/],
  [`play(0, "a.wav");`, /text, not a voice/],
  [`playMelody(voice("a.wav"));`, /a voice, not a melody/],
])("%s is refused", async (source, cause) => {
  const { diagnostics } = await tryCompile({ "main.ny6.ts": source, ...FILES });
  expect(diagnostics).toMatchObject([
    { message: expect.stringMatching(cause), span: { file: { path: "main.ny6.ts" } } },
  ]);
});

test("a channel out of range at run time is a fault", async () => {
  const program = { "main.ny6.ts": `${OPAQUE}play(7 + zero, voice("a.wav"));`, ...FILES };
  expect(await printedBy(program)).toEqual([expect.stringMatching(/^fault:.*0 to 5/)]);
});

test("a paused voice sleeps, and goes on from where it was", async () => {
  const source = `${VOICES}button(port.A.pin(0)).onPress(() => resumeSound());
async function interrupt() {
  await delay(40);
  pauseSound(0);
  console.log(isPaused(0), isPlaying(0));
}
interrupt();
await play(0, a);
console.log("end");`;
  const run = await listen(source, FILES, { presses: ["A0@1s"] });
  expect(run.printed).toEqual(["true false", "end"]);
  expectTimes(run.log, [41, 1077], 6);
  expect(run.power.haltMs).toBeGreaterThan(900);
  expect(run.level(500, 1030, 1070)).toBeCloseTo(0.25, 1);
});

test("cue points come on time, at any rate and in every lap", async () => {
  const cues = cueChunks([
    [400, "open"],
    [1200, "shut"],
  ]);
  const source = `const door = voice("door.wav");
onCue(door, (cue) => console.log(cue));
onCue(door, () => console.log("shut"), { label: "shut" });
await play(0, door, { rate: 16000 });
play(1, door, { loop: true });
await delay(300);
stop();`;
  const run = await listen(source, { "door.wav": wavOf(sine(500, 0.2, 8000), 8000, cues) });
  expect(run.printed).toEqual(["0", "1", "shut", "0", "1", "shut", "0"]);
  expectTimes(run.log, [25, 75, 75, 151, 251, 251, 351]);
});

test("loudness follows the sound", async () => {
  const source = `for (const each of [voice("a.wav", { gain: 1.9 }), voice("a.wav", { gain: 0.7 })]) {
  await play(0, each);
  console.log(loudness());
  await delay(100);
  console.log(loudness());
}`;
  const [loud, after, soft] = (await listen(source, FILES)).printed.map(Number);
  expect([loud > 12, after, soft > 2 && soft < 8]).toEqual([true, 0, true]);
});
