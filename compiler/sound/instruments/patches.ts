// The built-in instruments, as recipes for additive synthesis. Times are for middle C.
import { exp2, sinTurns } from "../portable-math.ts";

/** The strength of harmonic `k`, whose frequency is `hertz`. */
type Spectrum = (k: number, hertz: number) => number;

/** A partial that need not be a harmonic, and dies within the head. */
export interface Overtone {
  readonly ratio: number;
  readonly level: number;
  readonly fadeMs: number;
}

export interface Patch {
  /** What the tail holds. */
  readonly steady: Spectrum;
  /** What the strike adds. Higher harmonics lose it sooner. */
  readonly strike?: { readonly spectrum: Spectrum; readonly fadeMs: number };
  readonly overtones?: readonly Overtone[];
  /** The hammer, pick, bow or breath. */
  readonly noise?: { readonly level: number; readonly fadeMs: number; readonly hertz: number };
  readonly attackMs: number;
  /** How much later each harmonic arrives than the one below, as a share of `attackMs`. */
  readonly attackLag?: number;
  readonly headMs: number;
  /** `spread` puts the harmonics out of step, like several players. */
  readonly vibrato?: { readonly cents: number; readonly spread: number };
  /** It doubles every two octaves. */
  readonly decayDbPerSecond: number;
  readonly releaseMs: number;
  /** The peak, so that steady sounds do not drown those that decay. */
  readonly level: number;
}

const listed =
  (...levels: number[]): Spectrum =>
  (k) =>
    levels[k - 1] ?? 0;
const below = (hertz: number, corner: number) => 1 / (1 + (hertz / corner) * (hertz / corner));
const formant = (hertz: number, centre: number, width: number) => below(hertz - centre, width);
/** A string struck at this share of its length lacks the harmonics that have a node there. */
const struckAt = (k: number, place: number) => Math.abs(sinTurns((k * place) / 2));

