// What a task keeps while it waits stays in RAM for good, so its variables share where they can.

import type { IrFunction, Variable } from "../../ir/ir.ts";
import { union } from "../../ir/ranges.ts";
import { Lifetimes } from "../analysis/lifetimes.ts";
import type { Usage } from "../../ir/usage.ts";
import { forEachStep, removeInstructions, renameIn, sameType } from "../edit.ts";

/** More than RAM can hold, so that a program which cannot fit is not searched at length. */
const MOST_SLOTS_TO_TRY = 400;

/** Gives the variables that each task still keeps. */
export function shareTaskFrames(usage: Usage): Map<IrFunction, Variable[]> {
  const tasks = [...usage.functions.keys()].filter(({ kind }) => kind === "task");
  return new Map(tasks.map((task) => [task, new Frame(task, usage).slots]));
}

class Frame {
  /** Each is the first variable that was given it. */
  readonly slots: Variable[] = [];
  private readonly shareable: Variable[] = [];
  /** The slots that a function's callers need while it runs. */
  private readonly taken = new Map<IrFunction, Set<Variable>>();

  constructor(
    task: IrFunction,
    private readonly usage: Usage,
  ) {
    const parts = usage.partsOf(task);
    for (const fn of parts) this.taken.set(fn, new Set());
    for (const fn of parts) this.place(fn);
  }

  private place(fn: IrFunction): void {
    const { usage } = this;
    const lifetimes = new Lifetimes(fn, usage);
    const taken = this.taken.get(fn)!;
    /** For each slot that the function uses: the variable whose lifetime stands for all in it. */
    const tenants = new Map<Variable, Variable>();
    const slotOf = new Map<Variable, Variable>();
    for (const variable of usage.of(fn).mentions.keys()) {
      if (!usage.isLocal(variable) || !lifetimes.outlastsWait(variable)) continue;
      const isFree = (slot: Variable): boolean =>
        !taken.has(slot) && !(tenants.has(slot) && lifetimes.overlap(tenants.get(slot)!, variable));
      const slot = this.slotFor(variable, isFree);
      slotOf.set(variable, slot);
      if (tenants.has(slot)) lifetimes.merge(tenants.get(slot)!, variable);
      else tenants.set(slot, variable);
    }
    const rename = (variable: Variable): Variable => slotOf.get(variable) ?? variable;
    fn.parameters = fn.parameters.map(rename);
    forEachStep(fn, (step) => {
      renameIn(step, rename);
      if (step.op !== "call" || !usage.waitsAt(step)) return;
      const inCallee = this.taken.get(step.callee)!;
      for (const slot of taken) inCallee.add(slot);
      for (const [slot, tenant] of tenants)
        if (lifetimes.isBusyAt(tenant, step)) inCallee.add(slot);
    });
    removeInstructions(fn, (step) => step.op === "copy" && step.a === step.dest);
  }

  private slotFor(variable: Variable, isFree: (slot: Variable) => boolean): Variable {
    const canShare = !this.usage.isPinned(variable);
    const slot =
      canShare && this.shareable.find((each) => sameType(each.type, variable.type) && isFree(each));
    if (slot) {
      slot.range = slot.range && variable.range && union(slot.range, variable.range);
      // The debugger must not show one variable's value under another's name.
      slot.declaration = undefined;
      return slot;
    }
    this.slots.push(variable);
    if (canShare && this.shareable.length < MOST_SLOTS_TO_TRY) this.shareable.push(variable);
    return variable;
  }
}
