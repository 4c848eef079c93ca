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
import { BOOLEAN } from "../ir/ir.ts";
import { bitLength } from "../ir/ranges.ts";
import { destOf, replaceSuccessors, replaceUses } from "../ir/visit.ts";

export type Step = Instruction | Terminator;

export function temporary(name: string, type: IntType): Variable {
  return { kind: "variable", name, type };
}

/** The unsigned type of fewest nibbles that holds `max`. */
export function wholeNibbles(max: bigint): IntType {
  return { bits: 4 * Math.max(1, Math.ceil(bitLength(max) / 4)), signed: false };
}

/** A variable for the numbers from 0 to `max`. */
export function selector(name: string, max: number): Variable {
  const range = { min: 0n, max: BigInt(max) };
  return { kind: "variable", name, type: max > 1 ? wholeNibbles(range.max) : BOOLEAN, range };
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

/**
 * Copies of blocks, which lead to each other as the originals do. A variable that `isOwn` gets a
 * copy too; `copies` keeps those.
 */
export function cloneBlocks(
  blocks: readonly Block[],
  isOwn: (variable: Variable) => boolean,
  copies = new Map<Variable, Variable>(),
): Block[] {
  const rename = (variable: Variable): Variable => {
    if (!copies.has(variable)) copies.set(variable, isOwn(variable) ? { ...variable } : variable);
    return copies.get(variable)!;
  };
  const clone = <T extends Step>(original: T): T => {
    const step = cloneStep(original);
    renameIn(step, rename);
    return step;
  };
  const clones = new Map<Block, Block>();
  for (const block of blocks) {
    const { hint, instructions, terminator } = block;
    clones.set(block, {
      hint,
      instructions: instructions.map(clone),
      terminator: clone(terminator),
    });
  }
  for (const { terminator } of clones.values())
    replaceSuccessors(terminator, (next) => clones.get(next) ?? next);
  return [...clones.values()];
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

export function forEachStep(
  fn: Pick<IrFunction, "blocks">,
  visit: (step: Step, block: Block) => void,
): void {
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

/** Notes in every origin how these blocks are reached, now that no return address will say. */
export function traceThrough(way: Omit<Origin, "span">, blocks: Block[]): void {
  const origins = new Map<Origin, Origin>();
  const traced = (origin: Origin): Origin => {
    const { span, caller } = origin;
    if (!origins.has(origin))
      origins.set(origin, caller ? { span, caller: traced(caller) } : { span, ...way });
    return origins.get(origin)!;
  };
  forEachStep({ blocks }, (step) => (step.origin = traced(step.origin)));
}
