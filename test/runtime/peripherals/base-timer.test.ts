import { expect, test } from "vitest";
import { copy, delay, edges, gaps, nibbles, OUTPUT_B, run, set, SPIN, TOGGLE } from "../support.ts";

test.each([
  [0, 512],
  [1, 1024],
  [2, 2048],
  [3, 32768],
])("tap %i interrupts every %i cycles", (bit, period) => {
  const interrupt = `INTCB 2,${bit} / ${TOGGLE} / IRET`;
  const report = run(`${OUTPUT_B} / INTSB 0,${bit} / SEI / ${SPIN}`, { interrupt, time: "50ms" });
  const times = edges(report, "B0");
  expect(times.length).toBe(Math.floor(100_000 / period));
  times.forEach((cycle, index) => expect(cycle - (index + 1) * period).toBeOneOf([5, 6]));
});

test("a flag rises only while it is enabled", () =>
  expect(nibbles(run(`${set("INT0", 2)} / ${delay(2100)} / ${copy("INTF0", 8)} / HALT`), 8)).toBe(
    "2",
  ));

test("BTF is four square waves that start low", () => {
  const report = run(`${OUTPUT_B} / again: MVTA BTF / MVAT PB / JMP again`, { time: "20ms" });
  expect(edges(report, "B0")[0]).toBe(257);
  expect(new Set(gaps(edges(report, "B2")))).toEqual(new Set([1024]));
  expect(edges(report, "B3")).toEqual([16385, 32769]);
});
