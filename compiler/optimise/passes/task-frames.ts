// What a task keeps while it waits stays in RAM for good, so its variables share where they can.

import type { IrFunction, Variable } from "../../ir/ir.ts";
import { union } from "../../ir/ranges.ts";
import { Lifetimes } from "../analysis/lifetimes.ts";
import type { Usage } from "../analysis/usage.ts";
import { forEachStep, removeInstructions, renameIn, sameType } from "../edit.ts";

/** More than RAM can hold, so that a program which cannot fit is not searched at length. */
const MOST_SLOTS_TO_TRY = 400;

/** Gives the variables that each task still keeps. */
export function shareTaskFrames(usage: Usage): Map<IrFunction, Variable[]> {
  const tasks = [...usage.functions.keys()].filter(({ kind }) => kind === "task");
  return new Map(tasks.map((task) => [task, shareFrame(task, usage)]));
}

function shareFrame(task: IrFunction, usage: Usage): Variable[] {
  const { mentions } = usage.of(task);
  const lifetimes = new Lifetimes(task, usage);
  const slots: Variable[] = [];
  const slotOf = new Map<Variable, Variable>();
  for (const [variable, { neededIn }] of mentions) {
    if (neededIn.length === 0 || !usage.isLocal(variable)) continue;
    if (!lifetimes.outlastsWait(variable)) continue;
    const canShare = (slot: Variable): boolean =>
      sameType(slot.type, variable.type) &&
      !usage.isPinned(slot) &&
      !lifetimes.overlap(slot, variable);
    const slot = usage.isPinned(variable)
      ? undefined
      : slots.slice(0, MOST_SLOTS_TO_TRY).find(canShare);
    if (!slot) {
      slots.push(variable);
      continue;
    }
    lifetimes.merge(slot, variable);
    slot.range = slot.range && variable.range && union(slot.range, variable.range);
    slotOf.set(variable, slot);
  }
  forEachStep(task, (step) => renameIn(step, (variable) => slotOf.get(variable) ?? variable));
  removeInstructions(task, (step) => step.op === "copy" && step.a === step.dest);
  return slots;
}
