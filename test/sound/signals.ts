// Test signals, and measurements on them.
import { applyImaCode, IMA_STEPS } from "../../compiler/sound/formats/wav-adpcm.ts";

export function sine(hertz: number, seconds: number, rate: number, level = 0.5): Float32Array {
  return Float32Array.from(
    { length: Math.round(seconds * rate) },
    (_, at) => level * Math.sin((2 * Math.PI * hertz * at) / rate),
  );
}

/** Syllables of a gliding voice: pulses and breath through three formants, peaking at 0.9. */
export function vowel(hertz: number, seconds: number, rate: number): Float32Array {
  let seed = 1;
  let samples = Float32Array.from({ length: Math.round(seconds * rate) }, (_, at) => {
    seed = (Math.imul(seed, 1103515245) + 12345) | 0;
    const time = at / rate;
    const turns = hertz * (time + 0.02 * Math.sin(9 * time));
    return (0.5 - (turns % 1) + seed / 2 ** 34) * Math.sin(7 * time) ** 2;
  });
  for (const formant of [600, 1400, 2600]) {
    const radius = Math.exp((-Math.PI * 120) / rate);
    const feedback = 2 * radius * Math.cos((2 * Math.PI * formant) / rate);
    let [last, beforeLast] = [0, 0];
    samples = samples.map((sample) => {
      [last, beforeLast] = [sample + feedback * last - radius * radius * beforeLast, last];
      return last;
    });
  }
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  return samples.map((sample) => (0.9 * sample) / peak);
}

export function signalToNoise(original: ArrayLike<number>, copy: ArrayLike<number>): number {
  let [signal, noise] = [0, 0];
  for (let at = 0; at < original.length; at++) {
    signal += original[at] ** 2;
    noise += (original[at] - copy[at]) ** 2;
  }
  return 10 * Math.log10(signal / noise);
}

/** The usual IMA encoder's choice for one sample. */
export function imaCode(state: { sample: number; stepIndex: number }, sample: number): number {
  const difference = sample - state.sample;
  const size = Math.min(7, Math.floor((4 * Math.abs(difference)) / IMA_STEPS[state.stepIndex]));
  const code = (difference < 0 ? 8 : 0) | size;
  applyImaCode(state, code);
  return code;
}

/** What is left of the samples after plain IMA ADPCM. */
export function plainIma(samples: Int16Array): Int16Array {
  const state = { sample: 0, stepIndex: 0 };
  return samples.map((sample) => {
    imaCode(state, sample);
    return state.sample;
  });
}

/** The amplitude of one frequency, through a Hann window. */
export function amplitudeAt(samples: ArrayLike<number>, hertz: number, rate: number): number {
  let [real, imaginary] = [0, 0];
  for (let at = 0; at < samples.length; at++) {
    const value = samples[at] * (1 - Math.cos((2 * Math.PI * at) / samples.length));
    real += value * Math.cos((2 * Math.PI * hertz * at) / rate);
    imaginary += value * Math.sin((2 * Math.PI * hertz * at) / rate);
  }
  return (2 * Math.hypot(real, imaginary)) / samples.length;
}

/** How far the strongest tone within two semitones of a MIDI note lies from it, in cents. */
export function centsOff(samples: ArrayLike<number>, note: number, rate: number): number {
  const level = (cents: number) =>
    amplitudeAt(samples, 440 * 2 ** ((note - 69 + cents / 100) / 12), rate);
  const strongest = (candidates: number[]) =>
    candidates.map((cents) => [cents, level(cents)]).toSorted((a, b) => b[1] - a[1])[0][0];
  let best = strongest(Array.from({ length: 41 }, (_, at) => 10 * at - 200));
  for (const step of [5, 2, 1, 1]) best = strongest([best - step, best, best + step]);
  return best;
}

export function largestStep(samples: ArrayLike<number>): number {
  let largest = 0;
  for (let at = 1; at < samples.length; at++)
    largest = Math.max(largest, Math.abs(samples[at] - samples[at - 1]));
  return largest;
}
