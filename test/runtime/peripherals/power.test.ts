import { expect, test } from "vitest";
import { copy, edges, gaps, nibbles, OUTPUT_B, run, set, SPIN, TOGGLE } from "../support.ts";

const SLEEPER = `${OUTPUT_B} / again: MVTA PA / MVAT PA / HALT / ${TOGGLE} / JMP again`;

test("HALT lasts until a pin differs from its reference", () => {
  const report = run(SLEEPER, { inputs: ["press A1@1s+2s"] });
  expect(edges(report, "B0")).toEqual([2_000_002, 6_000_002]);
  expect(report).toMatchObject({ end: "asleep", cycle: 6_000_008 });
  expect(report.power.runMs).toBe((7 + 8 + 8) / 2000);
});

test("HALT does not last if the reference is stale", () =>
  expect(run(`${set("PA", 0)} / HALT / MPG 1 / ${SPIN}`, { time: "1ms" }).cpu.page).toBe(1));

test("a run with a length lasts exactly that long, and one without at most 10 s", () => {
  expect(run("HALT", { time: "24h" })).toMatchObject({ end: "time", ms: 86_400_000 });
  expect(run(`NOP / ${SPIN}`)).toMatchObject({ end: "time", cycle: 20_000_000 });
});

test("slow mode stretches the base timer 14.3 times, and its interrupt wakes the chip", () => {
  const body = `${OUTPUT_B} / INTSB 0,3 / SEI / again: SLOW / JMP again`;
  const report = run(body, { interrupt: `INTCB 2,3 / ${TOGGLE} / IRET`, time: "1s" });
  const periods = gaps(edges(report, "B0"));
  expect(periods).toHaveLength(3);
  for (const period of periods) expect(period / 32768).toBeCloseTo(14.3, 1);
  expect(report.power.averageMicroamps).toBeCloseTo(50, 0);
});

test("current follows the supply", () => {
  const current = (volts) =>
    run(SPIN, { time: "1s", inputs: [`vdd ${volts}@0`] }).power.averageMicroamps;
  expect([current(3), current(4.5)]).toEqual([1800, 5000]);
  expect(current(2)).toBeGreaterThan(0);
});

test("a low supply holds the chip in reset, and RAM is lost but for the kept nibbles", () => {
  const body = `MPG 5 / MVTA PA / SAEL 15 / HALT / MVAM 0x3D / MVAM 0x3E / MVLA 7 / MVAM 0x3F / ${SPIN}`;
  const inputs = ["vdd 1.5@1ms", "drive A=0@2ms", "vdd 3@5ms"];
  const report = run(body, { inputs, options: { keepRam: true } });
  expect(report.resets).toEqual([{ cycle: 2000, ms: 1, cause: "low-voltage" }]);
  expect(report.power.haltMs).toBe(4);
  expect(nibbles(report, 0x3d, 3, 5)).toBe("xf7");
  expect(nibbles(run(body, { inputs }), 0x3d, 3, 5)).toBe("xxx");
});

test("PA3 resets the chip only with its mask option", () => {
  const settings = { inputs: ["press A3@1ms+2ms"], time: "5ms" };
  const body = `${OUTPUT_B} / ${set("PB", 1)} / ${SPIN}`;
  const report = run(body, { ...settings, options: { resetPin: true } });
  expect(report.resets).toMatchObject([{ ms: 1, cause: "external" }]);
  expect(edges(report, "B0")).toEqual([5, 6003, 6005]);
  expect(run(body, settings).resets).toEqual([]);
});

test("a reset wakes a halted chip and clears its registers", () => {
  const report = run(`${copy("VOL", 8)} / ${set("VOL", 9)} / HALT`, { inputs: ["reset 1s"] });
  expect([nibbles(report, 8), report.cycle]).toEqual(["0", 2_000_007]);
});

test("the PWM2 pad and the flash's supply can be read", () => {
  const body = `${copy("CHARC", 8)} / ${copy("SPIV", 9)} / HALT`;
  expect(nibbles(run(body), 8, 2)).toBe("80");
  expect(nibbles(run(body, { options: { output: "dac", flashSupply: "external" } }), 8, 2)).toBe(
    "01",
  );
});
