import { expect, test } from "vitest";
import { delay, nibbles, run, SPIN } from "../support.ts";

const resets = (body, settings = {}) =>
  run(body, { options: { watchdog: true }, time: "60ms", ...settings }).resets.map(
    ({ cycle }) => cycle,
  );

test("it resets the chip every 28 ms", () => expect(resets(SPIN)).toEqual([56_000, 112_000]));

test("only CWDT1 after CWDT0 clears it", () => {
  expect(resets("again: CWDT0 / NOP / CWDT1 / JMP again")).toEqual([]);
  expect(resets("again: CWDT1 / JMP again")).toHaveLength(2);
  expect(resets("again: CWDT0 / JMP again")).toHaveLength(2);
  expect(resets(`${delay(10_000)} / CWDT0 / CWDT1 / ${SPIN}`)).toEqual([66_003]);
});

test("it rests in sleep", () =>
  expect(resets(`HALT / ${SPIN}`, { inputs: ["press A0@30ms"] })).toEqual([115_997]));

test("a mask option turns it off", () => expect(resets(SPIN, { options: {} })).toEqual([]));

test("RAM survives it", () => {
  const report = run(`INCM 8 / ${SPIN}`, {
    options: { watchdog: true, seedRam: [8] },
    time: "60ms",
  });
  const atFirst = run("HALT", { options: { seedRam: [8] } });
  expect(parseInt(nibbles(report, 8), 16)).toBe((parseInt(nibbles(atFirst, 8), 16) + 3) % 16);
});
