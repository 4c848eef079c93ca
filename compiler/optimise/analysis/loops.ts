// Loops that are small enough to be worth reshaping.

import type { Block, Instruction, IrFunction, Operand, Variable } from "../../ir/ir.ts";
import { destOf, forEachUse } from "../../ir/visit.ts";
import type { Step } from "../edit.ts";
import { exposureIn } from "./exposure.ts";
import { type FlowNode, loopBody } from "../../ir/flow-graph.ts";
import type { Usage } from "../../ir/usage.ts";

/** These keep the work on a deep nest of loops in proportion to its size. */
const MAX_LOOP_BLOCKS = 64;
const MAX_LOOP_STEPS = 600;

export interface Place<T extends Step = Step> {
  readonly step: T;
  readonly node: FlowNode;
}

/** It looks at the blocks as they are now, so a pass may change their instructions. */
export class Loop {
  /** Where the loop can leave to. */
  readonly exits: FlowNode[];
  readonly waits: boolean;
  /** What calls and waits within the loop may change. */
  private readonly changedByOthers = new Set<Variable>();

  constructor(
    readonly head: FlowNode,
    /** The only way in; it leads nowhere else. */
    readonly preheader: Block,
    readonly body: ReadonlySet<FlowNode>,
    exposureOf: ReturnType<typeof exposureIn>,
    usage: Usage,
  ) {
    this.exits = [...body].flatMap((node) => node.successors.filter((next) => !body.has(next)));
    const places = this.places();
    this.waits = places.some(({ step }) => usage.waitsAt(step));
    for (const { step } of places)
      for (const variable of exposureOf(step)?.changed ?? []) this.changedByOthers.add(variable);
  }

  /** Each before those that it dominates. */
  places(): Place[] {
    return [...this.body]
      .toSorted((a, b) => a.index - b.index)
      .flatMap((node) =>
        [...node.block.instructions, node.block.terminator].map((step) => ({ step, node })),
      );
  }

  writesOf(variable: Variable): Place<Instruction>[] {
    return this.places().filter(({ step }) => destOf(step) === variable) as Place<Instruction>[];
  }

  readsOf(variable: Variable): Place[] {
    return this.places().filter(({ step }) => {
      let isRead = false;
      forEachUse(step, (used) => (isRead ||= used === variable));
      return isRead;
    });
  }

  /** Only the loop's own instructions can change it. */
  controls(variable: Variable): boolean {
    return !variable.shared && !this.changedByOthers.has(variable);
  }

  isInvariant(operand: Operand): boolean {
    if (operand.kind !== "variable") return true;
    if (!this.controls(operand)) return false;
    for (const { block } of this.body)
      if (block.instructions.some((step) => destOf(step) === operand)) return false;
    return true;
  }

  /** Whether every round that goes on to another runs the block, exactly once. */
  runsOncePerRound(node: FlowNode): boolean {
    const { head, body } = this;
    if (head.predecessors.some((from) => body.has(from) && !node.dominates(from))) return false;
    const reached = new Set<FlowNode>();
    const follow = ({ successors }: FlowNode): void => {
      for (const next of successors) if (next !== head && body.has(next)) reached.add(next);
    };
    follow(node);
    reached.forEach(follow);
    return !reached.has(node);
  }
}

/** Of two steps that each run once a round: whether `a` comes first. */
export function precedes(a: Place, b: Place): boolean {
  if (a.node !== b.node) return a.node.dominates(b.node);
  const steps: Step[] = [...a.node.block.instructions, a.node.block.terminator];
  return steps.indexOf(a.step) < steps.indexOf(b.step);
}

/** Outer loops first. Those without a preheader are left out. */
export function loopsOf(fn: IrFunction, usage: Usage): Loop[] {
  const heads = usage.of(fn).nodes.filter((node) => node.isLoopHead);
  if (heads.length === 0) return [];
  const exposureOf = exposureIn(fn, usage);
  return heads.flatMap((head) => {
    const body = loopBody(head, MAX_LOOP_BLOCKS);
    const [before, another] = head.predecessors.filter((from) => !head.dominates(from));
    if (!body || another || before.block.terminator.op !== "jump") return [];
    const steps = [...body].reduce((sum, { block }) => sum + block.instructions.length, 0);
    return steps > MAX_LOOP_STEPS ? [] : new Loop(head, before.block, body, exposureOf, usage);
  });
}
