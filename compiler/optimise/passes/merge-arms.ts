// Code that every arm of a branch has is kept once: before the branch, or after the join.

import type { Block, Instruction, IrFunction } from "../../ir/ir.ts";
import { type Binary, calleeOf, destOf, isBinary, predecessorsOf, usesOf } from "../../ir/visit.ts";
import { wordsOf } from "../analysis/cost.ts";
import { hasEffect } from "../analysis/demand.ts";
import { become, jump, sameOperand, temporary } from "../edit.ts";

/** How many instructions at the top of each arm are looked at. */
const WINDOW = 4;
/** Anything smaller costs as much to store and fetch again. */
const LEAST_WORDS = 4;
/** A jump to shared code takes two words. */
const LEAST_SHARED_WORDS = 4;
/** How many different endings are tried at one join. */
const MOST_GROUPS = 16;

export function hoistFromArms(fn: IrFunction): void {
  const predecessors = predecessorsOf(fn);
  for (const block of fn.blocks.toReversed()) {
    const exit = block.terminator;
    if (exit.op !== "branch") continue;
    if ([exit.ifTrue, exit.ifFalse].some((arm) => predecessors.get(arm)!.length > 1)) continue;
    const others = earlyComputations(exit.ifFalse);
    for (const first of earlyComputations(exit.ifTrue)) {
      const second = others.find((other) => computeSame(first, other));
      if (!second) continue;
      const { dest } = first.dest.type.bits >= second.dest.type.bits ? first : second;
      const common = temporary(dest.name, dest.type);
      block.instructions.push({ ...first, dest: common });
      for (const step of [first, second]) become(step, { op: "copy", dest: step.dest, a: common });
    }
  }
}

/** Those that would give the same value before the block. */
function earlyComputations({ instructions }: Block): Binary[] {
  const found: Binary[] = [];
  const written = new Set<unknown>();
  for (const step of instructions.slice(0, WINDOW)) {
    if (calleeOf(step) || step.op === "asm") break;
    const isReady = usesOf(step).every(
      (each) => !written.has(each) && !(each.kind === "variable" && each.shared),
    );
    if (isBinary(step) && isReady && wordsOf(step) >= LEAST_WORDS) found.push(step);
    written.add(destOf(step));
  }
  return found;
}

function computeSame(a: Binary, b: Binary): boolean {
  return a.op === b.op && sameOperand(a.a, b.a) && sameOperand(a.b, b.b);
}

/** Arms that end alike, and jump to one place, share that end. */
export function mergeTails(fn: IrFunction): void {
  const added = new Map<Block, Block>();
  for (const [join, predecessors] of predecessorsOf(fn)) {
    let arms = predecessors.filter((arm) => arm !== join && arm.terminator.op === "jump");
    for (let group = 0; group < MOST_GROUPS && arms.length > 1; group++) {
      const last = arms.at(-1)!;
      const alike = new Set(arms.filter((arm) => arm === last || commonTail(arm, last) > 0));
      arms = arms.filter((arm) => !alike.has(arm));
      const tail = alike.size > 1 && shareTail([...alike], join);
      if (tail) added.set(last, tail);
    }
  }
  fn.blocks = fn.blocks.flatMap((block) => [block, added.get(block) ?? []].flat());
}

function shareTail(arms: Block[], join: Block): Block | undefined {
  const last = arms.at(-1)!;
  const length = arms.reduce((least, arm) => Math.min(least, commonTail(arm, last)), Infinity);
  const instructions = last.instructions.slice(-length);
  const words = instructions.reduce((sum, step) => sum + wordsOf(step), 0);
  // A small copy at an arm's end is often a store straight from A.
  if (words < LEAST_SHARED_WORDS && !instructions.some(hasEffect)) return undefined;
  const tail: Block = {
    hint: "shared_end",
    instructions,
    terminator: jump(join, last.terminator.origin),
  };
  for (const arm of arms) {
    arm.instructions.length -= length;
    arm.terminator = jump(tail, arm.terminator.origin);
  }
  return tail;
}

function commonTail({ instructions: a }: Block, { instructions: b }: Block): number {
  let length = 0;
  while (
    length < Math.min(a.length, b.length) &&
    isSameInstruction(a.at(-1 - length)!, b.at(-1 - length)!)
  )
    length++;
  return length;
}

const COMPARED_FIELDS = [
  "op",
  "dest",
  "test",
  "array",
  "callee",
  "task",
  "register",
  "bit",
  "mnemonic",
];

function isSameInstruction(a: Instruction, b: Instruction): boolean {
  if (a === b) return true;
  // A section's CLI and SEI stay in one block, and the rest have fields that are not compared.
  if (
    ["asm", "log", "seek", "loadNext"].includes(a.op) ||
    (a.op === "chip" && a.mnemonic === "SEI")
  )
    return false;
  const [x, y] = [a, b] as Record<string, unknown>[];
  if (COMPARED_FIELDS.some((field) => x[field] !== y[field])) return false;
  if (a.op === "writeRegisterBit") return x.value === y.value;
  const [first, second] = [usesOf(a), usesOf(b)];
  if (first.length !== second.length || !x.channel !== !y.channel) return false;
  return first.every((operand, at) => sameOperand(operand, second[at]));
}
