// An instrument from the user's recording, resampled for each octave.
import { TAIL_MULTIPLE } from "../../../chip/sound-stream.ts";
import type { SoundFile } from "../encode-voice.ts";
import { toInt16 } from "../encoder.ts";
import { readRecording } from "../formats/read-recording.ts";
import type { Recording } from "../formats/recording.ts";
import { MAX_INSTRUMENT_SECONDS } from "../limits.ts";
import { clamp, exp2 } from "../portable-math.ts";
import { badOption, badSoundFile, type Problem } from "../problem.ts";
import { filterReach, sampleEvery } from "../resample.ts";
import type { BlockPlace, SoundBlock } from "../sound-block.ts";
import type { Workshop } from "../workshop.ts";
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

export interface SamplerSettings {
  readonly rootNote?: number;
  readonly loopStartMs?: number;
  readonly loopEndMs?: number;
  readonly releaseMs?: number;
}

type Loop = NonNullable<Recording["loop"]>;

const DEFAULT_ROOT_NOTE = 60;
const DEFAULT_RELEASE_MS = 100;
/** Fitting a loop to a whole tail may detune it by this share: under one cent. */
const LOOP_DETUNE = 0.0005;
const SHORTEST_LOOP = 2;
/** Samples compared to find where a loop joins best. */
const JOIN_WINDOW = 256;
/** An octave whose sample would be longer than this is played an octave higher. */
const LONGEST_SAMPLE = 1 << 20;
/** From this octave up, a quarter of the rate would leave PH too coarse. */
const FIRST_FINE_OCTAVE = 4;

export function sampleInstrument(
  workshop: Workshop,
  file: SoundFile,
  place: BlockPlace,
  settings: SamplerSettings,
): InstrumentDefinition & { warnings: readonly Problem[] } {
  const recording = readRecording(file.bytes);
  if (recording.samples.length > MAX_INSTRUMENT_SECONDS * recording.rate)
    throw badSoundFile(
      `is too long for an instrument: the limit is ${MAX_INSTRUMENT_SECONDS} s`,
      "Cut it down to one note, or use `voice()`.",
    );
  const rootNote = settings.rootNote ?? recording.rootNote ?? DEFAULT_ROOT_NOTE;
  const loop = chooseLoop(recording, settings, rootNote);

  // A sample is made for an octave, and serves up to two lower ones at lower rates.
  const stepFor = (octave: number) =>
    (recording.rate / ZONE_RATE) * exp2(octave - rootNote / SEMITONES);
  let fullOctave = Math.floor(rootNote / SEMITONES);
  while (stepFor(fullOctave + 1) < Math.SQRT2) fullOctave++;

  const zoneOf = (octave: number): Zone => {
    const halvings = clamp(fullOctave - octave, 0, octave < FIRST_FINE_OCTAVE ? 2 : 1);
    const step = stepFor(octave + halvings);
    if (recording.samples.length / step > LONGEST_SAMPLE) return zoneOf(octave + 1);
    const block = (isTail: boolean, sampleCount: number, render: () => Float32Array) =>
      sampleBlock(workshop, {
        place,
        inputs: ["instrument", file.hash, loop, step],
        rate: ZONE_RATE,
        isRecorded: true,
        isTail,
        pitch: (octave + halvings) * SEMITONES,
        sampleCount,
        pcm: () => toInt16(render()),
      });
    return {
      ...cutSamples(recording.samples, loop, step, block),
      halvings,
      decayDbPerSecond: 0,
      releaseMs: settings.releaseMs ?? DEFAULT_RELEASE_MS,
    };
  };
  const zones = Array.from({ length: OCTAVES }, (_, octave) =>
    zoneOf(clamp(octave, LOWEST_OCTAVE, HIGHEST_OCTAVE)),
  );
  return { rootNote: Math.round(rootNote), isDrumKit: false, zones, warnings: recording.warnings };
}

function chooseLoop(
  recording: Recording,
  settings: SamplerSettings,
  root: number,
): Loop | undefined {
  const { loopStartMs, loopEndMs } = settings;
  if (loopStartMs === undefined && loopEndMs === undefined) return recording.loop;
  const { samples, rate } = recording;
  const position = (ms: number | undefined) =>
    ms === undefined ? undefined : Math.round((ms * rate) / 1000);
  const start = position(loopStartMs) ?? recording.loop?.start ?? 0;
  const wanted = position(loopEndMs) ?? recording.loop?.end ?? samples.length;
  const end = Math.min(wanted, samples.length);
  if (wanted > samples.length + rate / 1000 || end - start < SHORTEST_LOOP)
    throw badOption(
      "has no room for that loop",
      `\`loopStartMs\` must come before \`loopEndMs\`, within the file's ${Math.round((samples.length * 1000) / rate)} ms.`,
    );
  return { start, end: bestJoin(samples, start, end, Math.ceil(rate / hertzOfNote(root))) };
}

/** Milliseconds are too coarse for a clean loop: this moves its end by up to one period. */
function bestJoin(samples: Float32Array, start: number, end: number, period: number): number {
  const reach = Math.min(period, (end - start) >> 1);
  const mismatch = (candidate: number) => {
    const from = -Math.min(JOIN_WINDOW, start);
    const to = Math.min(JOIN_WINDOW, samples.length - candidate);
    let sum = 0;
    for (let at = from; at < to; at++) {
      const difference = samples[start + at] - samples[candidate + at];
      sum += difference * difference;
    }
    return to > from ? sum / (to - from) : Infinity;
  };
  let [best, least] = [end, mismatch(end)];
  for (
    let candidate = end - reach;
    candidate <= Math.min(end + reach, samples.length);
    candidate++
  ) {
    const error = candidate - start < SHORTEST_LOOP ? Infinity : mismatch(candidate);
    if (error < least) [best, least] = [candidate, error];
  }
  return best;
}

function cutSamples(
  samples: Float32Array,
  loop: Loop | undefined,
  step: number,
  block: (isTail: boolean, count: number, render: () => Float32Array) => SoundBlock,
): Pick<Zone, "head" | "tail"> {
  const headCount = Math.ceil((loop?.start ?? samples.length) / step);
  if (!loop)
    return { head: block(false, headCount, () => sampleEvery(samples, 0, step, headCount)) };

  const length = loop.end - loop.start;
  const { laps, count } = fitTail(length / step);
  const tailStep = (laps * length) / count;
  const reach = filterReach(Math.max(step, tailStep)) + Math.ceil(step);
  const looped = (at: number) =>
    samples[loop.start + ((((at - loop.start) % length) + length) % length)];
  const tail = block(true, count, () => {
    const cycle = Float32Array.from({ length: laps * length + 2 * reach }, (_, at) =>
      looped(loop.start - reach + at),
    );
    return sampleEvery(cycle, reach + headCount * step - loop.start, tailStep, count);
  });
  if (headCount === 0) return { head: tail, tail };
  const head = block(false, headCount, () => {
    const lead = Float32Array.from({ length: loop.start + reach }, (_, at) =>
      at < loop.start ? samples[at] : looped(at),
    );
    return sampleEvery(lead, 0, step, headCount);
  });
  return { head, tail };
}

/** The fewest laps of a loop that come, in tune, to a length that a tail may have. */
function fitTail(lapSamples: number): { laps: number; count: number } {
  for (let laps = 1; ; laps++) {
    const exact = laps * lapSamples;
    const count = Math.round(exact / TAIL_MULTIPLE) * TAIL_MULTIPLE;
    if (Math.abs(count - exact) <= exact * LOOP_DETUNE) return { laps, count };
  }
}
