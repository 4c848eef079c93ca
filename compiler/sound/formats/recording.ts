import { MAX_SOURCE_SAMPLES } from "../limits.ts";
import { badSoundFile, type Problem } from "../problem.ts";

/** A sound file, mixed down to one channel. Positions count samples. */
export interface Recording {
  readonly rate: number;
  /** Full scale is -1 to 1. */
  readonly samples: Float32Array;
  /** In order of position. */
  readonly cues: readonly Cue[];
  /** `end` is the first sample after the loop. */
  readonly loop?: { readonly start: number; readonly end: number };
  /** The MIDI note that a sampler's file says it holds, with any fraction. */
  readonly rootNote?: number;
  readonly warnings: readonly Problem[];
}

export interface Cue {
  readonly position: number;
  readonly label: string;
}

export function allocateSamples(count: number): Float32Array {
  if (count > MAX_SOURCE_SAMPLES)
    throw badSoundFile(
      `is too long: it has ${count} samples, and the limit is ${MAX_SOURCE_SAMPLES}`,
      "Cut it into shorter files.",
    );
  return new Float32Array(count);
}

/** Bytes as text, one character each, for tags and signatures. */
export function tagAt(bytes: Uint8Array, at: number, length: number = 4): string {
  return String.fromCharCode(...bytes.subarray(at, at + length));
}

/** Names in sound and MIDI files carry no encoding: UTF-8 if they can be, or else Windows-1252. */
export function decodeLabel(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  const text = end < 0 ? bytes : bytes.subarray(0, end);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(text).trim();
  } catch {
    return new TextDecoder("windows-1252").decode(text).trim();
  }
}
