// Two variables are seldom equal, so a test for equality and then for order is quicker the other way.

import { SWAPPED } from "../../ir/evaluate.ts";
import type { IrFunction } from "../../ir/ir.ts";
import { predecessorsOf } from "../../ir/visit.ts";

export function testOrderFirst(fn: IrFunction): void {
  const predecessors = predecessorsOf(fn);
  for (const block of fn.blocks) {
    const first = block.terminator;
    if (first.op !== "branch" || (first.test !== "eq" && first.test !== "ne")) continue;
    const { a, b } = first;
    if (a.kind !== "variable" || b.kind !== "variable" || a.shared || b.shared) continue;
    const [equal, differ] =
      first.test === "eq" ? [first.ifTrue, first.ifFalse] : [first.ifFalse, first.ifTrue];
    const second = differ.terminator;
    if (second.op !== "branch" || second.test === "eq" || second.test === "ne") continue;
    if (differ.instructions.length > 0 || predecessors.get(differ)!.length > 1) continue;
    const isSwapped = second.a === b && second.b === a;
    if (!isSwapped && (second.a !== a || second.b !== b)) continue;
    const test = isSwapped ? SWAPPED[second.test] : second.test;
    const [greater, less] =
      test === "gt" || test === "ge"
        ? [second.ifTrue, second.ifFalse]
        : [second.ifFalse, second.ifTrue];
    block.terminator = { ...second, test: "gt", a, b, ifTrue: greater, ifFalse: differ };
    differ.terminator = { ...first, test: "eq", ifTrue: equal, ifFalse: less };
  }
}
