import { expect, test } from "vitest";
import { NO_FAST_PATHS } from "../../../runtime/cpu/executor.ts";
import { Machine } from "../../../runtime/machine.ts";
import { firmwareOf, inputsOf, set } from "../support.ts";
import { randomProgram } from "./random-programs.ts";

/** Set NY6_RANDOM_PROGRAMS for a longer search. */
const PROGRAMS = Number(process.env.NY6_RANDOM_PROGRAMS ?? 24);
const CHECKPOINTS = [777, 20_001, 70_000, 150_003];
const inputs = inputsOf(["press A0@9ms+7ms", "drive A=5@30ms"]);

function history(firmware, fastPaths, runTo) {
  const machine = new Machine(firmware, { fastPaths, inputs });
  const events = [];
  machine.bus.listeners.push((event) => events.push(event));
  const states = CHECKPOINTS.map((cycle) => {
    runTo(machine, cycle);
    machine.sound.catchUp();
    // Only the interpreter keeps `cameFrom`, and only a fault's address depends on it.
    return JSON.stringify(machine.save(), (key, value) =>
      ["cameFrom", "clip"].includes(key) ? undefined : value,
    );
  });
  return { states, events: JSON.stringify(events), cycles: machine.clock.now };
}

const singleSteps = (machine, cycle) => {
  while (machine.clock.now < cycle && machine.run(machine.clock.now + 1) === "time");
};

test("translation and idle skipping give the cycles and state of single steps", () => {
  let finished = 0;
  for (let seed = 0; seed < PROGRAMS; seed++) {
    const firmware = randomProgram(seed);
    const expected = history(firmware, NO_FAST_PATHS, singleSteps);
    const fastPaths = { translateAfter: [1, 3, 40][seed % 3], skipsIdleLoops: true };
    const actual = history(firmware, fastPaths, (machine, cycle) => machine.run(cycle));
    expect(actual, `seed ${seed}`).toEqual(expected);
    if (expected.cycles >= CHECKPOINTS.at(-1)) finished++;
  }
  expect(finished).toBeGreaterThan(PROGRAMS / 2);
}, 3_600_000);

test("a loop that waits for an interrupt is not run lap by lap", () => {
  const body = `${set("INT0", 8)} / SEI / wait: CWDT0 / CWDT1 / MVTA PA / MVAM 8 / JMP wait`;
  const machine = new Machine(
    firmwareOf(body, { interrupt: "INTCB 2,3 / IRET", options: { watchdog: true } }),
    { fastPaths: { translateAfter: Infinity, skipsIdleLoops: true } },
  );
  const port = machine.bus.registers[0x14];
  let reads = 0;
  machine.bus.registers[0x14] = { ...port, read: () => (reads++, port.read()) };
  const resets = [];
  machine.bus.listeners.push((event) => event.kind === "reset" && resets.push(event));
  machine.run(2_000_000);
  expect(reads).toBeLessThan(1000);
  expect(resets).toEqual([]);
});

test("hot code is translated", () => {
  const machine = new Machine(firmwareOf("MVLA 0 / again: INCA / JMP again"));
  machine.run(10_000);
  expect(machine.program.at(0x401).translation).toBeTypeOf("function");
});
