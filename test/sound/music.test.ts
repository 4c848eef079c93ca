import { expect, test } from "vitest";
import { compileText } from "../support/firmware.ts";
import { expectTimes, listen } from "./listen.ts";
import { marker, type MidiEvent, midiOf, note, toneWav } from "./media.ts";

const hertzOf = (pitch: number) => 440 * 2 ** ((pitch - 69) / 12);
const ORGAN: MidiEvent = [0, 0xc0, 16];

test("notes are in tune, hold until they are let go, and then die away", async () => {
  const notes = [48, 61, 83, 96];
  const source = `const organ = instrument("organ", { releaseMs: 80 });
for (const note of [${notes}]) { noteOn(0, organ, note); await delay(300); noteOff(0); await delay(100); }`;
  const run = await listen(source);
  notes.forEach((pitch, at) =>
    expect(run.centsOff(pitch, 400 * at + 20, 400 * at + 300)).toBeLessThan(6),
  );
  expectTimes(run.ends, [380, 780, 1180, 1580], 10);
  expect(run.end).toBe("asleep");
});

test("a piano note decays and ends by itself, and a drum ignores noteOff", async () => {
  const run = await listen(`noteOn(0, instrument("piano"), 84);
noteOn(1, instrument("drums"), 38);
noteOff(1);`);
  expect(run.level(hertzOf(84), 1000, 1100)).toBeLessThan(run.level(hertzOf(84), 300, 400) / 4);
  expect(run.ends.map(({ name }) => name)).toEqual(["drums", "piano"]);
  expectTimes(run.ends.slice(0, 1), [200]);
  expect(run.end).toBe("asleep");
});

test("a constant note links only its own octave", async () => {
  const { sound } = await compileText(`noteOn(0, instrument("organ"), 60);`);
  expect(sound.sounds).toMatchObject([{ name: "organ", seconds: expect.closeTo(0.065, 2) }]);
});

test("six-note chords stay on time through a long piece", async () => {
  const onsets = Array.from({ length: 40 }, (_, at) => 487 * at);
  const chords = onsets.flatMap((ms) =>
    [60, 62, 64, 65, 67, 69].flatMap((pitch) => note(ms, 487, pitch)),
  );
  const source = `await playMelody(melody("a.mid"));\nconsole.log("end");`;
  const run = await listen(source, { "a.mid": midiOf([ORGAN, ...chords]) }, { forMs: 19_600 });
  const wanted = onsets.flatMap((ms) => Array(6).fill(ms));
  expectTimes(run.starts, wanted, 6, run.starts[0].ms);
  expectTimes(run.log, [19_480], 6);
});

test("the DAC's ramp does not put a melody's first note out of time", async () => {
  const run = await listen(
    `configure({ output: "dac" });\nplayMelody(tune("C6 D6", { bpm: 600 }));`,
  );
  expectTimes(run.starts, [0, 100], 2, run.starts[0].ms);
});

test("velocity and channel volume set a note's level, also while it sounds", async () => {
  const events: MidiEvent[] = [
    ORGAN,
    ...note(0, 200, 69, 127),
    ...note(300, 400, 69, 64),
    [500, 0xb0, 7, 50],
  ];
  const run = await listen(`playMelody(melody("a.mid"));`, { "a.mid": midiOf(events) });
  const [loud, soft, softer] = [80, 380, 580].map((ms) => run.level(440, ms, ms + 100));
  expect(soft / loud).toBeCloseTo(0.36, 1);
  expect(softer / soft).toBeCloseTo(0.35, 1);
});

test("a melody keeps off the channel that speech uses, loops, and stops alone", async () => {
  const source = `async function music() {
  await playMelody(tune("C4 R", { bpm: 600 }), { loop: true });
  console.log(isMelodyPlaying(), isPlaying(0));
}
play(0, voice("a.wav"));
music();
await delay(450);
stopMelody();`;
  const run = await listen(source, { "a.wav": toneWav(500, 600) });
  expect(run.starts.map(({ channel, name }) => `${channel} ${name}`)).toEqual([
    "0 a.wav",
    ...Array(3).fill("1 piano"),
  ]);
  expectTimes(run.starts, [0, 0, 200, 400]);
  expect([run.printed, run.end]).toEqual([["false true"], "asleep"]);
});

test("a melody can be paused, hurried, transposed and given another instrument", async () => {
  const source = `playMelody(tune("A4 A4 A4 A4 A4", { bpm: 300, instrument: instrument("squareLead") }));
await delay(100);
setTranspose(7);
setMelodyInstrument(instrument("sawLead"));
await delay(200);
pauseMelody();
setMelodyInstrument();
await delay(500);
resumeMelody();
await delay(100);
setTempo(200);`;
  const run = await listen(source);
  expectTimes(run.starts, [0, 200, 900, 1000, 1100], 5);
  expect(run.starts.map(({ name }) => name.slice(0, 3)).join()).toBe("squ,saw,squ,squ,squ");
  expect(run.centsOff(76, 210, 300)).toBeLessThan(6);
  expect(run.centsOff(76, 905, 985)).toBeLessThan(6);
});

test("notes and markers are events, and a muted track still gives them", async () => {
  const file = midiOf(
    [marker(50, "a"), marker(150, "b")],
    [ORGAN, ...note(0, 90, 60)],
    note(100, 90, 64),
  );
  const source = `const song = melody("a.mid");
onNote((note, track) => console.log("note", note, track));
onMarker(song, (marker) => console.log("marker", marker), { label: "b" });
muteTrack(1);
playMelody(song);`;
  const run = await listen(source, { "a.mid": file });
  expect(run.printed).toEqual(["note 60 0", "note 64 1", "marker 1"]);
  expectTimes(run.log, [0, 100, 150]);
  expect(run.starts).toHaveLength(1);
});

test("one key plays one note or chord, and the chip sleeps between them", async () => {
  const source = `const song = tune("R C4 E4+G4", { bpm: 600, instrument: instrument("squareLead") });
onNote((note) => console.log(note));
button(port.A.pin(0)).onPress(() => playNextNote(song));`;
  const run = await listen(source, {}, { presses: ["A0@0.1s", "A0@1s", "A0@2s"] });
  expect(run.printed).toEqual(["60", "67", "64", "60"]);
  expectTimes(run.starts, [118, 1018, 1018, 2018], 5);
  expect(run.power.haltMs).toBeGreaterThan(1400);
});
