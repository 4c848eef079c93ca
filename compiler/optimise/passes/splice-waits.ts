// A call that waits cannot hold a stack slot. So its callee becomes part of the task: the call is a
// jump, and a variable says which call to go back to.

import type { Block, IrFunction, IrProgram, Terminator, Variable } from "../../ir/ir.ts";
import { constant } from "../../ir/visit.ts";
import { dropUncalledFunctions } from "../../ir/call-graph.ts";
import type { Usage } from "../../ir/usage.ts";
import { copy, jump, selector, temporary, traceThrough } from "../edit.ts";
import { simplifyFlow } from "./simplify-flow.ts";

interface Subroutine {
  readonly entry: Block;
  readonly result: Variable | undefined;
  /** The end of each call, and where that call goes on. */
  readonly calls: { from: Block; back: Block }[];
}

export function spliceWaitingCalls(program: IrProgram, usage: Usage): void {
  for (const task of usage.functions.keys()) {
    if (task.kind !== "task") continue;
    const parts = usage.partsOf(task);
    const subroutines = new Map<IrFunction, Subroutine>();
    for (const fn of parts.slice(1))
      subroutines.set(fn, {
        entry: fn.blocks[0],
        result: fn.result && temporary(fn.name, fn.result),
        calls: [],
      });
    for (const fn of parts)
      fn.blocks = fn.blocks.flatMap((block) => splitAtCalls(block, subroutines));
    for (const [fn, subroutine] of subroutines) {
      const value = routeReturns(fn, subroutine);
      const calls = subroutine.calls.map(({ from }) => from.terminator.origin);
      const sharedBy = value && { selector: value, calls };
      if (sharedBy) (program.sharedCalls ??= []).push(sharedBy);
      traceThrough(sharedBy ? { sharedBy } : { caller: calls[0] }, fn.blocks);
    }
    task.blocks = parts.flatMap(({ blocks }) => blocks);
    if (parts.length > 1) simplifyFlow(task);
  }
  dropUncalledFunctions(program);
}

function splitAtCalls(first: Block, subroutines: ReadonlyMap<IrFunction, Subroutine>): Block[] {
  const { instructions, terminator } = first;
  const blocks = [first];
  let block = first;
  block.instructions = [];
  for (const step of instructions) {
    if (step.op !== "call" || !subroutines.has(step.callee)) {
      block.instructions.push(step);
      continue;
    }
    const { callee, args, dest, origin } = step;
    const { entry, result, calls } = subroutines.get(callee)!;
    const back: Block = { hint: `after_${callee.name}`, instructions: [], terminator };
    if (dest && result) back.instructions.push(copy(dest, result, origin));
    block.instructions.push(
      ...callee.parameters.map((parameter, at) => copy(parameter, args[at], origin)),
    );
    block.terminator = jump(entry, origin);
    calls.push({ from: block, back });
    blocks.push((block = back));
  }
  return blocks;
}

/** Gives the variable that says which call to go back to, if there is a choice. */
function routeReturns(fn: IrFunction, { entry, result, calls }: Subroutine): Variable | undefined {
  const returning = fn.blocks.filter(({ terminator }) => terminator.op === "return");
  entry.hint = fn.name;
  if (returning.length === 0) return undefined;
  const { origin } = returning.at(-1)!.terminator;
  let terminator: Terminator = jump(calls[0].back, origin);
  const value = calls.length > 1 ? selector(`${fn.name}_caller`, calls.length - 1) : undefined;
  if (value) {
    calls.forEach(({ from }, at) =>
      from.instructions.push(copy(value, constant(at), from.terminator.origin)),
    );
    const cases = calls.slice(1).map(({ back }, at) => ({ value: BigInt(at + 1), target: back }));
    terminator = { op: "switch", value, cases, otherwise: calls[0].back, origin };
  }
  const way: Block = { hint: "return", instructions: [], terminator };
  for (const block of returning) {
    const exit = block.terminator;
    if (result && exit.op === "return" && exit.value)
      block.instructions.push(copy(result, exit.value, exit.origin));
    block.terminator = jump(way, exit.origin);
  }
  fn.blocks.push(way);
  return value;
}
