// Renders a patch. Everything that changes dies out within the head, which is followed by exactly
// the periodic sound of the tail: so the two join, and the tail loops, without a click.
import { peakOf } from "../encode-voice.ts";
import { toInt16 } from "../encoder.ts";
import { clamp, exp2, sinTurns } from "../portable-math.ts";
import type { Workshop } from "../workshop.ts";
import { bandNoise } from "./noise.ts";
import { type Patch, PATCHES, type PatchName } from "./patches.ts";
import { sampleBlock } from "./sample-block.ts";
import {
  hertzOfNote,
  HIGHEST_OCTAVE,
  type InstrumentDefinition,
  LOWEST_OCTAVE,
  OCTAVES,
  SEMITONES,
  type Zone,
  ZONE_RATE,
} from "./zones.ts";

const MIDDLE_OCTAVE = 5;
/** Partials stop at this share of the rate, where the chip's interpolation still renders them. */
const HIGHEST_PARTIAL = 0.36;
/** A tail with vibrato holds one swing of it: 4.1 a second on a C, and 7.7 on a B. */
const VIBRATO_SAMPLES = 4096;
/** Any deeper, and a side band would be stronger than the note itself. */
const DEEPEST_SWING_TURNS = 0.09;

interface Layout {
  readonly hertz: number;
  readonly halvings: number;
  readonly rate: number;
  readonly period: number;
  /** Low notes change more slowly than high ones. */
  readonly samplesPerMs: number;
  readonly headSamples: number;
  readonly tailSamples: number;
}

function layOut(patch: Patch, octave: number): Layout {
  const hertz = hertzOfNote(octave * SEMITONES);
  const halvings = octave < MIDDLE_OCTAVE - 1 ? 1 : 0;
  const rate = ZONE_RATE * exp2(-halvings);
  const period = Math.round(rate / hertz);
  const samplesPerMs = (rate / 1000) * exp2((MIDDLE_OCTAVE - octave) / 5);
  return {
    hertz,
    halvings,
    rate,
    period,
    samplesPerMs,
    headSamples: Math.ceil((patch.headMs * samplesPerMs) / period) * period,
    tailSamples: patch.vibrato ? VIBRATO_SAMPLES >> halvings : period,
  };
}

/** From 0 to 1, level at both ends. */
function ease(share: number): number {
  const x = clamp(share, 0, 1);
  return x * x * (3 - 2 * x);
}

/** The head, followed by one lap of the tail. */
function render(patch: Patch, layout: Layout): Int16Array {
  const { hertz, rate, period, samplesPerMs, headSamples, tailSamples } = layout;
  const samples = new Float32Array(headSamples + tailSamples);
  const rise = (at: number, ms: number) => ease(at / Math.min(ms * samplesPerMs, headSamples));
  const fade = (at: number, ms: number) =>
    at >= headSamples
      ? 0
      : exp2((-Math.LOG2E * at) / (ms * samplesPerMs)) * ease(2 - (2 * at) / headSamples);

  const { strike, vibrato, noise } = patch;
  const swing = Math.min(
    DEEPEST_SWING_TURNS,
    ((exp2((vibrato?.cents ?? 0) / 1200) - 1) * tailSamples) / period / (2 * Math.PI),
  );
  for (let k = 1; k <= period * HIGHEST_PARTIAL; k++) {
    const [steady, struck] = [patch.steady(k, k * hertz), strike?.spectrum(k, k * hertz) ?? 0];
    if (steady + struck === 0) continue;
    const attackMs = patch.attackMs * (1 + (patch.attackLag ?? 0) * (k - 1));
    const fadeMs = (strike?.fadeMs ?? 1) / (0.7 + 0.3 * Math.sqrt(k));
    // Scattered phases keep the peak low, which leaves room for more loudness.
    const phase = (k * (k - 1)) / 26;
    for (let at = 0; at < samples.length; at++) {
      const bend = vibrato ? swing * sinTurns(at / tailSamples + k * vibrato.spread) : 0;
      const level = rise(at, attackMs) * (steady + (struck && struck * fade(at, fadeMs)));
      samples[at] += level * sinTurns(k * (at / period + bend) + phase);
    }
  }
  for (const { ratio, level, fadeMs } of patch.overtones ?? [])
    for (let at = 0; at < headSamples && ratio <= period * HIGHEST_PARTIAL; at++)
      samples[at] +=
        level * rise(at, patch.attackMs) * fade(at, fadeMs) * sinTurns((ratio * at) / period);
  if (noise)
    bandNoise(headSamples, noise.hertz / rate, 1).forEach((sample, at) => {
      samples[at] += noise.level * sample * rise(at, patch.attackMs / 4) * fade(at, noise.fadeMs);
    });
  return toInt16(samples, patch.level / peakOf(samples));
}

function zoneOf(workshop: Workshop, name: PatchName, octave: number, releaseMs?: number): Zone {
  const patch: Patch = PATCHES[name];
  const layout = layOut(patch, octave);
  const { headSamples, tailSamples, halvings, rate } = layout;
  let rendered: Int16Array | undefined;
  const part = (isTail: boolean) =>
    sampleBlock(workshop, {
      place: { name },
      inputs: [name, octave],
      rate,
      isTail,
      pitch: octave * SEMITONES,
      sampleCount: isTail ? tailSamples : headSamples,
      pcm() {
        rendered ??= render(patch, layout);
        return isTail ? rendered.subarray(headSamples) : rendered.subarray(0, headSamples);
      },
    });
  return {
    head: part(false),
    tail: part(true),
    halvings,
    decayDbPerSecond: patch.decayDbPerSecond * exp2((octave - MIDDLE_OCTAVE) / 2),
    releaseMs: releaseMs ?? patch.releaseMs,
  };
}

export function synthesise(
  workshop: Workshop,
  name: PatchName,
  releaseMs?: number,
): InstrumentDefinition {
  const zones = Array.from({ length: OCTAVES }, (_, octave) =>
    zoneOf(workshop, name, clamp(octave, LOWEST_OCTAVE, HIGHEST_OCTAVE), releaseMs),
  );
  return { rootNote: MIDDLE_OCTAVE * SEMITONES, isDrumKit: false, zones };
}
