// Joins a step with the one that computed its operand, and puts steps in one standard form.

import { evaluateComparison, isCommutative, NEGATED, SWAPPED } from "../../ir/evaluate.ts";
import type { BinaryOperator, Instruction, Operand } from "../../ir/ir.ts";
import { type Binary, constant } from "../../ir/visit.ts";
import type { Position } from "../analysis/build-values.ts";
import { isExact } from "../analysis/type-ranges.ts";
import type { Usage } from "../../ir/usage.ts";
import { become, constantOf, type Step } from "../edit.ts";

type Test = Extract<Step, { op: "branch" | "compare" }>;

export function combine(step: Step, here: Position, usage: Usage): void {
  if (!("b" in step)) return;
  const isTest = step.op === "branch" || step.op === "compare";
  if (
    step.a.kind === "constant" &&
    step.b.kind !== "constant" &&
    (isTest || isCommutative(step.op))
  ) {
    [step.a, step.b] = [step.b, step.a];
    if (isTest) step.test = SWAPPED[step.test];
  }
  if (step.b.kind !== "constant") return;
  const maker = makerOf(step.a, here, usage);
  if (isTest) {
    if (maker) combineTest(step, step.b.value, maker);
    return;
  }
  if (maker && "b" in maker && maker.op !== "compare") combineConstants(step, step.b.value, maker);
  if (step.op === "add" || step.op === "sub") standardiseSum(step);
}

/** The instruction that computed the operand, if it is for this step alone and could run here. */
function makerOf(operand: Operand, here: Position, usage: Usage): Instruction | undefined {
  if (operand.kind !== "variable") return undefined;
  const { site, inputs } = here.read(operand).root;
  if (!site || !("b" in site.step) || !inputs.every((input) => here.holds(input))) return undefined;
  const isOnlyUse = usage.isLocal(operand) && usage.of(here.fn).mentions.get(operand)!.reads === 1;
  const isAdjacent = here.block.sites.at(-1) === site;
  if (usage.isPinned(operand) || !(isOnlyUse || (isAdjacent && site.step.op === "compare")))
    return undefined;
  return site.step as Instruction;
}

function combineTest(step: Test, value: bigint, maker: Instruction): void {
  if (!("b" in maker) || !isExact(maker)) return;
  const isEquality = step.test === "eq" || step.test === "ne";
  const amount = constantOf(maker.b);
  if (maker.op === "compare") {
    const ifOne = evaluateComparison(step.test, 1n, value);
    if (ifOne === evaluateComparison(step.test, 0n, value)) return;
    Object.assign(step, { test: ifOne ? maker.test : NEGATED[maker.test], a: maker.a, b: maker.b });
  } else if (value === 0n && (maker.op === "sub" || (maker.op === "xor" && isEquality))) {
    Object.assign(step, { a: maker.a, b: maker.b });
  } else if (amount !== undefined) {
    const undone = undo(maker.op, value, amount, isEquality);
    if (undone !== undefined) Object.assign(step, { a: maker.a, b: constant(undone) });
  }
}

/** What to compare `x` with, in place of comparing `x op amount` with `value`. */
function undo(
  op: BinaryOperator,
  value: bigint,
  amount: bigint,
  isEquality: boolean,
): bigint | undefined {
  if (op === "add") return value - amount;
  if (op === "sub") return value + amount;
  return op === "xor" && isEquality ? value ^ amount : undefined;
}

/** `(x op first) op second` as one step. */
function combineConstants(step: Binary, second: bigint, maker: Binary): void {
  const first = constantOf(maker.b);
  if (first === undefined) return;
  // Wrapping in between does no harm if the end result has no more bits.
  const isHarmless = step.op !== "shr" && maker.dest.type.bits >= step.dest.type.bits;
  if (!isHarmless && !isExact(maker)) return;
  if (isSum(step) && isSum(maker)) {
    const total = (maker.op === "add" ? first : -first) + (step.op === "add" ? second : -second);
    Object.assign(step, { op: "add", a: maker.a, b: constant(total) });
    return;
  }
  const joined = step.op === maker.op ? joinConstants(step.op, first, second) : undefined;
  if (joined !== undefined) Object.assign(step, { a: maker.a, b: constant(joined) });
}

function joinConstants(op: BinaryOperator, first: bigint, second: bigint): bigint | undefined {
  switch (op) {
    case "and":
      return first & second;
    case "or":
      return first | second;
    case "xor":
      return first ^ second;
    case "mul":
      return first * second;
    case "shl":
    case "shr":
      return first >= 0n && second >= 0n ? first + second : undefined;
    default:
      return undefined;
  }
}

function isSum({ op }: Binary): boolean {
  return op === "add" || op === "sub";
}

/** No negative constant, and an offset from an address is an address. */
function standardiseSum(step: Binary): void {
  const amount = step.op === "add" ? constantOf(step.b)! : -constantOf(step.b)!;
  if (step.a.kind === "address") {
    const offset = step.a.offset + Number(amount);
    if (offset >= 0 && offset <= step.a.block.words.length)
      become(step, { op: "copy", dest: step.dest, a: { ...step.a, offset } });
  } else if (amount < 0n) Object.assign(step, { op: "sub", b: constant(-amount) });
  else Object.assign(step, { op: "add", b: constant(amount) });
}
