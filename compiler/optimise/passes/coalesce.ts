// Removes copies, by computing a value straight into the variable that it is meant for.

import type { Instruction, IrFunction, Variable } from "../../ir/ir.ts";
import { destOf, isBinary } from "../../ir/visit.ts";
import { Lifetimes } from "../analysis/lifetimes.ts";
import { isExact } from "../analysis/type-ranges.ts";
import type { Usage } from "../../ir/usage.ts";
import { forEachStep, removeInstructions, renameIn, sameType, setDest } from "../edit.ts";

/** `t = a + b; x = t` becomes `x = a + b`. True if any was joined. */
export function joinWithCopies(usage: Usage): boolean {
  let hasChanged = false;
  for (const { nodes, mentions } of usage.functions.values())
    for (const { block } of nodes) {
      const kept: Instruction[] = [];
      for (const step of block.instructions) {
        const last = kept.at(-1);
        const passed = last && destOf(last);
        const canJoin =
          passed &&
          step.op === "copy" &&
          step.a === passed &&
          mentions.get(passed)!.reads === 1 &&
          usage.isLocal(passed) &&
          !usage.isPinned(passed) &&
          (passed.type.bits >= step.dest.type.bits || isExact(last));
        if (canJoin) setDest(last, step.dest);
        else kept.push(step);
      }
      hasChanged ||= kept.length < block.instructions.length;
      block.instructions = kept;
    }
  return hasChanged;
}

/**
 * Makes one variable of the two ends of a copy, where their lives do not overlap; then likewise of
 * an operand and the result, since the chip counts and shifts best in place.
 */
export function coalesce(usage: Usage): void {
  const parameters = new Set([...usage.functions.keys()].flatMap((fn) => fn.parameters));
  for (const fn of usage.functions.keys()) coalesceIn(fn, usage, parameters);
}

function coalesceIn(fn: IrFunction, usage: Usage, parameters: ReadonlySet<Variable>): void {
  const pairs = pairsToJoin(fn);
  if (pairs.length === 0) return;
  const lifetimes = new Lifetimes(fn, usage);
  const joinedTo = new Map<Variable, Variable>();
  const current = (variable: Variable): Variable => {
    let kept = variable;
    while (joinedTo.has(kept)) kept = joinedTo.get(kept)!;
    if (kept !== variable) joinedTo.set(variable, kept);
    return kept;
  };
  const canVanish = (variable: Variable): boolean =>
    usage.isLocal(variable) && !parameters.has(variable);
  const isFixed = (variable: Variable): boolean =>
    usage.isPinned(variable) ||
    variable.shared === true ||
    (parameters.has(variable) && !usage.isLocal(variable));

  for (const pair of pairs) {
    const [a, b] = pair.map(current);
    const keepsFirst =
      !canVanish(a) || (canVanish(b) && (a.declaration !== undefined || !b.declaration));
    const [kept, absorbed] = keepsFirst ? [a, b] : [b, a];
    if (a === b || !canVanish(absorbed) || isFixed(a) || isFixed(b) || lifetimes.overlap(a, b))
      continue;
    lifetimes.merge(kept, absorbed);
    joinedTo.set(absorbed, kept);
  }
  if (joinedTo.size === 0) return;
  forEachStep(fn, (step) => renameIn(step, current));
  removeInstructions(fn, (step) => step.op === "copy" && step.a === step.dest);
}

function pairsToJoin(fn: IrFunction): [Variable, Variable][] {
  const copies: [Variable, Variable][] = [];
  const updates: [Variable, Variable][] = [];
  for (const { instructions } of fn.blocks)
    for (const step of instructions) {
      if (step.op !== "copy" && !isBinary(step)) continue;
      const { dest, a } = step;
      if (a.kind !== "variable" || a === dest || !sameType(a.type, dest.type)) continue;
      if (step.op === "copy") copies.push([a, dest]);
      else if (step.b.kind === "constant" && IN_PLACE.has(step.op) && dest.type.bits > 4)
        updates.push([a, dest]);
    }
  return [...copies, ...updates];
}

const IN_PLACE: ReadonlySet<string> = new Set(["add", "sub", "and", "or", "xor"]);
