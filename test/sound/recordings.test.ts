import { describe, expect, test } from "vitest";
import { toInt16 } from "../../compiler/sound/encoder.ts";
import { withMp3Decoder } from "../../compiler/sound/formats/mp3.ts";
import { readRecording } from "../../compiler/sound/formats/read-recording.ts";
import {
  ascii,
  chunk,
  cueChunks,
  formatChunk,
  integer,
  joined,
  mpegTone,
  riff,
  samplerChunk,
  toneWav,
  u32s,
  wavOf,
} from "./media.ts";
import { amplitudeAt, imaCode, signalToNoise, sine } from "./signals.ts";

const LEVELS = [0, 0.5, -0.25, -1];
const integers = (bits: number, isBigEndian = false, levels = LEVELS) =>
  levels.flatMap((level) => integer(level * 2 ** (bits - 1), bits / 8, isBigEndian));
const samplesOf = (bytes: Uint8Array) => [...readRecording(bytes).samples];
const data16 = chunk("data", integers(16));
const extensible = (tag: number, bits: number) => ({
  tag: 0xfffe,
  bits,
  extra: [...integer(22, 2), ...integer(bits, 2), ...u32s(0, tag, 0, 0, 0)],
});
const floats = (kind: typeof Float32Array | typeof Float64Array, levels = LEVELS) =>
  chunk("data", new Uint8Array(kind.from(levels).buffer));

describe("WAV layouts", () => {
  const isBigEndian = true;
  test.each<[string, Uint8Array]>([
    ["8 bits", riff([formatChunk({ bits: 8 }), chunk("data", [128, 192, 96, 0])])],
    ...[16, 24, 32, 40, 64].map((bits): [string, Uint8Array] => [
      `${bits} bits`,
      riff([formatChunk({ bits }), chunk("data", integers(bits))]),
    ]),
    ["12 bits in 16", riff([formatChunk({ bits: 12 }), data16])],
    [
      "24 bits high in 32",
      riff([formatChunk({ bits: 24, blockBytes: 4 }), chunk("data", integers(32))]),
    ],
    ["float", riff([formatChunk({ tag: 3, bits: 32 }), floats(Float32Array)])],
    ["double", riff([formatChunk({ tag: 3, bits: 64 }), floats(Float64Array)])],
    ["extensible", riff([formatChunk(extensible(1, 16)), data16])],
    ["extensible float", riff([formatChunk(extensible(3, 32)), floats(Float32Array)])],
    [
      "RIFX",
      riff(
        [
          formatChunk({ bits: 24, isBigEndian }),
          chunk("data", integers(24, true), { isBigEndian }),
        ],
        "RIFX",
      ),
    ],
    [
      "RF64",
      riff(
        [
          chunk("ds64", u32s(0, 0, 8, 0, 4, 0, 0)),
          formatChunk(),
          chunk("data", integers(16), { size: 0xffff_ffff }),
          chunk("LIST", ascii("INFO")),
        ],
        "RF64",
      ),
    ],
    [
      "three channels",
      riff([
        formatChunk({ channels: 3 }),
        chunk("data", integers(16, false, [0.5, -0.5, 0, 0.75, 0.75, 0, 0, 0, -0.75, -1, -1, -1])),
      ]),
    ],
    ["an odd unknown chunk", riff([chunk("JUNK", [1, 2, 3]), formatChunk(), data16])],
    ["no pad byte", riff([chunk("JUNK", [1, 2, 3]).subarray(0, 11), formatChunk(), data16])],
    ["the format last", riff([data16, formatChunk()])],
    ["a data length of 0", riff([formatChunk(), chunk("data", integers(16), { size: 0 })])],
    ["a claim of 4 GB", riff([formatChunk(), chunk("data", integers(16), { size: 0xffff_ffff })])],
    [
      "a wrong length before the data",
      riff([formatChunk(), chunk("LIST", [1, 2], { size: 999 }), data16]),
    ],
    ["a wrong block size", riff([formatChunk({ blockBytes: 0 }), data16])],
  ])("%s", (_, bytes) => expect(samplesOf(bytes)).toEqual(LEVELS));

  test("24 bits low in 32, as ALSA writes them", () => {
    const data = chunk("data", [1, 0, 0x40, 0, 0, 0, 0xc0, 0]);
    const [first, second] = samplesOf(riff([formatChunk({ bits: 24, blockBytes: 4 }), data]));
    expect([first.toFixed(3), second]).toEqual(["0.500", -0.5]);
  });

  test.each([
    ["A-law", 6, [0xd5, 0x55, 0xaa, 0x2a], [8, -8, 32256, -32256]],
    ["mu-law", 7, [0xff, 0xef, 0x80, 0x00], [0, 132, 32124, -32124]],
  ])("%s has the values of G.711", (_, tag, codes, values) => {
    const bytes = riff([formatChunk({ tag, bits: 8 }), chunk("data", codes)]);
    expect(samplesOf(bytes).map((sample) => sample * 32768)).toEqual(values);
  });

  test("floats that are not numbers are silence", () => {
    const bytes = riff([formatChunk({ tag: 3, bits: 32 }), floats(Float32Array, [NaN, Infinity])]);
    expect(samplesOf(bytes)).toEqual([0, 0]);
  });

  test("stereo IMA ADPCM, cut to the length in its fact chunk", () => {
    const tone = sine(300, 0.1, 8000).subarray(0, 505);
    const state = { sample: 0, stepIndex: 60 };
    const codes = [...toInt16(tone).subarray(1)].map((sample) => imaCode(state, sample));
    const groups = Array.from({ length: 63 }, (_, group) =>
      [0, 2, 4, 6].map((at) => codes[8 * group + at] | (codes[8 * group + at + 1] << 4)),
    );
    const block = [[0, 0, 60, 0], ...groups].flatMap((group) => [...group, ...group]);
    const format = formatChunk({ tag: 0x11, channels: 2, bits: 4, blockBytes: 512 });
    const samples = samplesOf(riff([format, chunk("fact", u32s(500)), chunk("data", block)]));
    expect(samples).toHaveLength(500);
    expect(signalToNoise(samples, tone)).toBeGreaterThan(25);
  });

  test("Microsoft ADPCM", () => {
    const block = [1, ...integer(100, 2), ...integer(20, 2), ...integer(10, 2), 0x1f];
    const bytes = riff([formatChunk({ tag: 2, bits: 4, blockBytes: 8 }), chunk("data", block)]);
    // Predictor 1 continues a straight line; the step of 100 shrinks to 89.
    expect(samplesOf(bytes).map((sample) => sample * 32768)).toEqual([10, 20, 130, 151]);
  });

  test("cue points come in order with their labels, and a sampler's loop with its note", () => {
    const cues = cueChunks([
      [600, "门"],
      [200, "open"],
    ]);
    expect(
      readRecording(wavOf(sine(440, 0.1, 8000), 8000, cues, samplerChunk(69, 100, 500))),
    ).toMatchObject({
      cues: [
        { position: 200, label: "open" },
        { position: 600, label: "门" },
      ],
      loop: { start: 100, end: 500 },
      rootNote: 69,
    });
  });

  test("a truncated file plays as far as it goes, with a warning", () => {
    const { samples, warnings } = readRecording(toneWav(440, 100).subarray(0, 44 + 801));
    expect(samples).toHaveLength(400);
    expect(warnings[0].message).toMatch(/truncated.*0\.05 s/);
  });
});

