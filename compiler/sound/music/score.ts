import type { BuiltInName } from "../instruments/instruments.ts";
import type { Problem } from "../problem.ts";

/** Music as notes in whole milliseconds, whether it came from a MIDI file or from text. */
export interface Score {
  /** In order of their starts. */
  readonly notes: readonly Note[];
  readonly markers: readonly Marker[];
  readonly durationMs: number;
  readonly warnings: readonly Problem[];
}

export interface Note {
  readonly startMs: number;
  /** When its key and the sustain pedal are both up. */
  endMs: number;
  readonly pitch: number;
  readonly sound: BuiltInName;
  /** Counts the tracks that have notes, from 0. */
  readonly track: number;
  /** From 1 to 127. */
  readonly velocity: number;
  /** The volume of its MIDI channel through the whole piece. */
  readonly volumes: readonly Volume[];
  /** The entry that holds at its start. */
  readonly firstVolume: number;
}

export interface Volume {
  readonly ms: number;
  /** 1 at a MIDI channel's default volume. */
  readonly level: number;
}

export interface Marker {
  readonly ms: number;
  readonly label: string;
}

export const MOST_TRACKS = 16;
export const FULL_VELOCITY = 127;
