import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { allocate, allocateSparingly } from "../../compiler/sound/music/allocate.ts";
import { readMidi } from "../../compiler/sound/music/midi-score.ts";
import type { Score } from "../../compiler/sound/music/score.ts";
import { readTune } from "../../compiler/sound/music/tune.ts";
import {
  ascii,
  joined,
  marker,
  midiHeader,
  midiOf,
  midiTrack,
  note,
  tempo,
  toneWav,
} from "./media.ts";

const spans = ({ notes }: Score) =>
  notes.map(({ pitch, startMs, endMs }) => [pitch, startMs, endMs]);

describe("MIDI files", () => {
  test("a tempo change in one track times the others", () => {
    const score = readMidi(
      midiOf([tempo(1000, 250_000)], [...note(0, 500, 60), ...note(2000, 500, 62)]),
    );
    expect(spans(score)).toEqual([
      [60, 0, 500],
      [62, 1500, 1750],
    ]);
    expect(score.durationMs).toBe(1750);
  });

  test("running status lasts through a meta event, and velocity 0 ends a note", () => {
    const file = midiOf([[0, 0x90, 60, 90], marker(50, "tür"), [100, 60, 0]]);
    expect(readMidi(file)).toMatchObject({
      notes: [{ endMs: 100, velocity: 90 }],
      markers: [{ ms: 50, label: "tür" }],
    });
  });

  test("the sustain pedal holds notes until it comes up or the key is struck again", () => {
    const notes = [...note(10, 10, 60), ...note(30, 10, 64), ...note(100, 10, 60)];
    expect(spans(readMidi(midiOf([[0, 0xb0, 64, 127], ...notes, [900, 0xb0, 64, 0]])))).toEqual([
      [60, 10, 100],
      [64, 30, 900],
      [60, 100, 900],
    ]);
  });

  test("a late note-off does not end the next note of the same pitch", () => {
    expect(spans(readMidi(midiOf([...note(0, 110, 60), ...note(100, 100, 60)])))).toEqual([
      [60, 0, 100],
      [60, 100, 200],
    ]);
  });

  test("programs choose instruments, channel 10 is drums, and tracks are numbered", () => {
    const parts = [0, 1, 9].flatMap((channel) => note(10, 10, 40, 100, channel));
    const { notes } = readMidi(midiOf([[0, 0xc0, 73], [0, 0xc1, 33], ...parts]));
    expect(notes.map(({ sound, track }) => `${track} ${sound}`)).toEqual([
      "0 flute",
      "1 bass",
      "2 drums",
    ]);
  });

  test("SMPTE time takes no notice of tempo", () => {
    const header = midiHeader(1, { division: ((256 - 25) << 8) | 80 });
    const score = readMidi(joined(header, midiTrack([tempo(0, 100_000), ...note(2000, 1000, 60)])));
    expect(spans(score)).toEqual([[60, 1000, 1500]]);
  });

  test("unknown chunks and an RMID wrapper are passed over", () => {
    const unknown = [...ascii("XFIH"), 0, 0, 0, 3, 1, 2, 3];
    const file = joined(
      ascii("RIFF....RMIDdata...."),
      midiHeader(1),
      unknown,
      midiTrack(note(0, 9, 60)),
    );
    expect(readMidi(file)).toMatchObject({ notes: [{ pitch: 60 }], warnings: [] });
  });

  test.each([
    ["truncated", midiOf([...note(0, 100, 60), ...note(100, 100, 62)]).subarray(0, -11)],
    ["damaged", midiOf([...note(0, 100, 60), [100, 0xf4], ...note(200, 100, 62)])],
    ["looping", midiOf([...note(0, 100, 60), [100, 0xf0, 0xff, 0xff, 0xff, 0xff, 0x79]])],
  ])("a %s track plays as far as it goes", (_, file) => {
    const score = readMidi(file);
    expect(spans(score)).toEqual([[60, 0, 100]]);
    expect(score.warnings[0].code).toBe("damaged-sound-file");
  });

  test.each<[RegExp, Uint8Array]>([
    [/is a recording/, toneWav(440, 10)],
    [/not a MIDI file/, joined(ascii("hello"))],
    [/type 2/, joined(midiHeader(2, { type: 2 }), midiTrack([]), midiTrack([]))],
    [/no tracks/, midiHeader(1)],
    [/0 ticks/, joined(midiHeader(1, { division: 0 }), midiTrack([]))],
    [/hours/, midiOf(note(0, 0x0fff_ffff, 60))],
  ])("one is refused: %s", (cause, file) => expect(() => readMidi(file)).toThrow(cause));
});

describe("tunes", () => {
  test("have notes, accidentals, lengths, rests and chords", () => {
    expect(spans(readTune("C4 f#:2 | R:1/2 Bb3+D5:.5", 60))).toEqual([
      [60, 0, 1000],
      [66, 1000, 3000],
      [58, 3500, 4000],
      [74, 3500, 4000],
    ]);
  });

  test.each(["H4", "C4:0", "C4:1/0", "C4:", "C44", "A9", "C4+"])(
    "%s is named as the fault",
    (word) => expect(() => readTune(`C4 ${word}`, 120)).toThrow(`"${word}" as its word 2`),
  );
});

describe("sharing out channels", () => {
  const notesOf = (...events: ReturnType<typeof note>[]) => readMidi(midiOf(events.flat())).notes;

  test("a chord too large keeps its top and bottom", () => {
    const { placed, dropped } = allocate(readTune("E4+C3+G4+C6", 120).notes, [2, 5]);
    expect(placed.map(({ note: { pitch }, channel }) => [pitch, channel])).toEqual([
      [84, 2],
      [48, 5],
    ]);
    expect(dropped).toBe(2);
  });

  test("a new note takes the channel of the oldest inner note", () => {
    const notes = notesOf(...[40, 80, 60, 62, 64].map((pitch, at) => note(100 * at, 1000, pitch)));
    const { placed, shortened } = allocate(notes, [0, 1, 2, 3]);
    expect(placed.map(({ channel }) => channel)).toEqual([0, 1, 2, 3, 2]);
    expect(shortened).toBe(1);
  });

  test("a melody takes no more channels than it needs", () => {
    const { placed } = allocateSparingly(readTune("C4 D4 E4+G4 F4", 120).notes, [1, 2, 3, 0]);
    expect(new Set(placed.map(({ channel }) => channel))).toEqual(new Set([1, 2]));
  });

  test("every onset sounds, and no two start on one channel at once", () => {
    const anyNote = fc.tuple(fc.nat(20), fc.nat(300), fc.nat(127), fc.constantFrom(0, 9));
    fc.assert(
      fc.property(
        fc.array(anyNote, { size: "medium" }),
        fc.integer({ min: 1, max: 6 }),
        (list, count) => {
          const notes = notesOf(
            ...list.map(([start, ticks, pitch, channel]) =>
              note(start * 20, ticks, pitch, 90, channel),
            ),
          );
          const { placed } = allocate(notes, [...Array(count).keys()]);
          const starts = placed.map((placement) => placement.note.startMs);
          expect(new Set(starts)).toEqual(new Set(notes.map(({ startMs }) => startMs)));
          expect(new Set(placed.map(({ channel }, at) => `${channel} ${starts[at]}`)).size).toBe(
            placed.length,
          );
        },
      ),
      { seed: 1 },
    );
  });
});