test.each<[RegExp, Uint8Array]>([
  [/is empty/, joined()],
  [/not a WAV or MP3/, joined(ascii("hello, this is text"))],
  [/Ogg/, joined(ascii("OggS...."))],
  [/MIDI/, joined(ascii("MThd...."))],
  [/no "fmt " chunk/, riff([data16])],
  [/no "data" chunk/, riff([formatChunk()])],
  [/no samples/, riff([formatChunk(), chunk("data", [])])],
  [/0 channels/, riff([formatChunk({ channels: 0 }), data16])],
  [/0 Hz/, riff([formatChunk({ rate: 0 }), data16])],
  [/GSM/, riff([formatChunk({ tag: 0x31 }), data16])],
])("a file is refused: %s", (cause, bytes) => expect(() => readRecording(bytes)).toThrow(cause));

describe("MPEG audio", () => {
  const read = (bytes: Uint8Array) => withMp3Decoder(() => readRecording(bytes));
  const tag = joined(ascii("ID3"), [4, 0, 0, 0, 0, 0, 3, 0xff, 0xff, 0x18]);

  test("is decoded, and the decoder is loaded when it is first needed", async () => {
    const { samples, rate, warnings } = await read(mpegTone(20));
    expect([samples.length, rate, warnings]).toEqual([20 * 384, 32_000, []]);
    expect(amplitudeAt(samples, 1000, rate)).toBeGreaterThan(0.1);
  });

  test("is the same after another file, among tags, and inside a WAV file", async () => {
    const { samples } = await read(mpegTone(7));
    const inWav = riff([formatChunk({ tag: 0x55 }), chunk("data", mpegTone(7))]);
    for (const bytes of [joined(tag, mpegTone(7), ascii("TAG and so on")), inWav])
      expect((await read(bytes)).samples).toEqual(samples);
  });

  test("warns when it ends inside a frame", async () => {
    const { warnings } = await read(mpegTone(20).subarray(0, 500));
    expect(warnings[0].message).toMatch(/truncated/);
  });
});
