// Finds the range of every value in the program, and the blocks and edges that can never run.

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

const UNSEEN = 0;
const SOLVED = 0x7fffffff;

/** Solves each value after its inputs, and each cycle as a whole, by Tarjan's algorithm. */
class RangeSolver {
  /** By id: UNSEEN, SOLVED, or the earliest open value that it is known to depend on. */
  private readonly low: Int32Array;
  private seen = 0;

  constructor(
    private readonly graph: ValueGraph,
    private readonly drifts: Drifts,
  ) {
    this.low = new Int32Array(graph.values.length);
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
      for (const { result } of sites)
        if (result && this.low[result.id] === UNSEEN) this.low[result.id] = SOLVED;
      return;
    }
    for (const { inputs, result } of sites) {
      for (const input of inputs) this.solve(input);
      if (result) this.solve(result);
    }
    markDeadEdges(block);
  }

  private solve(start: Value): void {
    const { low } = this;
    if (low[start.id] !== UNSEEN) return;
    if (start.inputs.every(({ id }) => low[id] === SOLVED)) {
      start.range = limitedRange(start, this.drifts);
      low[start.id] = SOLVED;
      return;
    }
    const path = [this.open(start, 0)];
    const finished: Value[] = [];
    while (path.length > 0) {
      const top = path[path.length - 1];
      const { value } = top;
      if (top.next < value.inputs.length) {
        const input = value.inputs[top.next];
        if (low[input.id] === UNSEEN) path.push(this.open(input, finished.length));
        else {
          low[value.id] = Math.min(low[value.id], low[input.id]);
          top.next++;
        }
        continue;
      }
      path.pop();
      finished.push(value);
      if (low[value.id] < top.order) continue;
      const members = finished.splice(top.firstMember);
      if (members.length > 1) solveCycle(members, this.drifts);
      else value.range = limitedRange(value, this.drifts);
      for (const member of members) low[member.id] = SOLVED;
    }
  }

  private open(value: Value, firstMember: number): Visit {
    this.low[value.id] = ++this.seen;
    return { value, next: 0, order: this.seen, firstMember };
  }
}

interface Visit {
  readonly value: Value;
  /** The input to look at next. */
  next: number;
  readonly order: number;
  readonly firstMember: number;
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
