// PH = rate * 8 * channels * 4096 / 2,000,000, truncated (D 28, 44, 49).

/** The mixer serves one channel every this many cycles (I 8, 28). */
export const CYCLES_PER_CHANNEL = 8;
/** A channel takes its next sample when its 12-bit phase overflows. */
export const PHASE_RANGE = 4096;
export const MAX_PH = PHASE_RANGE - 1;
const MIXER_HZ = 250_000;

/** PH before it is cut to a whole number. */
export function exactPh(rate: number, channels: number): number {
  return (rate * channels * PHASE_RANGE) / MIXER_HZ;
}

/** PH as the manual works it out. `pitch` is the note's frequency over the patch's. */
export function phOfRate(rate: number, channels: number, pitch: number = 1): number {
  return Math.floor(exactPh(rate * pitch, channels));
}

/** The samples a second that a channel really takes. */
export function rateOfPh(ph: number, channels: number): number {
  return (ph * MIXER_HZ) / (channels * PHASE_RANGE);
}
