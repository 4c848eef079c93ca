import { expect, test } from "vitest";
import { OUTPUT_B, run, set, SPIN } from "../support.ts";

const settings = {
  interrupt: "INTCB 3,3 / MVTA SPIV / MVAT PB / IRET",
  parts: [{ kind: "comparator", name: "light", pins: ["A0", "A1"] }],
  inputs: [
    "set light.minus=1.2@0",
    "set light.plus=1.1@0",
    "set A0=1.3V@1ms",
    "set light.minus=2@2ms",
  ],
  time: "3ms",
};
const results = (onoff) =>
  run(`${OUTPUT_B} / ${set("ONOFF", onoff)} / INTSB 1,3 / SEI / ${SPIN}`, settings).pins;

test("it interrupts whenever PA0 crosses PA1", () =>
  expect(results(4).map(({ ms, pin, level }) => [Math.round(ms), pin, level])).toEqual([
    [1, "B2", 1],
    [2, "B2", 0],
  ]));

test("it is silent while it is off", () => expect(results(0)).toEqual([]));
