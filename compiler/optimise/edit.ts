// Small tools for passes that change the IR.

import type {
  Block,
  Instruction,
  IntType,
  IrFunction,
  Operand,
  Operation,
  Origin,
  Terminator,
  Variable,
} from "../ir/ir.ts";
import { typeFor } from "../ir/ranges.ts";
import { destOf, replaceUses } from "../ir/visit.ts";

export type Step = Instruction | Terminator;

export function temporary(name: string, type: IntType): Variable {
  return { kind: "variable", name, type };
}

/** A variable for the numbers from 0 to `max`. */
export function selector(name: string, max: number): Variable {
  const range = { min: 0n, max: BigInt(max) };
  const bits = max <= 1 ? 1 : 4 * nibblesOf(typeFor(range));
  return { kind: "variable", name, type: { bits, signed: false }, range };
}

export function copy(dest: Variable, a: Operand, origin: Origin): Instruction {
  return { op: "copy", dest, a, origin };
}

export function jump(target: Block, origin: Origin): Terminator {
  return { op: "jump", target, origin };
}

/** Turns an instruction into another in place, so that whatever refers to it stays right. */
export function become(instruction: Instruction, operation: Operation): void {
  const fields = instruction as Record<string, unknown>;
  for (const key of Object.keys(fields))
    if (key !== "origin" && !(key in operation)) delete fields[key];
  Object.assign(instruction, operation);
}

/** A copy that shares no list with the original. */
export function cloneStep<T extends Step>(original: T): T {
  const step: Step = { ...original };
  if (step.op === "call") step.args = [...step.args];
  else if (step.op === "asm") step.operands = [...step.operands];
  else if (step.op === "switch") step.cases = step.cases.map((arm) => ({ ...arm }));
  else if (step.op === "log" || step.op === "fault")
    step.parts = step.parts.map((part) => (typeof part === "string" ? part : { ...part }));
  return step as T;
}

export function setDest(step: Step, dest: Variable | undefined): void {
  (step as { dest?: Variable }).dest = dest;
}

export function renameIn(step: Step, rename: (variable: Variable) => Variable): void {
  replaceUses(step, (operand) => (operand.kind === "variable" ? rename(operand) : operand));
  if (step.op === "asm")
    step.operands = step.operands.map((each) => (each.kind === "variable" ? rename(each) : each));
  const dest = destOf(step);
  if (dest) setDest(step, rename(dest));
}

export function forEachStep(fn: IrFunction, visit: (step: Step, block: Block) => void): void {
  for (const block of fn.blocks) {
    for (const instruction of block.instructions) visit(instruction, block);
    visit(block.terminator, block);
  }
}

export function removeInstructions(fn: IrFunction, isGone: (each: Instruction) => boolean): void {
  for (const block of fn.blocks)
    block.instructions = block.instructions.filter((each) => !isGone(each));
}

export function sameType(a: IntType, b: IntType): boolean {
  return a.bits === b.bits && a.signed === b.signed;
}

export function sameOperand(a: Operand, b: Operand): boolean {
  if (a.kind === "constant") return b.kind === "constant" && a.value === b.value;
  if (a.kind === "address")
    return b.kind === "address" && a.block === b.block && a.offset === b.offset;
  return a === b;
}

export function constantOf(operand: Operand): bigint | undefined {
  return operand.kind === "constant" ? operand.value : undefined;
}

export function nibblesOf({ bits }: IntType): number {
  return (bits + 3) >> 2;
}

/** Adds to the list that a map keeps for a key. */
export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
