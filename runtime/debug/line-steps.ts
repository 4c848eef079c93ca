// What it means to step by source line. Library code is never stopped in.
import type { SourceLine } from "../../chip/debug-info.ts";
import type { Machine } from "../machine.ts";
import { readValue } from "./values.ts";

export type LineStep = "into" | "over" | "out";

/** The user's lines that are under way, innermost first, through inlined and real calls alike. */
export function userStack(machine: Machine): SourceLine[] {
  return machine.callAddresses().flatMap((address) => machine.sourceMap.userLinesAt(address));
}

/** Whether the next instruction to run belongs to a line of the user's. */
export function isOnUserLine({ clock, cpu, sourceMap }: Machine): boolean {
  const { pc, sleepsIn } = cpu.registers;
  const isAwake = clock.mode === "running" && sleepsIn === "running";
  return isAwake && sourceMap.userLinesAt(pc).length > 0;
}

export const sameLine = (a: SourceLine, b: SourceLine): boolean =>
  a.file === b.file && a.line === b.line;

/** Whether `inner` is `outer`, or something that it has called. */
export function isWithin(inner: readonly SourceLine[], outer: readonly SourceLine[]): boolean {
  const extra = inner.length - outer.length;
  return extra >= 0 && outer.every((line, depth) => sameLine(line, inner[depth + extra]));
}

/** Gives the test, to be made on each of the user's instructions, of whether the step is over. */
export function beginLineStep(machine: Machine, kind: LineStep): () => boolean {
  const { registers } = machine.cpu;
  const start = isOnUserLine(machine) || kind === "out" ? userStack(machine) : [];
  const startedInInterrupt = registers.interruptDepth > 0;
  const passed = new Set(start.map(keyOf));
  const waitsAtStart = currentWaits(machine);
  return () => {
    if (registers.interruptDepth > 0 && !startedInInterrupt && start.length > 0) return false;
    const stack = userStack(machine);
    if (start.length === 0) return true;
    const isInside = isWithin(stack, kind === "out" ? start.slice(1) : start);
    if (kind === "into") return !isInside || stack.length > start.length;
    if (isInside && stack.length >= start.length && !(kind === "out" && start.length === 1)) {
      passed.add(keyOf(stack[0]));
      return false;
    }
    // While the line waits at an await, what runs is another task.
    const isWaiting = currentWaits(machine).some(
      (wait, task) => wait && wait !== waitsAtStart[task] && passed.has(keyOf(wait)),
    );
    return !isWaiting && !isWithin(stack, start);
  };
}

const keyOf = ({ file, line }: SourceLine): string => `${file}:${line}`;

/** For each task, the await at which it waits. */
export function currentWaits({ sourceMap, cpu }: Machine) {
  return sourceMap.info.tasks.map(({ state, waits }) => {
    const { value, doubt } = readValue(cpu.memory.cells, state);
    return doubt ? undefined : (waits[Number(value) - 1] as (typeof waits)[number] | undefined);
  });
}
