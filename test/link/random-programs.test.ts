// For a long run: NY6_FUZZ_RUNS=2000 npx vitest run test/link/random
import { expect, test } from "vitest";
import { runFirmware } from "../../runtime/run.ts";
import { count, linkOrThrow } from "./machine-builder.ts";
import { randomMachineProgram } from "./random-machine-program.ts";

function check(usualCount, shape) {
  const programs = Number(process.env.NY6_FUZZ_RUNS ?? usualCount);
  const builds = [];
  for (let seed = 0; seed < programs; seed++) {
    const { program, expected } = randomMachineProgram(seed, { ...shape, interrupt: seed % 3 > 0 });
    const linked = linkOrThrow(program, { release: seed % 2 === 0 });
    const { log, faults, resets, end } = runFirmware(linked, { cycles: 2e9, seed });
    expect({ seed, faults, resets, end }).toEqual({ seed, faults: [], resets: [], end: "time" });
    expect({ seed, log: log.map(({ text }) => text) }).toEqual({ seed, log: expected });
    expect(linked.usage.stack.used).toBeLessThanOrEqual(8);
    builds.push({
      methods: linked.map.stack.slotless.map(({ by }) => by),
      ...Object.fromEntries(["MPG", "BANK", "CWDT0"].map((name) => [name, count(linked, name)])),
    });
  }
  return builds;
}

test("programs that call deeper than the stack give the model's output", { timeout: 0 }, () => {
  const builds = check(30, { globals: 8, functions: 16, padding: 4 });
  expect(new Set(builds.flatMap(({ methods }) => methods))).toEqual(
    new Set(["JMP", "LDPC", "inlining"]),
  );
});

test("programs over several pages give the model's output", { timeout: 0 }, () => {
  const builds = check(12, { globals: 240, functions: 10, padding: 3000 });
  expect(builds.every(({ MPG }) => MPG > 0)).toBe(true);
  expect(builds.some(({ CWDT0 }) => CWDT0 > 0)).toBe(true);
});

test("programs over several banks give the model's output", { timeout: 0 }, () => {
  const builds = check(6, { globals: 70, functions: 14, padding: 12_000, leftInBank: 15_000 });
  expect(builds.some(({ BANK }) => BANK > 0)).toBe(true);
});