export const PATCHES = {
  piano: {
    steady: (k, hertz) => (k === 1 ? 1 : (2 * struckAt(k, 0.13) * below(hertz, 900)) / k),
    strike: {
      spectrum: (k, hertz) => (1.7 * struckAt(k, 0.13) * below(hertz, 2600)) / Math.sqrt(k),
      fadeMs: 130,
    },
    overtones: [
      { ratio: 2.006, level: 0.2, fadeMs: 140 },
      { ratio: 3.018, level: 0.15, fadeMs: 110 },
      { ratio: 4.04, level: 0.1, fadeMs: 80 },
    ],
    noise: { level: 0.35, fadeMs: 10, hertz: 700 },
    attackMs: 2,
    headMs: 260,
    decayDbPerSecond: 11,
    releaseMs: 220,
    level: 0.97,
  },
  electricPiano: {
    steady: listed(1, 0.22, 0.05),
    strike: { spectrum: listed(0.3, 0.45, 0.25, 0.08, 0, 0, 0.12), fadeMs: 110 },
    overtones: [{ ratio: 13.9, level: 0.12, fadeMs: 25 }],
    attackMs: 3,
    headMs: 200,
    decayDbPerSecond: 9,
    releaseMs: 220,
    level: 0.95,
  },
  musicBox: {
    steady: listed(1, 0.03, 0.05),
    // The modes of a tooth that is clamped at one end.
    overtones: [
      { ratio: 6.27, level: 0.5, fadeMs: 70 },
      { ratio: 17.55, level: 0.25, fadeMs: 20 },
      { ratio: 2.99, level: 0.15, fadeMs: 90 },
    ],
    noise: { level: 0.2, fadeMs: 2, hertz: 5000 },
    attackMs: 1,
    headMs: 220,
    decayDbPerSecond: 14,
    releaseMs: 700,
    level: 0.95,
  },
  marimba: {
    steady: listed(1),
    strike: { spectrum: listed(0.6, 0, 0, 0.9), fadeMs: 60 },
    overtones: [{ ratio: 9.9, level: 0.3, fadeMs: 12 }],
    noise: { level: 0.4, fadeMs: 4, hertz: 1200 },
    attackMs: 1.5,
    headMs: 120,
    decayDbPerSecond: 45,
    releaseMs: 400,
    level: 0.97,
  },
  bell: {
    steady: listed(1, 0.45, 0.3, 0, 0.1),
    overtones: [
      { ratio: 2.4, level: 0.5, fadeMs: 260 },
      { ratio: 4.07, level: 0.45, fadeMs: 200 },
      { ratio: 5.43, level: 0.4, fadeMs: 140 },
      { ratio: 6.8, level: 0.25, fadeMs: 80 },
      { ratio: 8.93, level: 0.2, fadeMs: 50 },
    ],
    attackMs: 1,
    headMs: 450,
    decayDbPerSecond: 10,
    releaseMs: 1200,
    level: 0.95,
  },
  organ: {
    steady: listed(1, 0.8, 0.55, 0.45, 0, 0.25, 0, 0.3),
    strike: { spectrum: listed(0, 0, 0.6), fadeMs: 40 },
    attackMs: 6,
    headMs: 60,
    decayDbPerSecond: 0,
    releaseMs: 70,
    level: 0.7,
  },
  guitar: {
    steady: (k, hertz) => (2 * struckAt(k, 0.22) * below(hertz, 2200)) / (k * Math.sqrt(k)),
    strike: {
      spectrum: (k, hertz) => (2.4 * struckAt(k, 0.22) * (0.6 + formant(hertz, 2500, 900))) / k,
      fadeMs: 80,
    },
    noise: { level: 0.4, fadeMs: 5, hertz: 2800 },
    attackMs: 1.5,
    headMs: 190,
    decayDbPerSecond: 17,
    releaseMs: 160,
    level: 0.97,
  },
  bass: {
    // A toy's speaker cannot give the fundamental, so the harmonics carry the note.
    steady: listed(1, 0.7, 0.4, 0.2, 0.1, 0.05),
    strike: { spectrum: (k, hertz) => (1.2 * below(hertz, 1100)) / Math.sqrt(k), fadeMs: 45 },
    attackMs: 4,
    headMs: 110,
    decayDbPerSecond: 17,
    releaseMs: 110,
    level: 0.97,
  },
  strings: {
    steady: (k, hertz) => ((1 + 0.9 * formant(hertz, 2400, 600)) * below(hertz, 3500)) / k,
    noise: { level: 0.05, fadeMs: 60, hertz: 2500 },
    attackMs: 70,
    attackLag: 0.04,
    headMs: 120,
    vibrato: { cents: 8, spread: 0.37 },
    decayDbPerSecond: 0,
    releaseMs: 320,
    level: 0.8,
  },
  flute: {
    steady: listed(1, 0.3, 0.13, 0.04, 0.02),
    strike: { spectrum: listed(0, 0.35), fadeMs: 50 },
    noise: { level: 0.16, fadeMs: 45, hertz: 1900 },
    attackMs: 35,
    headMs: 110,
    vibrato: { cents: 6, spread: 0 },
    decayDbPerSecond: 0,
    releaseMs: 130,
    level: 0.6,
  },
  clarinet: {
    steady: (k, hertz) => ((k % 2 === 1 ? 1 : 0.07) * below(hertz, 1900)) / Math.sqrt(k),
    attackMs: 22,
    attackLag: 0.1,
    headMs: 70,
    decayDbPerSecond: 0,
    releaseMs: 100,
    level: 0.65,
  },
  brass: {
    steady: (k, hertz) => ((0.8 + formant(hertz, 1200, 600)) * below(hertz, 2300)) / Math.sqrt(k),
    strike: { spectrum: (k, hertz) => (0.9 * below(hertz, 3500)) / Math.sqrt(k), fadeMs: 120 },
    attackMs: 14,
    attackLag: 0.3,
    headMs: 150,
    decayDbPerSecond: 0,
    releaseMs: 120,
    level: 0.95,
  },
  squareLead: {
    steady: (k) => (k % 2) / k,
    attackMs: 2,
    headMs: 4,
    decayDbPerSecond: 0,
    releaseMs: 60,
    level: 0.6,
  },
  sawLead: {
    steady: (k, hertz) => exp2(-hertz / 6000) / k,
    attackMs: 3,
    headMs: 6,
    decayDbPerSecond: 0,
    releaseMs: 80,
    level: 0.7,
  },
} as const satisfies Record<string, Patch>;

export type PatchName = keyof typeof PATCHES;
