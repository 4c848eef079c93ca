// Who calls whom.

import type { Block, IrFunction, IrProgram } from "./ir.ts";
import { postorder } from "../graphs.ts";
import { calleeOf } from "./visit.ts";

/** One entry for each call. */
export function calleesOf(fn: IrFunction): IrFunction[] {
  const callees: IrFunction[] = [];
  for (const block of fn.blocks)
    for (const instruction of block.instructions) {
      const callee = calleeOf(instruction);
      if (callee) callees.push(callee);
    }
  return callees;
}

/** The functions that `root` reaches, itself included, each after those that it calls. */
export function reachedFrom(root: IrFunction | undefined): IrFunction[] {
  return postorder(root ? [root] : [], calleesOf);
}

export function calleesFirst(program: IrProgram): IrFunction[] {
  return [...reachedFrom(program.interrupt), ...reachedFrom(program.reset)];
}

/** The functions that suspend, by themselves or within a call. */
export function waitingFunctions(calleesBeforeCallers: Iterable<IrFunction>): Set<IrFunction> {
  const waiting = new Set<IrFunction>();
  const waits = ({ instructions, terminator }: Block): boolean =>
    terminator.op === "suspend" ||
    (waiting.size > 0 &&
      instructions.some((step) => step.op === "call" && waiting.has(step.callee)));
  for (const fn of calleesBeforeCallers) if (fn.blocks.some(waits)) waiting.add(fn);
  return waiting;
}

export function dropUncalledFunctions(program: IrProgram): void {
  const reached = new Set(calleesFirst(program));
  program.functions = program.functions.filter((fn) => reached.has(fn));
}
