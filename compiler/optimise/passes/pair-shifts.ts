// Moves a shift by one up to the test of the bit that it drops, which it leaves in the carry.

import type { Instruction, Variable } from "../../ir/ir.ts";
import { calleeOf, constant, forEachStorage } from "../../ir/visit.ts";
import type { FlowNode } from "../../ir/flow-graph.ts";
import type { Usage } from "../../ir/usage.ts";
import { sameOperand, type Step } from "../edit.ts";

/** How many instructions, and how many blocks between a branch and its join, a shift may pass. */
const FARTHEST = 24;
const MOST_BLOCKS = 16;

export function pairShifts(usage: Usage): void {
  for (const { nodes } of usage.functions.values())
    for (const node of nodes) {
      const { instructions } = node.block;
      for (let at = 0; at < instructions.length; at++) {
        const step = instructions[at];
        if ((step.op !== "shl" && step.op !== "shr") || step.a !== step.dest) continue;
        if (step.dest.shared || !sameOperand(step.b, constant(1))) continue;
        const bit = step.op === "shr" ? 1n : 1n << BigInt(step.dest.type.bits - 1);
        const found = findBitTest(step.dest, bit, node, at);
        if (!found) continue;
        instructions.splice(at, 1);
        found.instructions.splice(found.at + 1, 0, step);
        if (found.instructions !== instructions) at--;
      }
    }
}

/** The last step before this place that names the variable, if it is `variable & bit`. */
function findBitTest(
  variable: Variable,
  bit: bigint,
  node: FlowNode,
  before: number,
): { instructions: Instruction[]; at: number } | undefined {
  const isObstacle = (step: Step): boolean => {
    let isNamed = step.op === "suspend" || calleeOf(step) !== undefined;
    forEachStorage(step, (storage) => (isNamed ||= storage === variable));
    return isNamed;
  };
  for (let left = FARTHEST; ; left--) {
    const { instructions } = node.block;
    for (let at = before - 1; at >= 0; at--) {
      const step = instructions[at];
      if (left-- <= 0) return undefined;
      if (!isObstacle(step)) continue;
      const isTest =
        step.op === "and" &&
        step.a === variable &&
        step.dest !== variable &&
        sameOperand(step.b, constant(bit));
      return isTest ? { instructions, at } : undefined;
    }
    const arms = armsBefore(node);
    if (!arms || left <= 0) return undefined;
    node = node.dominator!;
    before = node.block.instructions.length;
    const passed = arms.flatMap(({ block }) => [...block.instructions, block.terminator]);
    if ([node.block.terminator, ...passed].some(isObstacle)) return undefined;
  }
}

/** The blocks between a join and its dominator, if each run of one means one run of the other. */
function armsBefore(join: FlowNode): FlowNode[] | undefined {
  const fork = join.dominator;
  if (!fork) return undefined;
  const region = new Set([fork]);
  for (const node of region) {
    if (node.successors.length === 0 || region.size > MOST_BLOCKS + 1) return undefined;
    for (const next of node.successors) {
      if (next.index <= node.index || !fork.dominates(next)) return undefined;
      if (next !== join) region.add(next);
    }
  }
  const arms = [...region].slice(1);
  const isClosed = [join, ...arms].every(({ predecessors }) =>
    predecessors.every((from) => region.has(from)),
  );
  return isClosed ? arms : undefined;
}
