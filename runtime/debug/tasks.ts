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
