import type { Machine } from "../machine.ts";
import { isWithin, sameStack, type Stack } from "./line-tracker.ts";
import { isUnderWay, regionOf, runningTask, waitOf } from "./tasks.ts";

export type LineStep = "into" | "over" | "out";

/** For the stack at an instruction of the user's: undefined to go on, or how much of it to show. */
export type StepGoal = (stack: Stack) => number | undefined;

/** A step in a task that waits ends at the first line that it comes to when it goes on. */
export function goalInTask(machine: Machine, task: number): StepGoal {
  return (stack) => (runningTask(machine) === task ? stack.length : undefined);
}

/** A step stays in its task across an await, and out of interrupt routines. */
export function goalOf(machine: Machine, kind: LineStep, start: Stack): StepGoal {
  if (start.length === 0) return () => 1;
  const { registers } = machine.cpu;
  const { pc } = registers;
  const startsInInterrupt = registers.interruptDepth > 0;
  const home = machine.sourceMap.info.tasks
    .map((task) => ({ task, region: regionOf(machine, task) }))
    .find(({ region }) => !startsInInterrupt && isUnderWay(machine, region));
  const toLeave = kind === "out" && start.length > 1 ? start.slice(1) : start;
  return (stack) => {
    if (registers.interruptDepth > 0 && !startsInInterrupt) return undefined;
    if (home && !isUnderWay(machine, home.region) && waitOf(machine, home.task)) return undefined;
    // A handler or a loop of one line comes round again with no other line in between.
    if (registers.pc === pc && toLeave === start) return start.length;
    if (kind === "into") return sameStack(stack, start) ? undefined : start.length + 1;
    const isBackInCaller = toLeave !== start && sameStack(stack, toLeave);
    return isWithin(stack, toLeave) && !isBackInCaller ? undefined : toLeave.length;
  };
}
