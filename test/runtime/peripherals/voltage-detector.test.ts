import { expect, test } from "vitest";
import { copy, nibbles, run, set } from "../support.ts";

const read = (onoff, threshold, volts) =>
  nibbles(
    run(`${set("ONOFF", onoff)} / ${set("LVD", threshold)} / ${copy("LVD", 8)} / HALT`, {
      inputs: [`vdd ${volts}@0`],
    }),
    8,
  );

test.each([2.4, 2.8, 3.6, 4.1].map((volts, threshold) => [threshold, volts]))(
  "threshold %i is %d V",
  (threshold, volts) => {
    expect(read(8, threshold, volts)).toBe(String(threshold));
    expect(read(8, threshold, volts - 0.01)).toBe((8 + threshold).toString(16));
  },
);

test("it says nothing while it is off", () => expect(read(0, 3, 2.2)).toBe("3"));
