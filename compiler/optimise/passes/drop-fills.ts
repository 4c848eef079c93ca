// An array need not be cleared just before a loop that writes all of it.

import type { Instruction, RamArray } from "../../ir/ir.ts";
import { calleeOf } from "../../ir/visit.ts";
import { type Counter, type ExitTest, slackOf } from "../analysis/counters.ts";
import { type Loop, precedes } from "../analysis/loops.ts";
import { constantOf, type Step } from "../edit.ts";

export function dropOverwrittenFills(loop: Loop, counter: Counter, exit: ExitTest): void {
  const [start, bound, slack] = [
    constantOf(counter.start),
    constantOf(exit.bound),
    slackOf(counter, exit),
  ];
  if (start !== 0n || counter.stride !== 1n || bound === undefined || slack === undefined) return;
  if (loop.exits.length > 1) return;
  const places = loop.places();
  const before = loop.preheader.instructions;
  for (const place of places) {
    const { step, node } = place;
    if (step.op !== "store" || step.index !== counter.variable || step.array.shared) continue;
    if (!loop.runsOncePerRound(node) || !precedes(place, counter.update)) continue;
    const stores = bound + slack + (precedes(place, exit.place) ? 1n : 0n);
    if (stores < step.array.length || places.some((each) => mayRead(each.step, step.array)))
      continue;
    const last = before.findLastIndex(
      (each) => mayRead(each, step.array) || isFillOf(each, step.array),
    );
    if (last >= 0 && isFillOf(before[last], step.array)) before.splice(last, 1);
  }
}

function isFillOf(step: Instruction, array: RamArray): boolean {
  return step.op === "fill" && step.array === array;
}

function mayRead(step: Step, array: RamArray): boolean {
  if (step.op === "load") return step.array === array;
  return step.op === "asm" || step.op === "suspend" || calleeOf(step) !== undefined;
}
