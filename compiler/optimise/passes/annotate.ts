// Writes down, for the code generator, what the range analysis has proved.

import type { Instruction, Variable } from "../../ir/ir.ts";
import { type FlowNode, loopBody } from "../../ir/flow-graph.ts";
import type { Usage } from "../../ir/usage.ts";
import type { LoopBounds } from "../analysis/loop-bounds.ts";
import type { Value, ValueGraph } from "../analysis/values.ts";
import { append } from "../../lists-by-key.ts";
import { preferEquality } from "./fold.ts";
import { isStoredWhole, rangeOfAll } from "../analysis/range-rules.ts";

/** A longer loop is taken to wait, which keeps the work on a deep nest in proportion to its size. */
const MOST_BLOCKS = 64;

export function annotate(graph: ValueGraph, rounds: LoopBounds["rounds"]): void {
  const writes = new Map<Variable, Value[]>();
  for (const value of graph.values)
    if (value.variable && (value.kind === "result" || value.kind === "cell"))
      append(writes, value.variable, value);
  for (const [variable, values] of writes)
    if (!graph.usage.isOpaque(variable)) variable.range = rangeOfAll(values);
  for (const [storage, cell] of graph.cells)
    if (storage.kind === "array") storage.range = cell.range;
  for (const { fn, blocks } of graph.functions.values())
    for (const head of blocks) {
      const count = rounds.get(head);
      if (count === undefined) continue;
      // Once its task is lowered, a loop that waits has other ways in, and the bound is not for those.
      if (graph.usage.waiting.has(fn) && mayWait(head.node, graph.usage)) continue;
      head.node.block.maxRounds = Number(count);
    }
  graph.forEachSite((site) => {
    if (site.result?.range && isStoredWhole(site.result)) (site.step as Instruction).fits = true;
    preferEquality(site);
  });
}

function mayWait(head: FlowNode, usage: Usage): boolean {
  const body = loopBody(head, MOST_BLOCKS);
  const waits = ({ block }: FlowNode): boolean =>
    usage.waitsAt(block.terminator) || block.instructions.some((step) => usage.waitsAt(step));
  return !body || [...body].some(waits);
}
