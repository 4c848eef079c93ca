// Finding the cycle to go back to. Each search leaves the machine anywhere, and its breakpoints changed.
import type { Machine } from "../machine.ts";
import type { Breakpoints } from "./breakpoints.ts";
import type { History } from "./history.ts";
import { isOnUserLine, LineTracker, sameStack, userStack } from "./line-tracker.ts";
import { runningTask } from "./tasks.ts";

export function findPreviousInstruction(machine: Machine, history: History): number | undefined {
  const { clock, cpu, program } = machine;
  program.setBreakpoints(() => false);
  return history.findLast(
    clock.now,
    () => clock.mode === "running" && cpu.registers.sleepsIn === "running",
    (limit) => machine.run(Math.min(limit, machine.strideEnd(1))),
  );
}

/** Where the last line of the user's before the current one began. */
export function findPreviousLine(machine: Machine, history: History): number | undefined {
  const { clock, cpu, program, sourceMap } = machine;
  const { pc } = cpu.registers;
  const tracker = new LineTracker(machine);
  const current = isOnUserLine(machine) ? userStack(machine) : [];
  const beginsLine = () =>
    tracker.observe() &&
    (cpu.registers.pc === pc ||
      (!sameStack(tracker.stack, tracker.previous) && !sameStack(tracker.stack, current)));
  program.setBreakpoints((address) => sourceMap.userLinesAt(address).length > 0);
  return history.findLast(clock.now, beginsLine, (limit) => machine.run(limit));
}

/** Where a breakpoint would last have stopped. The machine must be set to stop at each of them. */
export function findPreviousBreakpoint(
  machine: Machine,
  history: History,
  breakpoints: Breakpoints,
): number | undefined {
  const { clock, cpu } = machine;
  const tracker = new LineTracker(machine);
  const wouldStop = () =>
    clock.mode === "running" &&
    breakpoints
      .reached(cpu.registers.pc, tracker.observe() ? tracker : undefined)
      .some(({ line, trigger }) => trigger.wouldStop(line && { line, task: runningTask(machine) }));
  return history.findLast(clock.now, wouldStop, (limit) => machine.run(limit));
}
