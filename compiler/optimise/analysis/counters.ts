// Variables that a loop steps by a constant on every round.

import { NEGATED, SWAPPED } from "../../ir/evaluate.ts";
import type { Comparison, Operand, Terminator, Variable } from "../../ir/ir.ts";
import type { Range } from "../../ir/ranges.ts";
import { type Binary, constant } from "../../ir/visit.ts";
import { splitInputs } from "./loop-bounds.ts";
import type { Loop, Place } from "./loops.ts";
import { isStoredWhole } from "./range-rules.ts";
import type { ValueBlock } from "./values.ts";

export type Branch = Extract<Terminator, { op: "branch" }>;

/** It never wraps. */
export interface Counter {
  readonly variable: Variable;
  /** What it holds on entry, as an operand that can be read in the preheader. */
  readonly start: Operand;
  readonly startRange: Range;
  readonly stride: bigint;
  readonly update: Place<Binary>;
}

/** The loop goes on while `counter test bound`. */
export interface ExitTest {
  readonly place: Place<Branch>;
  readonly test: Comparison;
  readonly bound: Operand;
  readonly boundRange: Range;
  readonly staysIfTrue: boolean;
}

/** `blocks` are those of the loop's function, with their ranges. */
export function countersOf(loop: Loop, blocks: ValueBlock[]): Counter[] {
  return blocks[loop.head.index].phis.flatMap((phi) => {
    const variable = phi.variable!;
    const { entering, repeating } = splitInputs(phi);
    const startRange = entering.at(0)?.range;
    const next = repeating.at(0)?.root;
    const step = next?.site?.step;
    if (!startRange || !next?.range || !step || (step.op !== "add" && step.op !== "sub")) return [];
    if (
      step.a !== variable ||
      step.b.kind !== "constant" ||
      step.b.value === 0n ||
      !isStoredWhole(next)
    )
      return [];
    const [update, another] = loop.writesOf(variable);
    if (
      update?.step !== step ||
      another ||
      !loop.controls(variable) ||
      !loop.runsOncePerRound(update.node)
    )
      return [];
    const start = startRange.min === startRange.max ? constant(startRange.min) : variable;
    const stride = step.op === "add" ? step.b.value : -step.b.value;
    return { variable, start, startRange, stride, update: update as Place<Binary> };
  });
}

export function exitTestOf(
  { variable }: Counter,
  loop: Loop,
  blocks: ValueBlock[],
): ExitTest | undefined {
  for (const { step, node } of loop.readsOf(variable)) {
    if (step.op !== "branch" || !loop.runsOncePerRound(node)) continue;
    const [staysIfTrue, staysIfFalse] = node.successors.map((next) => loop.body.has(next));
    const isFirst = step.a === variable;
    const bound = isFirst ? step.b : step.a;
    const boundRange = blocks[node.index].sites.at(-1)!.inputs[isFirst ? 1 : 0].root.range;
    if (staysIfTrue === staysIfFalse || !boundRange || !loop.isInvariant(bound)) continue;
    const test = staysIfTrue ? step.test : NEGATED[step.test];
    return {
      place: { step, node },
      test: isFirst ? test : SWAPPED[test],
      bound,
      boundRange,
      staysIfTrue,
    };
  }
  return undefined;
}
