import type { Action, Input } from "../../runtime/inputs/input.ts";

/** All that is done to a toy from power-on. The inputs are in order of time. */
export interface Play {
  readonly seed: number;
  readonly inputs: readonly Input[];
}

/** An input that is timed from the one before, so that others can be put in or taken out. */
export interface Step {
  readonly after: number;
  readonly action: Action;
}

export function inputsOf(steps: readonly Step[], start: number = 0): Input[] {
  let cycle = start;
  return steps.map(({ after, action }) => ({ ...action, cycle: (cycle += after) }));
}

export function stepsOf(inputs: readonly Input[]): Step[] {
  return inputs.map(({ cycle, ...action }, at) => ({
    after: cycle - (inputs[at - 1]?.cycle ?? 0),
    action,
  }));
}

/** How long a key or an infrared frame is held. */
export const lengthOf = (action: Action): number => ("cycles" in action && action.cycles) || 0;

/** When the last key is let go. */
export const endOf = (inputs: readonly Input[]): number =>
  inputs.reduce((end, input) => Math.max(end, input.cycle + lengthOf(input)), 0);
