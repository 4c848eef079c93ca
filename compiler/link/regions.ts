// A function as nested regions without cycles, for passes that go through it once, in order.

import { type Loop, LoopNest } from "../machine/loops.ts";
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

export function regionsOf(fn: MachineFunction): Region {
  const nest = new LoopNest(fn);
  const [entry] = fn.blocks;
  const whole: Region = { header: entry, entries: [entry], blocks: new Set(fn.blocks), steps: [] };
  const regions = new Map<Loop | undefined, Region>([[undefined, whole]]);
  // A loop's header comes after all that leads into the loop, and before all that it leads to.
  for (const block of nest.order) {
    const loop = nest.of(block);
    if (loop?.header === block) {
      const region: Region = { header: block, entries: loop.entries, blocks: new Set(), steps: [] };
      regions.get(loop.outer)!.steps.push(region);
      regions.set(loop, region);
    }
    regions.get(loop)!.steps.push(block);
    for (let around = loop; around; around = around.outer) regions.get(around)!.blocks.add(block);
  }
  return whole;
}
