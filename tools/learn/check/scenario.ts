// Turns a trial's lines into the scenario of one run.
import { CLOCK_HZ, PINS_PER_PORT, parsePort } from "../../../chip/parts.ts";
import { InputError } from "../../../runtime/inputs/input.ts";
import { USUAL_PRESS_CYCLES } from "../../../runtime/inputs/parse-input.ts";
import { formatTime, parseTime } from "../../../runtime/inputs/quantities.ts";
import { parseScenario, type Scenario } from "../../../runtime/inputs/scenario.ts";
import { Dice } from "./dice.ts";
import type { Trial } from "./parse-check.ts";

const LONGEST_TRIAL_S = 600;
const SEEDS = 1000;
const ALTERNATIVES = /[\w.]+(?:\|[\w.]+)+/g;

export const alternativesIn = (line: string): number =>
  Math.max(1, ...Array.from(line.matchAll(ALTERNATIVES), ([all]) => all.split("|").length));

/** Gives the cycle at which a pin first goes high, in a run with the inputs so far. */
export type RiseFinder = (pin: string, soFar: Scenario) => number | undefined;

/** Run number `run` takes that one of each line's alternatives. Throws an InputError. */
export function drawScenario(
  lines: readonly string[],
  run: number,
  dice: Dice,
  findRise: RiseFinder = () => undefined,
): Scenario {
  const choose = (all: string): string => all.split("|")[run % all.split("|").length];
  const head = `ny6 scenario 1\nseed ${dice.between(0, SEEDS)}`;
  const timed: string[] = [];
  const triggered: [pin: string, action: string][] = [];
  let cycle = 0;
  for (const line of lines) {
    // In a scenario such a press would last for ever; here it is as long as one of `--press`.
    const whole = line.replace(/ press \S+$/, `$& for ${formatTime(USUAL_PRESS_CYCLES)}`);
    const drawn = dice.fill(whole.replace(ALTERNATIVES, choose));
    const [, pin, plus, time, action] = /^(?:when (\w+) rises|(\+?)(\S+)) ?(.*)$/.exec(drawn)!;
    if (pin !== undefined) {
      triggered.push([pin, action]);
      continue;
    }
    cycle = (plus ? cycle : 0) + parseTime(time);
    if (cycle > LONGEST_TRIAL_S * CLOCK_HZ)
      throw new InputError(`A trial lasts at most ${LONGEST_TRIAL_S} s.`, "Shorten it.");
    timed.push(`${formatTime(cycle)} ${action}`);
  }
  const scenario = (): Scenario => parseScenario([head, ...timed].join("\n"));
  for (const [pin, action] of triggered)
    timed.push(`${formatTime(findRise(pin, scenario()) ?? cycle)} ${action}`);
  return scenario();
}

/** The pins and parts that these trials work. */
export function inputsUsed(trials: readonly Trial[]): string[] {
  // Enough draws to meet every pin of a range such as `A0..3`.
  const draws = trials.flatMap(({ inputs, runs }) =>
    Array.from({ length: Math.max(runs, 32) }, (_, run) =>
      drawScenario(inputs, run, new Dice(run)),
    ),
  );
  const targets = draws.flatMap(({ inputs }) =>
    inputs.flatMap((input) => ("target" in input ? input.target : [])),
  );
  const pinsOf = (target: string): string[] =>
    parsePort(target) === undefined
      ? [target]
      : Array.from({ length: PINS_PER_PORT }, (_, bit) => target + bit);
  return [...new Set(targets.flatMap(pinsOf))].toSorted();
}
