// Variables that a loop steps by a constant on every round.

import { evaluateBinary, NEGATED, SWAPPED } from "../../ir/evaluate.ts";
import type { Comparison, Operand, Terminator, Variable } from "../../ir/ir.ts";
import { exactly, type Range } from "../../ir/ranges.ts";
import { type Binary, constant } from "../../ir/visit.ts";
import { constantOf } from "../edit.ts";
import { splitInputs } from "./loop-bounds.ts";
import { type Loop, type Place, precedes } from "./loops.ts";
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

/**
 * Values such as `7 - i` that move in step with a counter. Each is right from where it is computed
 * until the counter's update, and is read only there.
 */
export function offsetCounters(counter: Counter, loop: Loop, blocks: ValueBlock[]): Counter[] {
  const { variable, start, stride, update } = counter;
  if (start.kind !== "constant") return [];
  return loop.readsOf(variable).flatMap((place) => {
    const { step, node } = place;
    if ((step.op !== "add" && step.op !== "sub") || step === update.step) return [];
    const [a, b] = [step.a, step.b].map((operand) =>
      operand === variable ? start.value : constantOf(operand),
    );
    const result = blocks[node.index].sites.find((site) => site.step === step)?.result;
    if (
      a === undefined ||
      b === undefined ||
      step.a === step.b ||
      !result ||
      !isStoredWhole(result)
    )
      return [];
    const isInStep = (read: Place): boolean =>
      read.node === node &&
      precedes(place, read) &&
      (node !== update.node || precedes(read, update));
    if (
      loop.writesOf(step.dest).length > 1 ||
      !loop.controls(step.dest) ||
      !loop.readsOf(step.dest).every(isInStep)
    )
      return [];
    const first = evaluateBinary(step.op, a, b);
    const isOpposite = step.op === "sub" && step.b === variable;
    return {
      variable: step.dest,
      start: constant(first),
      startRange: exactly(first),
      stride: isOpposite ? -stride : stride,
      update,
    };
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
    const value = blocks[node.index].sites.at(-1)!.inputs[isFirst ? 1 : 0];
    // A constant may have been changed since the values were found.
    const boundRange = bound.kind === "constant" ? exactly(bound.value) : value.root.range;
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

/** What to add to the distance from start to bound, to get the distance that passes the test. */
export function slackOf(counter: Counter, exit: ExitTest): bigint | undefined {
  const { stride } = counter;
  const [strict, loose]: Comparison[] = stride > 0n ? ["lt", "le"] : ["gt", "ge"];
  const size = stride < 0n ? -stride : stride;
  if (exit.test !== strict && exit.test !== loose && (exit.test !== "ne" || size !== 1n))
    return undefined;
  return (exit.test === loose ? 1n : 0n) - (precedes(counter.update, exit.place) ? size : 0n);
}
