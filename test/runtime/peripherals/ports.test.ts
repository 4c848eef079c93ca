import { expect, test } from "vitest";
import { defaultMaskOptions } from "../../../chip/mask-options.ts";
import { copy, nibbles, run, set } from "../support.ts";

const pulling = (pull) => ({ pull: defaultMaskOptions().pull.with(0, pull) });

test("inputs read their pads, and outputs their latches", () => {
  const body = `${set("PAIO", 3)} / ${set("PA", 4)} / ${copy("PA", 8)} / ${copy("PB", 9)} / JMP $`;
  expect(nibbles(run(body, { inputs: ["drive A=9@0"], time: "1ms" }), 8, 2)).toBe("5f");
});

test("only changes of output pins are listed", () => {
  const report = run(`${set("PC", 3)} / ${set("PCIO", 14)} / ${set("PC", 2)} / JMP $`, {
    time: "1ms",
  });
  expect(report.pins).toMatchObject([
    { cycle: 5, pin: "C0", level: 1 },
    { cycle: 7, pin: "C0", level: 0 },
  ]);
});

test("a register-controlled pull-up wakes the chip only as the pin falls", () => {
  const wakes = (inputs) =>
    run(`${set("PA", 15)} / HALT / MPG 1 / JMP $`, {
      options: pulling("register"),
      inputs,
      time: "9ms",
    });
  expect(wakes(["press A0@1ms"]).cpu.page).toBe(1);
  expect(wakes(["press A0@0+2ms"]).cpu.page).toBe(0);
});

test("a floating pin reads what the seed says", () => {
  const read = (seed) =>
    nibbles(run(`${copy("PA", 8)} / HALT`, { options: pulling("none"), seed }), 8);
  expect(new Set([0, 1, 2, 3, 4, 5, 6, 7].map(read))).toEqual(new Set(["e", "f"]));
});

test.each([
  ["weak", 2.6],
  ["strong", 30.1],
  ["none", 0.1],
])("a pin held low against a %s pull-up makes %d uA in all", (pull, microamps) => {
  const report = run("HALT", { options: pulling(pull), inputs: ["drive A0=0@0"], time: "1h" });
  expect(report.power.averageMicroamps).toBeCloseTo(microamps, 3);
});
