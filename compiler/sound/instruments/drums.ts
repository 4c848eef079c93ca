// The drum kit: decaying tones and bands of noise.
import { peakOf } from "../encode-voice.ts";
import { toInt16 } from "../encoder.ts";
import { exp2, sinTurns } from "../portable-math.ts";
import type { Workshop } from "../workshop.ts";
import { bandNoise } from "./noise.ts";
import { sampleBlock } from "./sample-block.ts";
import { type InstrumentDefinition, ZONE_RATE } from "./zones.ts";

/** `bend` is how much sharper it starts, as a share of its frequency. */
type Tone = readonly [hertz: number, level: number, fadeMs: number, bend?: number];
type Hiss = readonly [hertz: number, level: number, fadeMs: number, startMs?: number];

interface Drum {
  readonly lengthMs: number;
  readonly level: number;
  readonly attackMs?: number;
  readonly tones?: readonly Tone[];
  readonly hisses?: readonly Hiss[];
}

/** The crowded, unrelated partials of a cymbal. */
const metal = (level: number, fadeMs: number): Tone[] =>
  [3140, 3730, 4410, 5170, 5690, 6330, 6910].map((hertz) => [hertz, level, fadeMs]);

// prettier-ignore
const DRUMS = {
  kick: { lengthMs: 180, level: 0.97, tones: [[62, 1, 70, 2.2], [130, 0.35, 30, 1.5]], hisses: [[1800, 0.25, 4]] },
  snare: { lengthMs: 200, level: 0.95, tones: [[185, 0.8, 35, 0.3], [330, 0.4, 25]], hisses: [[3200, 0.7, 50]] },
  stick: { lengthMs: 50, level: 0.7, tones: [[480, 0.6, 9], [1650, 1, 7]], hisses: [[3000, 0.5, 4]] },
  clap: { lengthMs: 170, level: 0.85, hisses: [[1200, 1, 4], [1400, 1, 4, 10], [1300, 0.9, 38, 21]] },
  closedHat: { lengthMs: 70, level: 0.45, tones: metal(0.2, 14), hisses: [[6800, 1, 15]] },
  openHat: { lengthMs: 320, level: 0.45, tones: metal(0.22, 110), hisses: [[6600, 1, 95]] },
  tom: { lengthMs: 280, level: 0.9, tones: [[98, 1, 95, 0.55], [156, 0.35, 50, 0.4]], hisses: [[900, 0.2, 9]] },
  crash: { lengthMs: 700, level: 0.7, tones: metal(0.12, 260), hisses: [[5200, 1, 230], [2200, 0.5, 90]] },
  ride: { lengthMs: 450, level: 0.45, tones: metal(0.5, 180), hisses: [[6200, 0.6, 130]] },
  cowbell: { lengthMs: 180, level: 0.65, tones: [[560, 1, 55], [835, 0.9, 45], [1680, 0.3, 25], [2505, 0.25, 18]] },
  tambourine: { lengthMs: 170, level: 0.5, tones: metal(0.4, 45), hisses: [[6000, 0.8, 14], [6500, 0.6, 40, 28]] },
  shaker: { lengthMs: 90, level: 0.35, attackMs: 14, hisses: [[5800, 1, 24]] },
  conga: { lengthMs: 160, level: 0.8, tones: [[205, 1, 50, 0.15], [410, 0.25, 22]], hisses: [[1500, 0.25, 5]] },
  woodBlock: { lengthMs: 70, level: 0.7, tones: [[880, 1, 16], [2290, 0.3, 7]] },
  triangle: { lengthMs: 450, level: 0.4, tones: [[1430, 0.5, 200], [3950, 1, 190], [5560, 0.7, 150]] },
} as const satisfies Record<string, Drum>;

export type DrumName = keyof typeof DRUMS;
/** In the order of their zones. */
export const DRUM_NAMES = Object.keys(DRUMS) as DrumName[];

const SAMPLES_PER_MS = ZONE_RATE / 1000;
const BEND_MS = 22;
const fade = (at: number, ms: number) => exp2((-Math.LOG2E * at) / (ms * SAMPLES_PER_MS));

function render(drum: Drum, count: number): Int16Array {
  const samples = new Float32Array(count);
  for (const [hertz, level, fadeMs, bend = 0] of drum.tones ?? [])
    for (let at = 0, turns = 0; at < count; at++) {
      samples[at] += level * fade(at, fadeMs) * sinTurns(turns);
      turns += (hertz * (1 + bend * fade(at, BEND_MS))) / ZONE_RATE;
    }
  for (const [hertz, level, fadeMs, startMs = 0] of drum.hisses ?? []) {
    const start = Math.round(startMs * SAMPLES_PER_MS);
    bandNoise(count - start, hertz / ZONE_RATE, 0.8).forEach((sample, at) => {
      samples[start + at] += level * fade(at, fadeMs) * sample;
    });
  }
  const attack = (drum.attackMs ?? 0.3) * SAMPLES_PER_MS;
  const shaped = samples.map(
    (sample, at) => sample * Math.min(1, at / attack, (3 * (count - 1 - at)) / count),
  );
  return toInt16(shaped, drum.level / peakOf(shaped));
}

export function drumKit(workshop: Workshop): InstrumentDefinition {
  const zones = DRUM_NAMES.map((name) => {
    const sampleCount = Math.round(DRUMS[name].lengthMs * SAMPLES_PER_MS);
    const head = sampleBlock(workshop, {
      place: { name: "drums" },
      inputs: ["drums", name],
      rate: ZONE_RATE,
      isTail: false,
      pitch: name,
      sampleCount,
      pcm: () => render(DRUMS[name], sampleCount),
    });
    return { head, halvings: 0, decayDbPerSecond: 0 };
  });
  return { rootNote: 60, isDrumKit: true, zones };
}
