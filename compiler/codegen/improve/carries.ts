// Jumps over a long run of skipped instructions, such as the carries of a wide count, in a busy block.

import type { MachineBlock, MachineFunction } from "../../machine/machine.ts";
import { isSameSkip } from "./instructions.ts";
import type { Loops } from "./loops.ts";
import { insertBlocks } from "./tidy.ts";

/** Each costs two cycles when skipped; a jump over all of them costs three, and two more words. */
const SHORTEST_RUN = 3;
const LEAST_WEIGHT = 2;

/** Gives whether anything changed. */
export function jumpOverCarries(fn: MachineFunction, loops: Loops): boolean {
  const added = new Map<MachineBlock, MachineBlock[]>();
  for (const block of loops.order) {
    const { instructions, weight } = block;
    if (weight < LEAST_WEIGHT) continue;
    const pieces: MachineBlock[] = [];
    for (let end = instructions.length; end > 0;) {
      const { unless: skip, origin } = instructions[end - 1];
      let start = end - 1;
      while (skip && start > 0 && isSameSkip(instructions[start - 1].unless, skip)) start--;
      if (skip && end - start >= SHORTEST_RUN) {
        const after = {
          hint: "after",
          instructions: instructions.splice(end),
          exit: block.exit,
          weight,
        };
        const [first, ...others] = instructions.splice(start);
        const run: MachineBlock = {
          hint: "carry",
          instructions: [{ ...first, unless: undefined }, ...others],
          exit: { kind: "jump", target: after, origin },
          weight,
        };
        block.exit = { kind: "branch", skip, ifSkips: after, otherwise: run, origin };
        pieces.unshift(run, after);
      }
      end = start;
    }
    if (pieces.length > 0) added.set(block, pieces);
  }
  insertBlocks(fn, added);
  return added.size > 0;
}
