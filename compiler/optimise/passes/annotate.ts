// Writes down, for the code generator, what the range analysis has proved.

import type { Instruction, Variable } from "../../ir/ir.ts";
import type { LoopBounds } from "../analysis/loop-bounds.ts";
import type { Value, ValueGraph } from "../analysis/values.ts";
import { append } from "../../lists-by-key.ts";
import { preferEquality } from "./fold.ts";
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
