// Sound and MIDI files, made on the spot.
import { toInt16 } from "../../compiler/sound/encoder.ts";
import { writeWav } from "../../compiler/sound/wav-writer.ts";
import { sine } from "./signals.ts";

type Bytes = ArrayLike<number>;

export const ascii = (text: string): number[] => [...new TextEncoder().encode(text)];
export const joined = (...parts: Bytes[]): Uint8Array =>
  Uint8Array.from(parts.flatMap((part) => Array.from(part)));

export function integer(value: number, width: number, isBigEndian = false): number[] {
  const bytes = Array.from({ length: width }, (_, at) =>
    Number((BigInt(Math.round(value)) >> BigInt(8 * at)) & 255n),
  );
  return isBigEndian ? bytes.toReversed() : bytes;
}
export const u32s = (...values: number[]): number[] => values.flatMap((value) => integer(value, 4));

export function chunk(id: string, body: Bytes, { size = body.length, isBigEndian = false } = {}) {
  return joined(ascii(id), integer(size, 4, isBigEndian), body, body.length % 2 ? [0] : []);
}

export function formatChunk({
  tag = 1,
  channels = 1,
  rate = 8000,
  bits = 16,
  blockBytes = channels * Math.ceil(bits / 8),
  extra = [] as number[],
  isBigEndian = false,
} = {}): Uint8Array {
  const fields = [tag, channels, rate, rate * blockBytes, blockBytes, bits].flatMap((value, at) =>
    integer(value, at === 2 || at === 3 ? 4 : 2, isBigEndian),
  );
  return chunk("fmt ", [...fields, ...extra], { isBigEndian });
}

export function riff(chunks: Bytes[], container = "RIFF"): Uint8Array {
  const body = joined(ascii("WAVE"), ...chunks);
  return joined(ascii(container), integer(body.length, 4, container === "RIFX"), body);
}

export function wavOf(samples: Float32Array, rate: number, ...moreChunks: Bytes[]): Uint8Array {
  const plain = writeWav(toInt16(samples), rate);
  return moreChunks.length === 0 ? plain : riff([plain.subarray(12), ...moreChunks]);
}

export const toneWav = (hertz: number, ms: number, level = 0.5, rate = 8000): Uint8Array =>
  wavOf(sine(hertz, ms / 1000, rate, level), rate);

export function cueChunks(cues: [position: number, label: string][]): Uint8Array {
  const points = cues.flatMap(([position], id) => u32s(id, position, 0, 0, 0, position));
  const labels = cues.map(([, label], id) => chunk("labl", [...u32s(id), ...ascii(label), 0]));
  return joined(
    chunk("cue ", [...u32s(cues.length), ...points]),
    chunk("LIST", joined(ascii("adtl"), ...labels)),
  );
}

export const samplerChunk = (note: number, start: number, end: number): Uint8Array =>
  chunk("smpl", u32s(0, 0, 0, note, 0, 0, 0, 1, 0, 0, 0, start, end - 1, 0, 0));

/** MPEG-1 layer 1 at 32 kHz, the simplest to write: a steady level in one band, which is a tone. */
export function mpegTone(frames: number): Uint8Array {
  const allocation = "0000" + "0011" + "0000".repeat(30);
  const bits = (allocation + "000110" + "1100".repeat(12)).padEnd(8 * 44, "0");
  const body = bits.match(/.{8}/g)!.map((byte) => parseInt(byte, 2));
  return joined(...Array.from({ length: frames }, () => [0xff, 0xff, 0x18, 0xc0, ...body]));
}

/** A MIDI event at a tick, as its bytes. */
export type MidiEvent = [tick: number, ...bytes: number[]];

export const note = (tick: number, ticks: number, pitch: number, velocity = 100, channel = 0) =>
  [
    [tick, 0x90 | channel, pitch, velocity],
    [tick + ticks, 0x80 | channel, pitch, 0],
  ] as MidiEvent[];
export const marker = (tick: number, label: string): MidiEvent => [
  tick,
  0xff,
  6,
  ascii(label).length,
  ...ascii(label),
];
export const tempo = (tick: number, microsecondsPerBeat: number): MidiEvent => [
  tick,
  0xff,
  0x51,
  3,
  ...integer(microsecondsPerBeat, 3, true),
];

function variableLength(value: number): number[] {
  const bytes = [value & 127];
  for (let rest = value >> 7; rest > 0; rest >>= 7) bytes.unshift(128 | (rest & 127));
  return bytes;
}

export function midiTrack(events: MidiEvent[]): Uint8Array {
  const sorted = events.toSorted((a, b) => a[0] - b[0]);
  const body = sorted.flatMap(([tick, ...bytes], at) => [
    ...variableLength(tick - (sorted[at - 1]?.[0] ?? 0)),
    ...bytes,
  ]);
  return joined(ascii("MTrk"), integer(body.length + 4, 4, true), body, [0, 0xff, 0x2f, 0]);
}

/** With the default division and tempo, a tick is a millisecond. */
export function midiHeader(tracks: number, { type = tracks > 1 ? 1 : 0, division = 500 } = {}) {
  const fields = [type, tracks, division].flatMap((value) => integer(value, 2, true));
  return joined(ascii("MThd"), integer(6, 4, true), fields);
}

export const midiOf = (...tracks: MidiEvent[][]): Uint8Array =>
  joined(midiHeader(tracks.length), ...tracks.map(midiTrack));
