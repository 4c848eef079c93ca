// The lessons' sounds, and the ear that judges a tune.

import { writeWav } from "../../compiler/sound/wav-writer.ts";

const LESSON_RATE = 8000;
const SPEAKER_RATE = 44_100;

/** A tone that glides from one pitch to another and fades. */
function chirp(fromHertz: number, toHertz: number, ms: number): Uint8Array {
  const count = (LESSON_RATE * ms) / 1000;
  const samples = Int16Array.from({ length: count }, (_, at) => {
    const share = at / count;
    const turns = ((fromHertz + ((toHertz - fromHertz) * share) / 2) * at) / LESSON_RATE;
    return 24_000 * Math.min(1, share * 20) * (1 - share) * Math.sin(2 * Math.PI * turns);
  });
  return writeWav(samples, LESSON_RATE);
}

export const YES_MS = 400;
export const NO_MS = 600;
export const ANSWERS = (): Record<string, Uint8Array> => ({
  "yes.wav": chirp(500, 1100, YES_MS),
  "no.wav": chirp(600, 250, NO_MS),
});

/** The MIDI note, among those within an octave of `near`, whose pitch is strongest in 200 ms of sound. */
export function strongestNote(audio: readonly number[], fromMs: number, near: number): number {
  const start = Math.round((fromMs * SPEAKER_RATE) / 1000);
  const stretch = audio.slice(start, start + SPEAKER_RATE / 5);
  const strength = (note: number): number => {
    const step = (2 * Math.PI * 440 * 2 ** ((note - 69) / 12)) / SPEAKER_RATE;
    let [real, imaginary] = [0, 0];
    stretch.forEach((sample, at) => {
      real += sample * Math.cos(step * at);
      imaginary += sample * Math.sin(step * at);
    });
    return Math.hypot(real, imaginary);
  };
  const candidates = Array.from({ length: 25 }, (_, at) => near - 12 + at).map((note) => [
    note,
    strength(note),
  ]);
  return candidates.reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}

export function noteName(note: number): string {
  return `${"C C# D D# E F F# G G# A A# B".split(" ")[note % 12]}${Math.floor(note / 12) - 1}`;
}
