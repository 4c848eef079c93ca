// Seeded mutations of good files. For a long run: NY6_FUZZ_RUNS=20000 npx vitest run test/sound/fuzz
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { loadMp3Decoder } from "../../compiler/sound/formats/mp3.ts";
import { ALONE, importerOf } from "./importer.ts";
import {
  chunk,
  cueChunks,
  formatChunk,
  marker,
  midiOf,
  mpegTone,
  note,
  riff,
  samplerChunk,
  tempo,
  wavOf,
} from "./media.ts";
import { sine } from "./signals.ts";

const RUNS = Number(process.env.NY6_FUZZ_RUNS ?? 150);
const NO_TIME_LIMIT = 0;

const codes = chunk(
  "data",
  Uint8Array.from({ length: 96 }, (_, at) => at * 37),
);
const WAVS = [
  wavOf(sine(440, 0.005, 8000), 8000, cueChunks([[9, "a"]]), samplerChunk(69, 4, 22)),
  riff([formatChunk({ tag: 3, bits: 32, channels: 2, rate: 44_100 }), codes]),
  riff([formatChunk({ tag: 0x11, bits: 4, channels: 2, blockBytes: 32 }), codes]),
  riff([formatChunk({ tag: 2, bits: 4, blockBytes: 32 }), codes]),
];
const MIDI = midiOf(
  [tempo(0, 400_000), marker(5, "verse"), [9, 0xf0, 2, 1, 0xf7]],
  [
    [0, 0xc0, 40],
    [1, 0xb0, 64, 127],
    [30, 0xb0, 7, 50],
    ...note(2, 200, 60),
    ...note(9, 9, 38, 90, 9),
  ],
);

const mutationsOf = (files: Uint8Array[]) =>
  fc
    .tuple(
      fc.constantFrom(...files),
      fc.array(fc.tuple(fc.nat(9999), fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0x80, 0xff)))),
      fc.option(fc.nat(400), { freq: 2 }),
    )
    .map(([file, edits, length]) => {
      const mutated = file.slice(0, length ?? undefined);
      for (const [at, byte] of edits) mutated[at % file.length] = byte;
      return mutated;
    });

beforeAll(loadMp3Decoder);

test.each([
  ["a WAV file", WAVS, "voice", [undefined, 2]],
  ["an MPEG file", [mpegTone(6)], "voice", [undefined, 2]],
  ["an instrument's file", WAVS.slice(0, 1), "instrument", []],
  ["a MIDI file", [MIDI], "melody", [ALONE]],
])(
  "%s that is damaged gives a sound or a diagnostic",
  (_, files, kind, args) => {
    fc.assert(
      fc.property(mutationsOf(files), (file) => {
        const { load, messages } = importerOf({ "a.bin": file });
        const asset = load(kind, "a.bin", ...args);
        if (asset === undefined) return void expect(messages()).toHaveLength(1);
        const { words } = (asset.address ?? asset.events ?? asset.tails[8]).block;
        expect(words.length > 0 && words.every((word) => word < 1024)).toBe(true);
      }),
      { seed: 6, numRuns: RUNS },
    );
  },
  NO_TIME_LIMIT,
);
