// How notes become samples and PH. An instrument has a sample for each octave, a zone, stored so
// that its C plays at ZONE_RATE. So one table of twelve PH values serves every instrument, and PH
// stays large enough to be in tune.
import { exactPh } from "../../../chip/sound-pitch.ts";
import type { AssetData } from "../../elaborate/assets.ts";
import { clamp, exp2 } from "../portable-math.ts";
import { addressOf, formatsOf, type SoundBlock } from "../sound-block.ts";

export const SEMITONES = 12;
export const HIGHEST_NOTE = 127;
export const OCTAVES = 11;
/** Notes outside these octaves, MIDI 24 to 119, are played in the nearest of them. */
export const LOWEST_OCTAVE = 2;
export const HIGHEST_OCTAVE = 9;

export function hertzOfNote(note: number): number {
  return 440 * exp2((note - 69) / SEMITONES);
}

/** Middle C has a period of exactly 64 samples at this rate, about 16,744 Hz. */
export const ZONE_RATE = 64 * hertzOfNote(60);
/** A low zone may play at a half or a quarter of ZONE_RATE, to save ROM. */
const MOST_HALVINGS = 2;

/** Envelopes are worked out this often. */
export const STEP_MS = 4;
/** Attenuation runs from 0 to this, in equal steps of decibels. */
const ATTENUATION_RANGE = 4096;
export const SILENT_DB = 48;
export const DB_PER_DOUBLING = 6.0206;

export interface Zone {
  readonly head: SoundBlock;
  readonly tail?: SoundBlock;
  /** It plays at ZONE_RATE / 2^halvings. */
  readonly halvings: number;
  readonly decayDbPerSecond: number;
  /** Absent for a drum, which always plays to its end. */
  readonly releaseMs?: number;
}

export interface InstrumentDefinition {
  readonly rootNote: number;
  readonly isDrumKit: boolean;
  /** By octave, or by drum. */
  readonly zones: readonly Zone[];
}

function decayStep({ decayDbPerSecond }: Zone): number {
  return Math.round((decayDbPerSecond * STEP_MS * ATTENUATION_RANGE) / (1000 * SILENT_DB));
}

function releaseStep(zone: Zone): number {
  if (zone.releaseMs === undefined) return 0;
  const step = Math.round((ATTENUATION_RANGE * STEP_MS) / Math.max(zone.releaseMs, STEP_MS));
  return clamp(step, Math.max(1, decayStep(zone)), ATTENUATION_RANGE - 1);
}

/** The `Bank` of stdlib/sound/notes.ts. A missing zone links nothing. */
export function bankOf(zones: readonly (Zone | undefined)[]): Record<string, AssetData> {
  const column = (field: (zone: Zone) => AssetData, blank: AssetData = 0) =>
    Array.from({ length: Math.max(1, zones.length) }, (_, at) => {
      const zone = zones[at];
      return zone ? field(zone) : blank;
    });
  return {
    heads: column((zone) => addressOf(zone.head)),
    tails: column((zone) => addressOf(zone.tail ?? zone.head)),
    hasTail: column((zone) => zone.tail !== undefined, false),
    formats: column((zone) => formatsOf(zone.head, zone.tail)),
    firstPitches: column((zone) => zone.halvings * SEMITONES),
    decays: column(decayStep),
    releases: column(releaseStep),
  };
}

/** PH for each semitone at the full rate, then at each halving of it. */
export function pitchTable(channels: number): number[] {
  return Array.from({ length: (MOST_HALVINGS + 1) * SEMITONES }, (_, at) => {
    const octaves = (at % SEMITONES) / SEMITONES - Math.floor(at / SEMITONES);
    return Math.round(exactPh(ZONE_RATE * exp2(octaves), channels));
  });
}

/** ENV for the top byte of an attenuation, from 255 down to 0. */
export function levelTable(): number[] {
  return Array.from(
    { length: 256 },
    (_, at) => Math.round(256 * exp2((-at * SILENT_DB) / 256 / DB_PER_DOUBLING)) - 1,
  );
}
