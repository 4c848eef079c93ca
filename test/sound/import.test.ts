import { describe, expect, test } from "vitest";
import { decodeStream } from "../../chip/sound-decoder.ts";
import { rateOfPh } from "../../chip/sound-pitch.ts";
import { adviseOnSounds, formatSoundBudget, soundBudget } from "../../compiler/sound/budget.ts";
import { contentHash } from "../../compiler/sound/content-hash.ts";
import { BUILT_IN_NAMES } from "../../compiler/sound/instruments/instruments.ts";
import { ALONE, importerOf } from "./importer.ts";
import { joined, samplerChunk, toneWav, wavOf } from "./media.ts";
import { centsOff, sine } from "./signals.ts";

const beep = toneWav(440, 500);
const decoded = ({ block }) => decodeStream(block.words, block.sound.codec);
const peak = (samples: Int16Array) => Math.max(...samples) / 32768;

function voiceOf(file: Uint8Array, options?: object, host = {}) {
  const { load, messages } = importerOf({ "a.wav": file }, host);
  return { ...load("voice", "a.wav", options, 2), messages: messages() };
}

describe("voices", () => {
  test("keep their own rate, up to 16 kHz", () => {
    expect(voiceOf(beep)).toMatchObject({ durationMs: 500, ph: 262, messages: [] });
    expect(voiceOf(toneWav(440, 50, 0.5, 44_100)).address.block.sound.rate).toBe(16_000);
  });

  test("take a gain, and warn of clipping", () => {
    const peakWith = (gain) => peak(decoded(voiceOf(beep, { gain, codec: "pcm" }).address));
    expect(peakWith(0.5)).toBeCloseTo(0.25, 2);
    expect(peakWith("normalize")).toBeCloseTo(1, 2);
    expect(voiceOf(beep, { gain: "normalize", rate: 6000 }).messages).toEqual([]);
    expect(voiceOf(beep, { gain: 3 }).messages[0]).toMatch(
      /^sound-clipped: "a.wav".*gain of (2|1.99)/,
    );
  });

  test("are trimmed of silence, even if that is all they hold", () => {
    const padded = new Float32Array(8000).fill(0.001);
    padded.set(sine(440, 0.2, 8000), 3000);
    expect(voiceOf(wavOf(padded, 8000), { trim: true }).durationMs).toBe(206);
    const silent = voiceOf(wavOf(new Float32Array(800), 8000), { trim: true, gain: "normalize" });
    expect(silent.durationMs).toBeLessThan(5);
  });

  test("are stored once, whatever they are called", () => {
    const { load } = importerOf({ "a.wav": beep, "b.wav": joined(beep, [0, 0]) });
    const block = (path, options?) => load("voice", path, options, 2).address.block;
    expect(block("b.wav", { rate: 8000 })).toBe(block("a.wav"));
    expect(block("a.wav", { codec: "pcm" })).not.toBe(block("a.wav"));
  });

  test.each([
    [["voice", "b.wav", undefined, 2], /^missing-sound-file: "b.wav".*a\.wav/],
    [["voice", "a.wav", { codec: "mp3" }, 2], /^bad-option.*codec.*"adpcm4"/],
    [["voice", "a.wav", { rat: 8000 }, 2], /^bad-option.*`rat`\. .*`rate`/],
    [["voice", "a.wav", { rate: 8 }, 2], /^bad-option.*rate.*1000/],
    [["voice", "a.wav", { rate: 44_100 }, 6], /6 active channels.*41656/],
    [["instrument", "pianno"], /not a built-in.*`piano`/],
    [["instrument", "piano", { rootNote: 60 }], /only `releaseMs`/],
    [
      ["instrument", "a.wav", { loopStartMs: 300, loopEndMs: 200 }],
      /`loopStartMs` must come before/,
    ],
    [["tune", "C4", { ...ALONE, channels: [6] }], /6 as its channel/],
    [["tune", "C4", { ...ALONE, channelLimit: 2, channels: [3] }], /asks for 2 channels/],
    [["tune", "C4+E4+G4", { ...ALONE, channels: [0] }], /^notes-cut.*2 of its 3 notes/],
    [["cues", 0, undefined, 2], /no cue points/],
  ])("%j is reported", ([kind, ...args], expected) => {
    const { load, messages } = importerOf({ "a.wav": beep });
    load(kind, ...args);
    expect(messages()).toEqual([expect.stringMatching(expected)]);
  });
});

describe("the cache", () => {
  function build(cache: Map<string, Uint8Array>, options = { gain: 3 }) {
    const progress: number[] = [];
    const onProgress = (_, done) => progress.push(done);
    const store = { get: (key) => cache.get(key), put: (key, bytes) => cache.set(key, bytes) };
    const { address, messages } = voiceOf(beep, options, { cache: store, onProgress });
    return { words: address.block.words, messages, wasEncoded: progress.at(-1) === 1 };
  }

  test("spares the encoding, but not the warnings", () => {
    const cache = new Map();
    const first = build(cache);
    expect(first).toMatchObject({ wasEncoded: true, messages: [expect.any(String)] });
    expect(build(cache)).toEqual({ ...first, wasEncoded: false });
    expect(build(cache, { gain: 1 }).wasEncoded).toBe(true);
  });

  test.each([
    ["changed", (entry) => entry.with(500, entry[500] ^ 1)],
    ["cut short", (entry) => entry.subarray(0, 300)],
    ["emptied", () => new Uint8Array()],
  ])("is rebuilt when an entry is %s", (_, damage) => {
    const cache = new Map();
    const first = build(cache);
    for (const [key, entry] of cache) cache.set(key, damage(entry));
    expect(build(cache)).toEqual(first);
    expect(build(cache).wasEncoded).toBe(false);
  });
});

