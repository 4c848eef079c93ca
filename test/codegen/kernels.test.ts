import { expect, test } from "vitest";
import { KERNELS, measureKernels } from "../bench/code.ts";

/** Cycles over the four inputs, and words. Lower a figure when a change improves it. */
const MOST: Record<string, [cycles: number, words: number]> = {
  bounce: [6064, 75],
  clock: [5541, 80],
  crc8: [7228, 56],
  decimal: [368, 45],
  gcd: [2199, 50],
  lfsr: [9022, 51],
  lookup: [2192, 109],
  multiply: [872, 49],
  pattern: [1847, 60],
  popcount: [1507, 42],
  reverse: [1888, 51],
  ring: [6228, 85],
  root: [3620, 38],
  score: [50574, 59],
  search: [452, 54],
  sort: [5720, 63],
};

test("each kernel gives its assembly's output, and is no slower or longer than it was", async () => {
  expect(Object.keys(MOST)).toEqual(KERNELS);
  for (const { name, compiled, assembly } of await measureKernels()) {
    const [cycles, words] = MOST[name];
    const total = compiled.cycles.reduce((sum, count) => sum + count);
    expect.soft(compiled.outputs, name).toEqual(assembly.outputs);
    expect.soft(total, `${name}: cycles`).toBeLessThanOrEqual(cycles);
    expect.soft(compiled.words, `${name}: words`).toBeLessThanOrEqual(words);
  }
}, 60_000);
