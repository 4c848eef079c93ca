// Finds the frames of an MPEG audio stream, so that the decoder never sees tags or rubbish.
import { tagAt } from "./recording.ts";

export interface Frame {
  readonly start: number;
  readonly end: number;
  readonly rate: number;
  readonly samples: number;
}

/** Kilobits a second for bit-rate indexes 1 to 14, for layers 1, 2 and 3. */
const MPEG1_KILOBITS = [
  [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
];
const MPEG2_KILOBITS = [
  [32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
  [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
  [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
];
const MPEG1_RATES = [44100, 48000, 32000];
/** By the header's version field: MPEG 2.5, reserved, MPEG 2, MPEG 1. */
const RATE_DIVISORS = [4, 0, 2, 1];
/** A file is not MP3 if its first frame is further in than this. */
const MAX_LEADING_BYTES = 65_536;
/** Any bytes can look like one header, but hardly like this many in a row. */
const CONVINCING_RUN = 3;

/** What follows any ID3v2 tags. */
export function skipId3(bytes: Uint8Array): Uint8Array {
  let rest = bytes;
  while (tagAt(rest, 0, 3) === "ID3" && rest.length >= 10) {
    const size = rest.subarray(6, 10).reduce((sum, byte) => sum * 128 + (byte & 127), 0);
    rest = rest.subarray(10 + size + (rest[5] & 0x10 ? 10 : 0));
  }
  return rest;
}

function frameAt(bytes: Uint8Array, start: number): Frame | undefined {
  if (bytes[start] !== 0xff || start + 4 > bytes.length) return undefined;
  const [kind, speed] = [bytes[start + 1], bytes[start + 2]];
  const [divisor, layer] = [RATE_DIVISORS[(kind >> 3) & 3], 4 - ((kind >> 1) & 3)];
  const kilobits = (divisor === 1 ? MPEG1_KILOBITS : MPEG2_KILOBITS)[layer - 1]?.[(speed >> 4) - 1];
  const baseRate = MPEG1_RATES[(speed >> 2) & 3];
  if (kind < 0xe0 || !divisor || !kilobits || !baseRate) return undefined;
  const rate = baseRate / divisor;
  const samples = layer === 1 ? 384 : layer === 3 && divisor > 1 ? 576 : 1152;
  const slotBytes = layer === 1 ? 4 : 1;
  const slots = Math.floor((samples * kilobits * 125) / rate / slotBytes) + ((speed >> 1) & 1);
  return { start, end: start + slots * slotBytes, rate, samples };
}

function startsRun(bytes: Uint8Array, first: Frame): boolean {
  let frame = first;
  for (let count = 1; count < CONVINCING_RUN && frame.end !== bytes.length; count++) {
    const next = frameAt(bytes, frame.end);
    if (next?.rate !== first.rate) return false;
    frame = next;
  }
  return true;
}

function findRun(bytes: Uint8Array, from: number, limit: number): Frame | undefined {
  for (
    let at = bytes.indexOf(0xff, from);
    at >= 0 && at < limit;
    at = bytes.indexOf(0xff, at + 1)
  ) {
    const frame = frameAt(bytes, at);
    if (frame && startsRun(bytes, frame)) return frame;
  }
  return undefined;
}

export function isMp3(bytes: Uint8Array): boolean {
  return findRun(bytes, 0, MAX_LEADING_BYTES) !== undefined;
}

/** Every frame at the first one's rate. The last may reach past the end of a truncated file. */
export function findFrames(bytes: Uint8Array): Frame[] {
  const frames: Frame[] = [];
  let frame = findRun(bytes, 0, MAX_LEADING_BYTES);
  const rate = frame?.rate;
  while (frame) {
    if (frame.rate === rate) frames.push(frame);
    frame = frameAt(bytes, frame.end) ?? findRun(bytes, frame.end, bytes.length);
  }
  return frames;
}
