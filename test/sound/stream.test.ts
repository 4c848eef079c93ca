import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeStream, END_OF_SOUND, nextSample, startDecoder } from "../../chip/sound-decoder.ts";
import { phOfRate } from "../../chip/sound-pitch.ts";
import { CODECS, flashBytes, flashWord, streamWords } from "../../chip/sound-stream.ts";
import { contentHash } from "../../compiler/sound/content-hash.ts";
import { encode, toInt16 } from "../../compiler/sound/encoder.ts";
import { exp2, log2, sinTurns } from "../../compiler/sound/portable-math.ts";
import { resample } from "../../compiler/sound/resample.ts";
import { amplitudeAt, plainIma, signalToNoise, sine, vowel } from "./signals.ts";

const speech = toInt16(vowel(140, 0.6, 8000));

describe.each(CODECS)("%s", (codec) => {
  test("gives back exactly as many samples as went in", () => {
    for (const length of [0, 1, 4, 99, 100, 101, 200, 4003]) {
      const words = encode(speech.subarray(0, length), codec);
      expect(Math.max(...words)).toBeLessThan(1024);
      expect(decodeStream(words, codec)).toHaveLength(length);
    }
  });

  test("keeps within its budget of bits", () => {
    const bits = { adpcm4: 4.1, adpcm5: 5.1, pcm: 10.1 }[codec];
    for (const length of [1, 99, 64_000, 1_000_001])
      expect(streamWords(length, codec)).toBeLessThanOrEqual((length * bits) / 10 + 6);
  });

  test("decodes any words to samples in range, as it always has", () => {
    const words = Array.from({ length: 600 }, (_, at) => (at * at * 37 + at * 11) % 512);
    expect(contentHash(decodeStream(words, codec).join())).toMatchSnapshot();
  });

  test("survives a square wave at full scale", () => {
    const square = Int16Array.from({ length: 2000 }, (_, at) => (at % 50 < 25 ? 32767 : -32768));
    expect(signalToNoise(square, decodeStream(encode(square, codec), codec))).toBeGreaterThan(15);
  });

  test("is silent in erased flash", () => {
    expect(nextSample(startDecoder(codec, 0), () => 0x3ff)).toBe(END_OF_SOUND);
  });
});

test("each codec is better than the one before, and all beat plain IMA ADPCM", () => {
  const [four, five, pcm] = CODECS.map((codec) =>
    signalToNoise(speech, decodeStream(encode(speech, codec), codec)),
  );
  expect(four).toBeGreaterThan(signalToNoise(speech, plainIma(speech)) + 5);
  expect(five).toBeGreaterThan(four + 4);
  expect(pcm).toBeGreaterThan(five + 4);
});

test("silence stays silent", () => {
  const decoded = decodeStream(encode(new Int16Array(1000), "adpcm4"), "adpcm4");
  expect(new Set(decoded)).toEqual(new Set([0]));
});

test("a tail is accurate from its first sample, so its laps join", () => {
  const loop = toInt16(
    sine(500, 0.05, 8000, 0.9).map((_, at) => 0.9 * Math.cos((at * Math.PI) / 8)),
  );
  const decoded = decodeStream(encode(loop, "adpcm5", { loops: true }), "adpcm5");
  expect(signalToNoise(loop.subarray(0, 8), decoded)).toBeGreaterThan(40);
});

test("a copy of a decoder goes on from the same place", () => {
  const words = encode(speech, "adpcm4");
  const decoder = startDecoder("adpcm4", 0);
  const take = (from: typeof decoder) =>
    Array.from({ length: 333 }, () => nextSample(from, (at) => words[at]));
  take(decoder);
  expect(take({ ...decoder })).toEqual(take(decoder));
});

test("flash holds the same words", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(1023)), (words) => {
      const bytes = flashBytes(words);
      expect(words.map((_, at) => flashWord((address) => bytes[address - 7], 7, at))).toEqual(
        words,
      );
    }),
    { seed: 1 },
  );
});

test("PH is as the manual's examples have it", () => {
  expect(phOfRate(12_000, 6)).toBe(0x49b);
  expect(phOfRate(22_050, 2, 246.9 / 196)).toBe(0x38e);
});

describe("resampling", () => {
  test.each([
    [44_100, 16_000],
    [48_000, 8000],
    [8000, 11_025],
    [22_051, 12_007],
  ])("from %i to %i Hz keeps a tone, and rounds the length up", (from, to) => {
    const output = resample(sine(1000, 0.1001, from), from, to);
    expect(output).toHaveLength(Math.ceil((Math.round(0.1001 * from) * to) / from));
    const middle = (samples: Float32Array) => samples.subarray(100, 700);
    expect(signalToNoise(middle(sine(1000, 0.1, to)), middle(output))).toBeGreaterThan(70);
  });

  test("does not fold high tones down", () => {
    const output = resample(sine(8300, 0.1, 44_100, 1), 44_100, 16_000);
    expect(amplitudeAt(output, 7700, 16_000)).toBeLessThan(0.0002);
  });
});

test("portable maths agrees with the engine's", () => {
  for (let x = -9.99; x < 10; x += 0.173) {
    expect(sinTurns(x)).toBeCloseTo(Math.sin(2 * Math.PI * x), 11);
    expect(exp2(x) / 2 ** x).toBeCloseTo(1, 12);
    expect(log2(2 ** x)).toBeCloseTo(x, 12);
  }
});
