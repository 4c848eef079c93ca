// Computes before a loop what is the same on each of its rounds.

import type { Instruction } from "../../ir/ir.ts";
import { isBinary, usesOf } from "../../ir/visit.ts";
import { wordsOf } from "../analysis/cost.ts";
import { type Loop, loopsOf, type Place } from "../analysis/loops.ts";
import type { Usage } from "../../ir/usage.ts";

/** Anything cheaper is not worth the RAM that holds its result. */
const LEAST_WORDS = 2;
/** Nor is more RAM than this for one loop. */
const MOST_BITS = 48;

/** Needs preheaders. True if anything moved. */
export function hoistInvariants(usage: Usage): boolean {
  let hasChanged = false;
  for (const [fn, { mentions }] of usage.functions)
    for (const loop of loopsOf(fn, usage).toReversed()) {
      // A loop that waits, or never ends, would hold the RAM for good and gain nothing felt.
      if (loop.waits || loop.exits.length === 0) continue;
      let bits = 0;
      for (const place of loop.places()) {
        const step = place.step as Instruction;
        if (!(isBinary(step) || step.op === "load") || !isMovable(place, loop)) continue;
        if (
          !usage.isLocal(step.dest) ||
          usage.isPinned(step.dest) ||
          mentions.get(step.dest)!.writes > 1
        )
          continue;
        bits += step.dest.type.bits;
        if (bits > MOST_BITS) break;
        const { instructions } = place.node.block;
        instructions.splice(instructions.indexOf(step), 1);
        loop.preheader.instructions.push(step);
        hasChanged = true;
      }
    }
  return hasChanged;
}

function isMovable({ step, node }: Place, loop: Loop): boolean {
  // Elsewhere, a table's index may be in range only thanks to a test before it.
  if (step.op === "load" && (step.array.kind === "array" || node !== loop.head)) return false;
  if (wordsOf(step) < LEAST_WORDS || !usesOf(step).every((operand) => loop.isInvariant(operand)))
    return false;
  return loop.head.predecessors.every((from) => !loop.body.has(from) || node.dominates(from));
}
