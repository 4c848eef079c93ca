// Follows the program from one line of the user's to the next. Library code has no such line.
import type { DebugTask, SourceLine } from "../../chip/debug-info.ts";
import type { Machine } from "../machine.ts";
import { pastPrologue } from "./prologue.ts";
import { framesAt, regionOf, type Wait, waitOf } from "./tasks.ts";

/** The user's lines that are under way, innermost first, through inlined and real calls alike. */
export type Stack = readonly SourceLine[];

export function userStack(machine: Machine, addresses: number[] = machine.callAddresses()): Stack {
  const lines = addresses.flatMap((address) => framesAt(machine, address));
  return lines.filter((line) => machine.sourceMap.isUserLine(line));
}

/** Whether the next instruction to run belongs to a line of the user's. */
export function isOnUserLine({ clock, cpu, sourceMap }: Machine): boolean {
  const { pc, sleepsIn } = cpu.registers;
  const isAwake = clock.mode === "running" && sleepsIn === "running";
  return isAwake && sourceMap.userLinesAt(pc).length > 0;
}

export const sameLine = (a: SourceLine, b: SourceLine): boolean =>
  a.file === b.file && a.line === b.line;

export const includesLine = (stack: Stack, line: SourceLine): boolean =>
  stack.some((frame) => sameLine(frame, line));

/** Whether `inner` is `outer`, or something that it has called. */
export function isWithin(inner: Stack, outer: Stack): boolean {
  const extra = inner.length - outer.length;
  return extra >= 0 && outer.every((line, depth) => sameLine(line, inner[depth + extra]));
}

export const sameStack = (a: Stack, b: Stack): boolean => a.length === b.length && isWithin(a, b);

/**
 * A waiting task is resumed again and again to see whether its wait is over. That runs code of the
 * task's first line and of the await, but to the user the program has not come to either.
 */
export class LineTracker {
  /** Where the program is, and where it was before, leaving such looks out. */
  stack: Stack = [];
  previous: Stack = [];
  private resumed: { heading: SourceLine; wait: Wait } | undefined;
  private readonly entries: Map<number | undefined, DebugTask>;

  constructor(private readonly machine: Machine) {
    const { tasks } = machine.sourceMap.info;
    this.entries = new Map(tasks.map((task) => [regionOf(machine, task)?.address, task]));
  }

  /** To be called before each of the user's instructions. False in such a look, or a prologue. */
  observe(): boolean {
    const { machine } = this;
    if (!isOnUserLine(machine)) return false;
    const { pc, interruptDepth } = machine.cpu.registers;
    const stack = userStack(machine);
    const task = this.entries.get(pc);
    const wait = task && waitOf(machine, task);
    if (task) this.resumed = wait && { heading: stack[0], wait };
    if (pastPrologue(machine, pc) !== pc) return false;
    if (this.resumed && interruptDepth === 0) {
      const { heading, wait: awaited } = this.resumed;
      if (sameLine(stack[0], heading) || includesLine(stack, awaited)) return false;
      this.resumed = undefined;
    }
    [this.previous, this.stack] = [this.stack, stack];
    return true;
  }
}
