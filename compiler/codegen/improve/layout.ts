// Orders a function's blocks so that the busiest jumps run straight on instead.

import { inverseOf } from "../../machine/effects.ts";
import type { MachineBlock, MachineFunction } from "../../machine/machine.ts";
import type { Loops } from "./loops.ts";

/** Up to this many runs, a JMP matters only for its words. */
const WORDS_WEIGHT = 1;

export function layOut(fn: MachineFunction, loops: Loops): void {
  const positions = new Map(fn.blocks.map((block, at) => [block, at]));
  const links: { from: MachineBlock; to: MachineBlock; gain: number }[] = [];
  for (const from of fn.blocks) {
    const { exit } = from;
    const offer = (to: MachineBlock, weight: number): void => {
      const keepsOrder = positions.get(to) === positions.get(from)! + 1;
      // Where there is little to choose, the source's order reads best.
      const gain = Math.max(weight, WORDS_WEIGHT) * (keepsOrder ? 1.01 : 1);
      if (to !== fn.blocks[0] && to.exit.kind !== "fault") links.push({ from, to, gain });
    };
    if (exit.kind === "jump") offer(exit.target, from.weight);
    if (exit.kind !== "branch") continue;
    // A skip and a JMP take the same time either way; only a second JMP costs more.
    const [skipping, other] = [exit.ifSkips, exit.otherwise].map((to) =>
      loops.edgeWeight(from, to),
    );
    const isReversible = inverseOf(exit.skip) !== undefined;
    offer(exit.ifSkips, isReversible ? Math.min(skipping, other) : skipping);
    if (isReversible) offer(exit.otherwise, Math.min(skipping, other));
  }

  const next = new Map<MachineBlock, MachineBlock>();
  const followers = new Set<MachineBlock>();
  // The other end of each chain, for the blocks that are at one.
  const ends = new Map<MachineBlock, MachineBlock>();
  for (const { from, to } of links.sort((a, b) => b.gain - a.gain)) {
    const [first, last] = [ends.get(from) ?? from, ends.get(to) ?? to];
    if (next.has(from) || followers.has(to) || first === to) continue;
    next.set(from, to);
    followers.add(to);
    ends.set(first, last).set(last, first);
  }
  const isFault = (block: MachineBlock): number =>
    Number(block !== fn.blocks[0] && block.exit.kind === "fault");
  const starts = fn.blocks
    .filter((block) => !followers.has(block))
    .sort((a, b) => isFault(a) - isFault(b));
  fn.blocks = [];
  for (const start of starts)
    for (let block: MachineBlock | undefined = start; block; block = next.get(block))
      fn.blocks.push(block);
}
