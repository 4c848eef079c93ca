// A short run of each generator that has Node as its oracle.
import { expect, test } from "vitest";
import { GENERATORS, judgeProgram } from "./generators.ts";
import { Tally } from "./tally.ts";

/** A grammar's first programs are much alike, so the run takes strides. */
test.each([
  ["structure", 20, 1],
  ["changes", 8, 1],
  ["control", 15, 53],
  ["objects", 12, 53],
  ["awaits", 8, 53],
])("%s: each program gives Node's result or a diagnostic", async (name, count, stride) => {
  const tally = new Tally();
  for (let at = 0; at < count; at++) tally.add(at * stride, await judgeProgram(name, at * stride));
  expect(tally.complaints(GENERATORS[name].floor), String(tally)).toEqual([]);
});
