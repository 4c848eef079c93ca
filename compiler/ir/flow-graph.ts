// A function's blocks as a graph, with dominators (by Cooper, Harvey and Kennedy's iteration).

import type { Block, IrFunction } from "./ir.ts";
import { reversePostorder, successorsOf } from "./visit.ts";

export class FlowNode {
  /** One entry for each edge, in the order of `successorsOf`. */
  readonly successors: FlowNode[] = [];
  /** One entry for each edge. */
  readonly predecessors: FlowNode[] = [];
  /** The nearest block that every path to this one passes. */
  dominator: FlowNode | undefined = undefined;
  readonly dominated: FlowNode[] = [];
  /** Its place in a walk of the dominator tree, and the size of the tree beneath it. */
  place = 0;
  size = 1;

  constructor(
    readonly block: Block,
    /** Its place in reverse postorder. */
    readonly index: number,
  ) {}

  dominates(other: FlowNode): boolean {
    return this.place <= other.place && other.place < this.place + this.size;
  }

  get isLoopHead(): boolean {
    return this.predecessors.some((from) => this.dominates(from));
  }
}

/** The reachable blocks in reverse postorder: the entry first. */
export function flowGraph(fn: IrFunction): FlowNode[] {
  const nodes = reversePostorder(fn).map((block, index) => new FlowNode(block, index));
  const nodeOf = new Map<Block, FlowNode>();
  for (const node of nodes) nodeOf.set(node.block, node);
  for (const node of nodes)
    for (const block of successorsOf(node.block.terminator)) {
      const next = nodeOf.get(block)!;
      node.successors.push(next);
      next.predecessors.push(node);
    }
  findDominators(nodes);
  numberTree(nodes);
  return nodes;
}

function findDominators(nodes: FlowNode[]): void {
  for (let changed = true; changed;) {
    changed = false;
    for (const node of nodes) {
      let dominator: FlowNode | undefined;
      for (let at = node.predecessors.length - 1; at >= 0; at--) {
        const from = node.predecessors[at];
        if (from.index === 0 || from.dominator)
          dominator = dominator ? commonDominator(dominator, from) : from;
      }
      if (node.index === 0 || dominator === node.dominator) continue;
      node.dominator = dominator;
      changed = true;
    }
  }
}

function commonDominator(a: FlowNode, b: FlowNode): FlowNode {
  while (a !== b) {
    if (a.index > b.index) a = a.dominator!;
    else b = b.dominator!;
  }
  return a;
}

function numberTree(nodes: FlowNode[]): void {
  for (let at = nodes.length - 1; at > 0; at--) nodes[at].dominator!.size += nodes[at].size;
  for (const node of nodes) node.dominator?.dominated.push(node);
  for (const node of nodes) {
    let place = node.place + 1;
    for (const child of node.dominated) {
      child.place = place;
      place += child.size;
    }
  }
}

/** For each node, by index: the joins at which its dominance ends. */
export function dominanceFrontiers(nodes: FlowNode[]): FlowNode[][] {
  const frontiers = nodes.map((): FlowNode[] => []);
  for (const join of nodes) {
    if (join.predecessors.length < 2) continue;
    for (let node of join.predecessors)
      for (
        ;
        node !== join.dominator && frontiers[node.index].at(-1) !== join;
        node = node.dominator!
      )
        frontiers[node.index].push(join);
  }
  return frontiers;
}

/** The blocks of the loop that `head` begins, or undefined if there are more than `limit`. */
export function loopBody(head: FlowNode, limit: number): Set<FlowNode> | undefined {
  const body = new Set([head]);
  for (const node of body) {
    for (const from of node.predecessors) if (head.dominates(from)) body.add(from);
    if (body.size > limit) return undefined;
  }
  return body;
}