describe("instruments", () => {
  /** Head and tail as a channel would take them, and their real rate for this note. */
  function sounded(load, bank, note: number) {
    const zone = Math.floor(note / 12);
    const ph = load("noteTables", 2).pitches[bank.firstPitches[zone] + (note % 12)];
    const [head, tail] = [decoded(bank.heads[zone]), decoded(bank.tails[zone])];
    const laps = Int16Array.from({ length: 8192 }, (_, at) => tail[at % tail.length]);
    return { head, tail, laps, rate: rateOfPh(ph, 2) };
  }

  test("PH is within 4 cents for every semitone, with any number of channels", () => {
    const { load } = importerOf();
    for (const channels of [2, 4, 6])
      load("noteTables", channels).pitches.forEach((ph, at) => {
        const note = 60 + (at % 12) - 12 * Math.floor(at / 12);
        const cents = 1200 * Math.log2(rateOfPh(ph, channels) / 64 / 440) - 100 * (note - 69);
        expect(Math.abs(cents)).toBeLessThan(4.1);
      });
  });

  test.each(BUILT_IN_NAMES.filter((name) => name !== "drums"))(
    "%s is in tune and loops cleanly",
    (name) => {
      const { load } = importerOf();
      const bank = load("instrument", name);
      for (const note of [67, 96]) {
        const { head, tail, laps, rate } = sounded(load, bank, note);
        expect(Math.abs(centsOff(laps, note, rate))).toBeLessThanOrEqual(4);
        expect(tail.length % 4).toBe(0);
        // The head ends as a lap of the tail does, so the first lap joins like all the others.
        expect(Math.abs(head.at(-1) - tail.at(-1))).toBeLessThan(1000);
      }
    },
  );

  test("the built-in sounds are the same words on every machine", () => {
    const { load } = importerOf();
    const hashes = BUILT_IN_NAMES.map((name) => [
      name,
      contentHash(load("instrument", name).heads[7].block.words.join()),
    ]);
    expect(Object.fromEntries(hashes)).toMatchSnapshot();
  });

  test.each([
    ["its own loop and note", [samplerChunk(69, 400, 800)], undefined],
    ["a rough loop", [], { rootNote: 69, loopStartMs: 31, loopEndMs: 47.3 }],
    ["a loop from its start", [], { rootNote: 69, loopEndMs: 50 }],
  ])("a recording with %s is in tune over four octaves", (_, chunks, options) => {
    const { load } = importerOf({ "a.wav": wavOf(sine(440, 0.12, 8000), 8000, ...chunks) });
    const bank = load("instrument", "a.wav", options);
    expect(bank.rootNote).toBe(69);
    for (const note of [48, 69, 96]) {
      const { tail, laps, rate } = sounded(load, bank, note);
      expect(tail.length % 4).toBe(0);
      expect(Math.abs(centsOff(laps, note, rate))).toBeLessThanOrEqual(6);
    }
  });

  test("a melody names only the samples that it can reach", () => {
    const { load } = importerOf();
    const samples = (reach) =>
      load("tune", "C4 G4", { ...ALONE, ...reach }).heads.filter(Boolean).length;
    expect([samples({}), samples({ reachUp: 4 }), samples({ reachUp: 5, reachDown: 1 })]).toEqual([
      1, 1, 3,
    ]);
  });
});

describe("the budget", () => {
  const blockOf = (options?) => voiceOf(beep, options).address.block;

  test("gives each sound's seconds and words", () => {
    expect(formatSoundBudget(soundBudget([blockOf(), blockOf({ storage: "flash" })], 4))).toEqual([
      "Sound  4 active channels, each at 1/4 of full loudness",
      "  a.wav    0.50 s     1644 words  adpcm4 at 8000 Hz",
      "  a.wav    0.50 s     2055 bytes of flash  adpcm4 at 8000 Hz",
    ]);
  });

  test("names the mildest changes that would fit, and they do", () => {
    const pcm = blockOf({ codec: "pcm" });
    const saved = (options) => pcm.words.length - blockOf(options).words.length;
    expect(adviseOnSounds([pcm], 900)).toMatch(/codec: "adpcm5", or with rate: 6000/);
    expect(saved({ codec: "pcm", rate: 6000 })).toBeGreaterThanOrEqual(900);
    expect(adviseOnSounds([pcm], 2900)).toMatch(/codec: "adpcm4" with rate: 5000/);
    expect(saved({ rate: 5000 })).toBeGreaterThanOrEqual(2900);
    expect(adviseOnSounds([pcm], 4000)).toMatch(/would not fit.*flash/);
  });
});
