import { sinTurns } from "../portable-math.ts";

/**
 * The same noise on every run, in a band round `centre` (a share of the sample rate). It has
 * about the power of a sine of amplitude 1. A higher `sharpness` makes the band narrower.
 */
export function bandNoise(count: number, centre: number, sharpness: number): Float32Array {
  const turns = Math.min(centre, 0.45);
  const [sine, cosine] = [sinTurns(turns), sinTurns(turns + 0.25)];
  const width = sine / (2 * sharpness);
  const samples = new Float32Array(count);
  let [seed, in1, in2, out1, out2, energy] = [0x2545f491, 0, 0, 0, 0, 0];
  for (let at = 0; at < count; at++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    const input = seed / 0x8000_0000;
    const output = (width * (input - in2) + 2 * cosine * out1 - (1 - width) * out2) / (1 + width);
    in2 = in1;
    in1 = input;
    out2 = out1;
    out1 = output;
    samples[at] = output;
    energy += output * output;
  }
  const gain = Math.sqrt(count / (2 * energy));
  return samples.map((sample) => sample * gain);
}
