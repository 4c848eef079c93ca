// Tidies a function's control flow: no jump to a jump, no test whose outcome is known on arrival.

import { evaluateComparison } from "../../ir/evaluate.ts";
import type { Block, Instruction, IrFunction, Operand, Terminator, Variable } from "../../ir/ir.ts";
import { wrap } from "../../ir/ranges.ts";
import {
  calleeOf,
  constant,
  destOf,
  predecessorsOf,
  replaceSuccessors,
  reversePostorder,
  successorsOf,
} from "../../ir/visit.ts";
import { cloneStep, constantOf, jump } from "../edit.ts";

const MAX_SWEEPS = 4;
/** How far back to look for what a tested variable was given. */
const LOOK_BACK = 16;
/** How many tests in a row one jump may be led past. */
const MAX_THREADED = 8;

export function simplifyFlow(fn: IrFunction): void {
  for (let sweep = 0, count = 0; sweep < MAX_SWEEPS && count !== fn.blocks.length; sweep++) {
    count = fn.blocks.length;
    if (count === 1 && fn.blocks[0].terminator.op === "return") return;
    // Backwards, so that a block is settled before those that lead to it.
    for (const block of fn.blocks.toReversed()) {
      const before = successorsOf(block.terminator);
      simplifyExit(block);
      // A new edge to a loop's head may close a larger loop, which the head's bound is not for.
      for (const next of successorsOf(block.terminator))
        if (next.maxRounds !== undefined && !before.includes(next)) next.maxRounds = undefined;
    }
    dropUnreachableBlocks(fn);
    joinStraightLines(fn);
  }
}

export function dropUnreachableBlocks(fn: IrFunction): void {
  const reached = new Set(reversePostorder(fn));
  fn.blocks = fn.blocks.filter((block) => reached.has(block));
}

function simplifyExit(block: Block): void {
  replaceSuccessors(block.terminator, pastJumps);
  block.terminator = simplest(block.terminator);
  for (let count = 0; count < MAX_THREADED && block.terminator.op === "jump"; count++) {
    const threaded = threadedExit(block, block.terminator.target);
    if (!threaded) return;
    block.terminator = threaded;
  }
}

/** The first block that does something. An empty endless loop counts as something. */
function pastJumps(block: Block): Block {
  if (block.instructions.length > 0 || block.terminator.op !== "jump") return block;
  const seen = new Set<Block>();
  while (block.instructions.length === 0 && block.terminator.op === "jump" && !seen.has(block)) {
    seen.add(block);
    block = block.terminator.target;
  }
  return block;
}

function simplest(exit: Terminator): Terminator {
  if (exit.op !== "branch" && exit.op !== "switch") return exit;
  const targets = successorsOf(exit).filter((block) => !isDeadEnd(block));
  const only = targets.every((block) => block === targets[0]) ? targets.at(0) : undefined;
  const target = only ?? decidedTarget(exit, constantOf);
  if (target) return jump(target, exit.origin);
  if (exit.op === "branch") return exit;
  if (isDeadEnd(exit.otherwise) && exit.cases.length > 0) exit.otherwise = exit.cases.pop()!.target;
  exit.cases = exit.cases.filter((arm) => arm.target !== exit.otherwise);
  if (exit.cases.length !== 1) return exit;
  const [{ value, target: ifTrue }] = exit.cases;
  const { origin, otherwise: ifFalse } = exit;
  return { op: "branch", test: "eq", a: exit.value, b: constant(value), ifTrue, ifFalse, origin };
}

function isDeadEnd(block: Block): boolean {
  return block.instructions.length === 0 && block.terminator.op === "unreachable";
}

function decidedTarget(
  exit: Terminator,
  valueOf: (operand: Operand) => bigint | undefined,
): Block | undefined {
  if (exit.op === "switch") {
    const value = valueOf(exit.value);
    if (value === undefined) return undefined;
    return exit.cases.find((arm) => arm.value === value)?.target ?? exit.otherwise;
  }
  if (exit.op !== "branch") return undefined;
  const a = valueOf(exit.a);
  const b = valueOf(exit.b);
  if (a === undefined || b === undefined) return undefined;
  return evaluateComparison(exit.test, a, b) ? exit.ifTrue : exit.ifFalse;
}

/**
 * A better exit than the jump to `target`, if that only tests what `block` has just set. This is
 * also what moves the test of a `for` loop with a constant start to the loop's end.
 */
function threadedExit(block: Block, target: Block): Terminator | undefined {
  if (target.instructions.length > 0 || target === block) return undefined;
  const exit = target.terminator;
  if (exit.op === "return" && !exit.value) return cloneStep(exit);
  const decided = decidedTarget(exit, (operand) => valueAtEnd(block, operand));
  if (decided) return jump(pastJumps(decided), block.terminator.origin);
  if (exit.op !== "branch" || exit.a.kind !== "variable" || exit.b.kind !== "constant")
    return undefined;
  // Once the test is beside the comparison that it reads, the two become one.
  return lastWrite(block, exit.a)?.op === "compare" ? cloneStep(exit) : undefined;
}

function valueAtEnd(block: Block, operand: Operand): bigint | undefined {
  if (operand.kind !== "variable") return constantOf(operand);
  const write = lastWrite(block, operand);
  const value = write?.op === "copy" ? constantOf(write.a) : undefined;
  return value === undefined ? undefined : wrap(value, operand.type);
}

function lastWrite({ instructions }: Block, variable: Variable): Instruction | undefined {
  if (variable.shared) return undefined;
  for (const instruction of instructions.slice(-LOOK_BACK).toReversed()) {
    if (destOf(instruction) === variable) return instruction;
    if (calleeOf(instruction) || instruction.op === "asm") break;
  }
  return undefined;
}

/** Appends each block that has one way in to the block that jumps to it. */
function joinStraightLines(fn: IrFunction): void {
  const predecessors = predecessorsOf(fn);
  const entry = fn.blocks[0];
  const canJoin = (next: Block): boolean => next !== entry && predecessors.get(next)!.length === 1;
  const followers = new Set<Block>();
  for (const { terminator } of fn.blocks)
    if (terminator.op === "jump" && canJoin(terminator.target)) followers.add(terminator.target);
  fn.blocks = fn.blocks.filter((block) => !followers.has(block));
  for (const block of fn.blocks)
    while (block.terminator.op === "jump" && followers.has(block.terminator.target)) {
      const next: Block = block.terminator.target;
      for (const instruction of next.instructions) block.instructions.push(instruction);
      block.terminator = next.terminator;
    }
  // The analyses need an entry that nothing leads back to.
  if (predecessors.get(entry)!.length > 0)
    fn.blocks.unshift({
      hint: "entry",
      instructions: [],
      terminator: jump(entry, entry.terminator.origin),
    });
}
