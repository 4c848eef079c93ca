// Uses ranges: constants for values that have one, cheaper operators, no test that cannot fail.

import type { Instruction, Operand, Operation, Terminator } from "../../ir/ir.ts";
import { bitLength, contains, type Range } from "../../ir/ranges.ts";
import { type Binary, constant, isBinary, replaceUses } from "../../ir/visit.ts";
import { hasEffect, lowBits } from "../analysis/demand.ts";
import type { Site, ValueBlock, ValueGraph } from "../analysis/values.ts";
import { become, constantOf, jump } from "../edit.ts";

export function foldByRanges(graph: ValueGraph): void {
  for (const { blocks } of graph.functions.values())
    for (const block of blocks) {
      if (block.isDead) continue;
      const needless = new Set(block.sites.filter(cannotWarn).map(({ step }) => step));
      for (const site of block.sites) foldSite(site);
      if (needless.size > 0)
        block.node.block.instructions = block.node.block.instructions.filter(
          (step) => !needless.has(step),
        );
      block.node.block.terminator = withoutDeadEdges(block);
    }
}

function cannotWarn({ step, inputs }: Site): boolean {
  if (step.op !== "log" || !step.unlessWithin) return false;
  return inputs[0].range !== undefined && contains(step.unlessWithin, inputs[0].range);
}

function onlyValue(range: Range | undefined): bigint | undefined {
  return range && range.min === range.max ? range.min : undefined;
}

function foldSite({ step, inputs, result }: Site): void {
  let at = 0;
  replaceUses(step, (operand) => {
    const value = onlyValue(inputs[at++].range);
    return value === undefined || operand.kind === "constant" ? operand : constant(value);
  });
  if (!result || hasEffect(step)) return;
  const instruction = step as Instruction & { dest: Binary["dest"] };
  const value = onlyValue(result.range);
  const [a, b] = inputs;
  let simpler: Operation | Operand | undefined;
  if (value !== undefined) simpler = constant(value);
  else if (instruction.op === "load") simpler = tableElement(instruction);
  else if (instruction.op === "compare")
    simpler = a.range && simplerComparison(instruction, a.range);
  else if (isBinary(instruction) && a.range && b.range)
    simpler =
      a.root === b.root ? withItself(instruction) : simplerBinary(instruction, a.range, b.range);
  if (simpler)
    become(
      instruction,
      "op" in simpler ? simpler : { op: "copy", dest: instruction.dest, a: simpler },
    );
}

function tableElement({ array, index }: Extract<Operation, { op: "load" }>): Operand | undefined {
  return array.kind === "table" && index.kind === "constant"
    ? array.values[Number(index.value)]
    : undefined;
}

/** A test of a value that is 0 or 1 is that value, or its opposite. */
function simplerComparison(
  step: Extract<Operation, { op: "compare" }>,
  a: Range,
): Operation | Operand | undefined {
  if (a.min < 0n || a.max > 1n || step.b.kind !== "constant") return undefined;
  if (step.test !== "eq" && step.test !== "ne") return undefined;
  if ((step.test === "eq") === (step.b.value === 1n)) return step.a;
  return { op: "xor", dest: step.dest, a: step.a, b: constant(1) };
}

function withItself({ op, dest, a }: Binary): Operation | Operand | undefined {
  if (op === "sub" || op === "xor") return constant(0);
  if (op === "and" || op === "or") return a;
  return op === "add" ? { op: "shl", dest, a, b: constant(1) } : undefined;
}

function simplerBinary(step: Binary, a: Range, b: Range): Operation | Operand | undefined {
  const { op, dest } = step;
  const isNatural = a.min >= 0n && b.min >= 0n;
  if (op === "mod" && isNatural && a.max < b.min) return step.a;
  const by = constantOf(step.b);
  if (by !== undefined) {
    if (leavesUnchanged(op, a, by)) return step.a;
    if (op === "mul" && by === -1n) return { op: "sub", dest, a: constant(0), b: step.a };
    if (by > 0n && (by & (by - 1n)) === 0n) {
      const places = constant(bitLength(by) - 1);
      if (op === "mul") return { op: "shl", dest, a: step.a, b: places };
      if (op === "floorDiv" || (op === "div" && isNatural))
        return { op: "shr", dest, a: step.a, b: places };
      if (op === "mod" && isNatural) return { op: "and", dest, a: step.a, b: constant(by - 1n) };
    }
  }
  return op === "floorDiv" && isNatural ? { op: "div", dest, a: step.a, b: step.b } : undefined;
}

function leavesUnchanged(op: Binary["op"], a: Range, by: bigint): boolean {
  switch (op) {
    case "mul":
    case "div":
    case "floorDiv":
      return by === 1n;
    case "and":
      return by === -1n || (a.min >= 0n && (lowBits(bitLength(a.max)) & ~by) === 0n);
    default:
      return by === 0n;
  }
}

function withoutDeadEdges({ node, edgesOut }: ValueBlock): Terminator {
  const exit = node.block.terminator;
  const live = edgesOut.filter(({ isDead }) => !isDead);
  if (live.length === edgesOut.length) return exit;
  if (exit.op !== "switch" || live.length === 1) return jump(live[0].to.node.block, exit.origin);
  const isCovered = edgesOut[exit.cases.length].isDead;
  exit.cases = exit.cases.filter((_, arm) => !edgesOut[arm].isDead);
  if (isCovered) exit.otherwise = exit.cases.pop()!.target;
  return exit;
}

/**
 * An order test that only one end of the range passes, or fails, needs no subtraction.
 * It says less to a later range analysis, so it is not part of folding.
 */
export function preferEquality({ step, inputs }: Site): void {
  if ((step.op !== "branch" && step.op !== "compare") || step.b.kind !== "constant") return;
  const { range } = inputs[0];
  if (!range || step.test === "eq" || step.test === "ne") return;
  const passesBelow = step.test === "lt" || step.test === "le";
  const firstAbove = step.b.value + (step.test === "le" || step.test === "gt" ? 1n : 0n);
  if (firstAbove === range.min + 1n)
    Object.assign(step, { test: passesBelow ? "eq" : "ne", b: constant(range.min) });
  else if (firstAbove === range.max)
    Object.assign(step, { test: passesBelow ? "ne" : "eq", b: constant(range.max) });
}
