// Finding the cycle to go back to. Both searches leave the machine anywhere, and its breakpoints changed.
import type { SourceLine } from "../../chip/debug-info.ts";
import type { Machine } from "../machine.ts";
import type { History } from "./history.ts";
import { isOnUserLine, isWithin, userStack } from "./line-steps.ts";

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
  const { clock, program, sourceMap } = machine;
  const advance = (limit: number) => void machine.run(limit);
  const isOn = (line: SourceLine[]) => {
    const stack = userStack(machine);
    return stack.length === line.length && isWithin(stack, line);
  };
  const lastOff = (line: SourceLine[], before: number) =>
    history.findLast(before, () => isOnUserLine(machine) && !isOn(line), advance);

  program.setBreakpoints((address) => sourceMap.userLinesAt(address).length > 0);
  const end = lastOff(isOnUserLine(machine) ? userStack(machine) : [], clock.now);
  if (end === undefined) return undefined;
  history.replayTo(end);
  const line = userStack(machine);
  history.replayTo(lastOff(line, end) ?? history.oldestCycle);
  while (!(isOnUserLine(machine) && isOn(line)) && clock.now < end) advance(end);
  return clock.now;
}
