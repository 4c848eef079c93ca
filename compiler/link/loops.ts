// Loops as nested strongly connected components, which also covers a loop that is entered in the
// middle, as a resumed task's may be.

import { componentsFrom } from "../graphs.ts";
import { successorsOf } from "../machine/effects.ts";
import type { MachineBlock, MachineFunction } from "../machine/machine.ts";

/** A function's body, or a loop's. Without the jumps to `header` it has no cycle but its `steps`. */
export interface Region {
  header: MachineBlock;
  /** The blocks that are reached from outside, `header` among them. */
  entries: MachineBlock[];
  blocks: Set<MachineBlock>;
  /** Blocks and inner loops, each after all that lead to it. */
  steps: (MachineBlock | Region)[];
}

export function isLoop(step: MachineBlock | Region): step is Region {
  return "header" in step;
}

export function findLoops(fn: MachineFunction): Region {
  return regionOf(new Set(fn.blocks), [fn.blocks[0]]);
}

function regionOf(blocks: Set<MachineBlock>, entries: MachineBlock[]): Region {
  const header = entries[0];
  const inside = (block: MachineBlock): MachineBlock[] =>
    successorsOf(block)
      .filter((next) => next !== header && blocks.has(next))
      .reverse();
  const entered = new Set(entries);
  const steps = componentsFrom(header, inside).map((component) => {
    const members = component.toReversed();
    const [first] = members;
    const isCycle = members.length > 1 || inside(first).includes(first);
    const loopEntries = isCycle ? members.filter((block) => entered.has(block)) : [];
    for (const block of members) for (const next of successorsOf(block)) entered.add(next);
    return isCycle ? regionOf(new Set(members), loopEntries) : first;
  });
  return { header, entries, blocks, steps };
}
