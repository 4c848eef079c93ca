// Where in a function each variable holds something that is still needed.

import type { IrFunction, Variable } from "../../ir/ir.ts";
import { destOf, forEachUse } from "../../ir/visit.ts";
import type { Step } from "../edit.ts";
import { exposureIn } from "./exposure.ts";
import type { FlowNode } from "../../ir/flow-graph.ts";
import type { Usage } from "../../ir/usage.ts";

/** Points from `start` up to, not including, `end`. A step reads at one point, writes at the next. */
interface Stretch {
  start: number;
  end: number;
}

interface Access {
  readonly node: FlowNode;
  readonly point: number;
  readonly isWrite: boolean;
}

export class Lifetimes {
  private readonly accesses = new Map<Variable, Access[]>();
  /** Sorted, and found when first asked for. */
  private readonly stretches = new Map<Variable, Stretch[]>();
  /** The first point of each block, by index, and one more for the end. */
  private readonly starts: number[] = [];
  /** The point at which each step that waits reads. */
  private readonly waits = new Map<Step, number>();
  private readonly waitPoints: Stretch[];

  constructor(fn: IrFunction, usage: Usage) {
    const exposureOf = exposureIn(fn, usage);
    const { nodes } = usage.of(fn);
    let node = nodes[0];
    let point = 0;
    const note = (variable: Variable, isWrite: boolean): void => {
      if (!this.accesses.has(variable)) this.accesses.set(variable, []);
      this.accesses.get(variable)!.push({ node, point: point + Number(isWrite), isWrite });
    };
    const read = (variable: Variable): void => note(variable, false);
    const write = (variable: Variable): void => note(variable, true);
    const visit = (step: Step): void => {
      point += 2;
      if (usage.waitsAt(step)) this.waits.set(step, point);
      const exposure = exposureOf(step);
      forEachUse(step, read);
      exposure?.shown.forEach(read);
      exposure?.changed.forEach(write);
      const dest = destOf(step);
      if (dest) write(dest);
    };
    fn.parameters.forEach(write);
    for (node of nodes) {
      this.starts.push(node.index === 0 ? 0 : point + 2);
      node.block.instructions.forEach(visit);
      visit(node.block.terminator);
    }
    this.starts.push(point + 2);
    this.waitPoints = [...this.waits.values()].map((start) => ({ start, end: start + 1 }));
  }

  overlap(a: Variable, b: Variable): boolean {
    return meet(this.of(a), this.of(b));
  }

  outlastsWait(variable: Variable): boolean {
    const { waitPoints } = this;
    return this.of(variable).some(({ start, end }) => {
      const first = waitPoints.at(firstEndingAfter(waitPoints, start));
      return first !== undefined && first.end < end;
    });
  }

  /** Whether a step that waits reads or writes the variable, or must leave it alone. */
  isBusyAt(variable: Variable, step: Step): boolean {
    const start = this.waits.get(step)!;
    return meet(this.of(variable), [{ start, end: start + 2 }]);
  }

  /** Whether the block, or one after it, reads what the variable holds on entering it. */
  isNeededAt(variable: Variable, node: FlowNode): boolean {
    const stretches = this.of(variable);
    const point = this.starts[node.index];
    return (stretches.at(firstEndingAfter(stretches, point))?.start ?? Infinity) <= point;
  }

  /** Adds the life of `absorbed`, which must not overlap it, to that of `kept`. */
  merge(kept: Variable, absorbed: Variable): void {
    const [few, many] = [this.of(kept), this.of(absorbed)].toSorted((x, y) => x.length - y.length);
    for (const stretch of few) many.splice(firstEndingAfter(many, stretch.start), 0, stretch);
    this.stretches.set(kept, many);
  }

  private of(variable: Variable): Stretch[] {
    if (!this.stretches.has(variable))
      this.stretches.set(variable, this.trace(this.accesses.get(variable) ?? []));
    return this.stretches.get(variable)!;
  }

  private trace(accesses: Access[]): Stretch[] {
    const stretches: Stretch[] = [];
    const lastIn = new Map<FlowNode, Stretch>();
    const neededOnEntry = new Set<FlowNode>();
    const open = (node: FlowNode, start: number): Stretch => {
      const stretch = { start, end: start + 1 };
      stretches.push(stretch);
      lastIn.set(node, stretch);
      return stretch;
    };
    const reach = (node: FlowNode, end: number): void => {
      if (!lastIn.has(node)) neededOnEntry.add(node);
      (lastIn.get(node) ?? open(node, this.starts[node.index])).end = end;
    };
    for (const { node, point, isWrite } of accesses) {
      if (isWrite) open(node, point);
      else reach(node, point + 1);
    }
    for (const node of neededOnEntry)
      for (const from of node.predecessors) reach(from, this.starts[from.index + 1]);
    return stretches.toSorted((a, b) => a.start - b.start || a.end - b.end);
  }
}

function meet(a: Stretch[], b: Stretch[]): boolean {
  if (a.length > b.length) return meet(b, a);
  return a.some(({ start, end }) => (b.at(firstEndingAfter(b, start))?.start ?? end) < end);
}

function firstEndingAfter(stretches: Stretch[], point: number): number {
  let low = 0;
  for (let high = stretches.length; low < high;) {
    const middle = (low + high) >> 1;
    if (stretches[middle].end > point) high = middle;
    else low = middle + 1;
  }
  return low;
}
