import type { DebugTask, Region, SourceLine } from "../../chip/debug-info.ts";
import type { Machine } from "../machine.ts";
import { readValue } from "./values.ts";

export type Wait = DebugTask["waits"][number];

/** A task's code is the region of its name. Tasks that share a name come in the same order. */
export function regionOf({ sourceMap: { info } }: Machine, task: DebugTask): Region | undefined {
  const namesakes = info.tasks.filter(({ name }) => name === task.name);
  return info.regions.filter(({ name }) => name === task.name)[namesakes.indexOf(task)];
}

export function isUnderWay(machine: Machine, region: Region | undefined): boolean {
  return machine.callAddresses().some((at) => region && machine.sourceMap.regionAt(at) === region);
}

/** The index of the task that the program is in. An interrupt routine is in none. */
export function runningTask(machine: Machine): number | undefined {
  if (machine.cpu.registers.interruptDepth > 0) return undefined;
  const { sourceMap } = machine;
  // A task starts as a call, so two can be under way, and the innermost is the one that runs.
  for (const address of machine.callAddresses()) {
    const region = sourceMap.regionAt(address);
    const isIt = (task: DebugTask) =>
      task.name === region?.name && regionOf(machine, task) === region;
    const index = sourceMap.info.tasks.findIndex(isIt);
    if (index >= 0) return index;
  }
  return undefined;
}

/** The await that the task's state names. It means nothing once the task is running again. */
export function waitOf({ cpu }: Machine, { state, waits }: DebugTask): Wait | undefined {
  const { value, doubt } = readValue(cpu.memory.cells, state);
  return doubt ? undefined : waits[Number(value) - 1];
}

/** These lines, innermost first, and then the calls that jumped to the outermost of them. */
export function withCallers(machine: Machine, lines: readonly SourceLine[]): readonly SourceLine[] {
  const shared = machine.sourceMap.info.sharedCalls?.[lines.at(-1)?.sharedBy ?? -1];
  if (!shared) return lines;
  const { value, doubt } = readValue(machine.cpu.memory.cells, shared.selector);
  const call = doubt ? undefined : shared.calls[Number(value)];
  return [...lines, ...withCallers(machine, call ?? [])];
}

/** The lines that the code at an address is part of now. */
export function framesAt(machine: Machine, address: number): readonly SourceLine[] {
  return withCallers(machine, machine.sourceMap.linesAt(address));
}
