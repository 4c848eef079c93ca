// Finds the range of every value in the program, and the blocks and edges that can never run.

import { findComponents, FINISHED, type Marks, UNSEEN } from "../../graphs.ts";
import { contains, decideComparison } from "../../ir/ranges.ts";
import { boundLoops, type Drifts, limitOf, type LoopBounds } from "./loop-bounds.ts";
import { limitedRange, solveCycle } from "./range-cycles.ts";
import type { Value, ValueBlock, ValueGraph } from "./values.ts";

/** Fills in `range` and `isDead`, and gives the most rounds of each loop that has a bound. */
export function findRanges(graph: ValueGraph): LoopBounds["rounds"] {
  new RangeSolver(graph, new Map()).run();
  const { rounds, drifts } = boundLoops(graph);
  const isTightened = (phi: Value): boolean =>
    !contains(limitOf(phi, drifts) ?? phi.range!, phi.range!);
  if ([...drifts.keys()].some(isTightened)) {
    for (const value of graph.values) value.range = undefined;
    new RangeSolver(graph, drifts).run();
  }
  return rounds;
}

/** Solves each value after its inputs, and each cycle as a whole. */
class RangeSolver {
  /** A value is solved once its mark is `FINISHED`. */
  private readonly marks: Marks<Value>;

  constructor(
    private readonly graph: ValueGraph,
    private readonly drifts: Drifts,
  ) {
    const byId = new Int32Array(graph.values.length);
    this.marks = { get: ({ id }) => byId[id], set: ({ id }, mark) => (byId[id] = mark) };
  }

  /** In the program's order, so that a branch is mostly settled before the phis after it. */
  run(): void {
    for (const { blocks, parameters, result } of [...this.graph.functions.values()].toReversed()) {
      for (const parameter of parameters) this.solve(parameter);
      for (const block of blocks) this.solveBlock(block);
      if (result) this.solve(result);
    }
    for (const cell of this.graph.cells.values()) this.solve(cell);
  }

  private solveBlock(block: ValueBlock): void {
    const { node, edgesIn, edgesOut, sites } = block;
    block.isDead =
      node.index > 0 && edgesIn.every((edge) => edge.isDead || node.dominates(edge.from.node));
    if (block.isDead) {
      for (const edge of edgesOut) edge.isDead = true;
      for (const { result } of sites) if (result) this.marks.set(result, FINISHED);
      return;
    }
    for (const { inputs, result } of sites) {
      for (const input of inputs) this.solve(input);
      if (result) this.solve(result);
    }
    markDeadEdges(block);
  }

  private solve(start: Value): void {
    const { marks, drifts } = this;
    if (marks.get(start) !== UNSEEN) return;
    // Most values need no search, since their inputs come before them.
    if (start.inputs.every((input) => marks.get(input) === FINISHED)) {
      start.range = limitedRange(start, drifts);
      return marks.set(start, FINISHED);
    }
    findComponents(
      start,
      ({ inputs }) => inputs,
      marks,
      (members) => {
        if (members.length > 1) solveCycle(members, drifts);
        else members[0].range = limitedRange(members[0], drifts);
      },
    );
  }
}

function markDeadEdges({ sites, edgesOut }: ValueBlock): void {
  const { step, inputs } = sites.at(-1)!;
  const a = inputs.at(0)?.range;
  const b = inputs.at(1)?.range;
  if (step.op === "branch" && a && b) {
    const outcome = decideComparison(step.test, a, b);
    if (outcome !== undefined) edgesOut[outcome ? 1 : 0].isDead = true;
  } else if (step.op === "switch" && a) {
    const possible = new Set<bigint>();
    step.cases.forEach(({ value }, arm) => {
      if (a.min <= value && value <= a.max) possible.add(value);
      else edgesOut[arm].isDead = true;
    });
    if (BigInt(possible.size) > a.max - a.min) edgesOut[step.cases.length].isDead = true;
  }
}
