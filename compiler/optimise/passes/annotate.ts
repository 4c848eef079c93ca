// Writes down, for the code generator, what the range analysis has proved.

import type { Instruction, Variable } from "../../ir/ir.ts";
import { constant } from "../../ir/visit.ts";
import type { LoopBounds } from "../analysis/loop-bounds.ts";
import type { Site, Value, ValueGraph } from "../analysis/values.ts";
import { append } from "../edit.ts";
import { isStoredWhole, rangeOfAll } from "../analysis/range-rules.ts";

export function annotate(graph: ValueGraph, rounds: LoopBounds["rounds"]): void {
  const writes = new Map<Variable, Value[]>();
  for (const value of graph.values)
    if (value.variable && (value.kind === "result" || value.kind === "cell"))
      append(writes, value.variable, value);
  for (const [variable, values] of writes)
    if (!graph.usage.isOpaque(variable)) variable.range = rangeOfAll(values);
  for (const [storage, cell] of graph.cells)
    if (storage.kind === "array") storage.range = cell.range;
  for (const [head, count] of rounds) head.node.block.maxRounds = Number(count);
  graph.forEachSite((site) => {
    if (site.result?.range && isStoredWhole(site.result)) (site.step as Instruction).fits = true;
    preferEquality(site);
  });
}

/** An order test that only one end of the range passes, or fails, needs no subtraction. */
function preferEquality({ step, inputs }: Site): void {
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
