// Removes blocks that are never reached or only pass control on, and joins those that run on.

import { postorder } from "../../graphs.ts";
import { predecessorsOf, replaceSuccessors, successorsOf } from "../../machine/effects.ts";
import type { MachineBlock, MachineFunction, MachineInstruction } from "../../machine/machine.ts";

export function tidy(fn: MachineFunction): void {
  const headers = dropUnreached(fn);
  const destinations = new Map<MachineBlock, MachineBlock>();
  const destinationOf = (start: MachineBlock): MachineBlock => {
    const passed: MachineBlock[] = [];
    let block = start;
    while (!destinations.has(block)) {
      destinations.set(block, block);
      const { instructions, exit } = block;
      if (instructions.length > 0 || exit.kind !== "jump") break;
      // Two loops must not come to share a head that says how many rounds one of them takes.
      if (headers.has(block)) break;
      passed.push(block);
      block = exit.target;
    }
    for (const empty of passed) destinations.set(empty, destinations.get(block)!);
    return destinations.get(block)!;
  };
  for (const block of fn.blocks) {
    replaceSuccessors(block.exit, destinationOf);
    const { exit } = block;
    if (exit.kind === "branch") {
      const ways = [...new Set([exit.ifSkips, exit.otherwise])].filter((way) => !isImpossible(way));
      if (ways.length === 1) block.exit = { kind: "jump", target: ways[0], origin: exit.origin };
    }
  }
  dropUnreached(fn);
  joinRuns(fn);
}

function isImpossible({ instructions, exit }: MachineBlock): boolean {
  return instructions.length === 0 && exit.kind === "fault" && !exit.probe;
}

/** Gives the heads of loops. */
function dropUnreached(fn: MachineFunction): Set<MachineBlock> {
  const finished = new Map(postorder([fn.blocks[0]], successorsOf).map((block, at) => [block, at]));
  fn.blocks = fn.blocks.filter((block) => finished.has(block));
  const headers = new Set<MachineBlock>();
  for (const block of fn.blocks)
    for (const next of successorsOf(block))
      if (finished.get(next)! >= finished.get(block)!) headers.add(next);
  for (const block of fn.blocks) if (!headers.has(block)) block.maxRounds = undefined;
  return headers;
}

function joinRuns(fn: MachineFunction): void {
  const predecessors = predecessorsOf(fn);
  const absorbed = new Set<MachineBlock>();
  let hasChanged = false;
  for (const block of fn.blocks) {
    if (absorbed.has(block)) continue;
    while (block.exit.kind === "jump") {
      const next: MachineBlock = block.exit.target;
      if (next === block) break;
      const isBareReturn = next.instructions.length === 0 && next.exit.kind === "return";
      if (!isBareReturn && predecessors.get(next)!.length > 1) break;
      for (const instruction of next.instructions) block.instructions.push(instruction);
      block.exit = { ...next.exit };
      if (!isBareReturn) absorbed.add(next);
      hasChanged = true;
    }
  }
  if (hasChanged) dropUnreached(fn);
}

/** A new block on the edges from `from` to `to`. It joins `added`, which is for `insertBlocks`. */
export function splitEdge(
  from: MachineBlock,
  to: MachineBlock,
  instructions: MachineInstruction[],
  added: Map<MachineBlock, MachineBlock[]>,
): MachineBlock {
  const exit = { kind: "jump", target: to, origin: from.exit.origin } as const;
  const block: MachineBlock = { hint: "next", instructions, exit, weight: from.weight };
  replaceSuccessors(from.exit, (next) => (next === to ? block : next));
  added.set(from, [...(added.get(from) ?? []), block]);
  return block;
}

/** Puts each block of `added` after the block that is its key. */
export function insertBlocks(fn: MachineFunction, added: Map<MachineBlock, MachineBlock[]>): void {
  if (added.size > 0)
    fn.blocks = fn.blocks.flatMap((block) => [block, ...(added.get(block) ?? [])]);
}
