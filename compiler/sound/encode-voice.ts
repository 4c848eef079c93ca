// From a sound file's bytes to a stream: mix, trim, resample, gain, encode.
import { type Codec, TAIL_MULTIPLE } from "../../chip/sound-stream.ts";
import { cached, type Encoded, type SoundCache } from "./cache.ts";
import { encode, toInt16 } from "./encoder.ts";
import { readRecording } from "./formats/read-recording.ts";
import type { Cue } from "./formats/recording.ts";
import { MAX_CUES, MAX_SOUND_SAMPLES, MIN_RATE } from "./limits.ts";
import { clamp } from "./portable-math.ts";
import { badSoundFile, type Problem } from "./problem.ts";
import { resample, resampledLength } from "./resample.ts";

export interface VoiceSettings {
  readonly codec: Codec;
  readonly rate?: number;
  readonly gain?: number | "normalize";
  readonly trim?: boolean;
}

export interface VoiceFacts {
  readonly rate: number;
  /** Without the padding that lets it loop. */
  readonly sampleCount: number;
  readonly cues: readonly Cue[];
  readonly warnings: readonly Problem[];
}

export interface SoundFile {
  readonly bytes: Uint8Array;
  /** `contentHash` of the bytes. */
  readonly hash: string;
}

const HIGHEST_DEFAULT_RATE = 16_000;
/** Silence is whatever is this far below the peak: 40 dB. */
const SILENCE = 0.01;
/** Kept on either side of a trimmed sound, and faded. */
const TRIM_MARGIN_SECONDS = 0.003;
const FULL_SCALE = 32767 / 32768;

export function encodeVoice(
  file: SoundFile,
  settings: VoiceSettings,
  cache?: SoundCache,
  onProgress?: (done: number) => void,
): Encoded<VoiceFacts> {
  const { codec, rate, gain = 1, trim = false } = settings;
  return cached(cache, ["voice", file.hash, codec, rate, gain, trim], () => {
    onProgress?.(0);
    const { samples, facts } = prepareVoice(file.bytes, settings);
    const words = encode(samples, codec, { onProgress });
    onProgress?.(1);
    return { words, facts };
  });
}

/** The samples as they go into the encoder. */
export function prepareVoice(
  bytes: Uint8Array,
  settings: VoiceSettings,
): { samples: Int16Array; facts: VoiceFacts } {
  const recording = readRecording(bytes);
  const rate = settings.rate ?? clamp(recording.rate, MIN_RATE, HIGHEST_DEFAULT_RATE);
  const { start, kept } = settings.trim
    ? trimSilence(recording.samples, recording.rate)
    : { start: 0, kept: recording.samples };
  const sampleCount = resampledLength(kept.length, recording.rate, rate);
  if (sampleCount > MAX_SOUND_SAMPLES)
    throw badSoundFile(
      `is too long: it has ${sampleCount} samples at ${rate} Hz, and the limit is ${MAX_SOUND_SAMPLES}`,
      "Choose a lower rate, or cut it into shorter files.",
    );

  const converted = resample(kept, recording.rate, rate);
  const peak = peakOf(converted);
  const gain = settings.gain === "normalize" ? FULL_SCALE / (peak || 1) : (settings.gain ?? 1);
  // A filter overshoots a little on a sound that is already at full scale: that is nobody's fault.
  const clips = Math.min(peak, peakOf(kept)) * gain > 1.001;
  const cues = recording.cues.slice(0, MAX_CUES).map(({ position, label }) => ({
    position: clamp(Math.round(((position - start) * rate) / recording.rate), 0, sampleCount),
    label,
  }));
  const warnings = [...recording.warnings, ...(clips ? [clipping(converted, gain, peak)] : [])];
  return {
    samples: toInt16(padForLooping(converted), gain),
    facts: { rate, sampleCount, cues, warnings },
  };
}

export function peakOf(samples: Float32Array): number {
  let peak = 0;
  for (let at = 0; at < samples.length; at++) peak = Math.max(peak, Math.abs(samples[at]));
  return peak;
}

function trimSilence(samples: Float32Array, rate: number): { start: number; kept: Float32Array } {
  const threshold = peakOf(samples) * SILENCE;
  const isSound = (sample: number) => Math.abs(sample) > threshold;
  const [first, last] = [samples.findIndex(isSound), samples.findLastIndex(isSound)];
  const margin = Math.ceil(rate * TRIM_MARGIN_SECONDS);
  const start = Math.max(0, first - margin);
  const kept = samples.slice(start, last + 1 + margin);
  for (let at = 0; at < first - start; at++) kept[at] *= at / (first - start);
  const after = kept.length - (last + 1 - start);
  for (let at = 0; at < after; at++) kept[kept.length - 1 - at] *= at / after;
  return { start, kept };
}

function clipping(samples: Float32Array, gain: number, peak: number): Problem {
  const count = samples.reduce((sum, sample) => sum + (Math.abs(sample * gain) > 1 ? 1 : 0), 0);
  const safeGain = Math.floor(1000 / peak) / 1000;
  return {
    code: "sound-clipped",
    message: `is clipped: ${count} of its ${samples.length} samples pass full scale`,
    help: `Use a gain of ${safeGain} or less, or \`gain: "normalize"\`.`,
  };
}

/** Any voice may be played as a tail. The few added samples lead from its end to its start. */
function padForLooping(samples: Float32Array): Float32Array {
  const missing = (TAIL_MULTIPLE - (samples.length % TAIL_MULTIPLE)) % TAIL_MULTIPLE;
  const padded = new Float32Array(samples.length + missing);
  padded.set(samples);
  const last = samples[samples.length - 1];
  for (let at = 0; at < missing; at++)
    padded[samples.length + at] = last + ((samples[0] - last) * (at + 1)) / (missing + 1);
  return padded;
}
