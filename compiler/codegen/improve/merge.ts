// Keeps one copy of instructions that end two ways into a block, or begin both ways out of one.

import type { MachineBlock, MachineFunction } from "../../machine/machine.ts";
import { disturbs, Keys } from "./instructions.ts";
import type { Loops } from "./loops.ts";
import { insertBlocks } from "./tidy.ts";

/** Sharing a shorter tail would not pay for the jump that it may need. */
const SHORTEST_SHARED_TAIL = 2;

/** Gives whether anything changed. */
export function mergeHeads(fn: MachineFunction, { predecessors }: Loops): boolean {
  const keys = new Keys();
  let hasChanged = false;
  for (const { instructions, exit } of fn.blocks) {
    if (exit.kind !== "branch") continue;
    const arms = [exit.ifSkips, exit.otherwise];
    if (arms.some((arm) => predecessors.get(arm)!.length > 1)) continue;
    const [left, right] = arms.map((arm) => arm.instructions);
    let count = 0;
    while (
      count < Math.min(left.length, right.length) &&
      keys.of(left[count]) === keys.of(right[count]) &&
      !disturbs(left[count], exit.skip)
    )
      count++;
    for (const instruction of left.splice(0, count)) instructions.push(instruction);
    right.splice(0, count);
    hasChanged ||= count > 0;
  }
  return hasChanged;
}

/** Gives whether anything changed. */
export function mergeTails(fn: MachineFunction, loops: Loops): boolean {
  const keys = new Keys();
  const added = new Map<MachineBlock, MachineBlock[]>();
  let hasChanged = false;
  const lastKey = ({ instructions }: MachineBlock, back: number): string | undefined =>
    back <= instructions.length ? keys.of(instructions.at(-back)!) : undefined;
  const sharedLength = (blocks: readonly MachineBlock[]): number => {
    for (let length = 0; ; length++) {
      const key = lastKey(blocks[0], length + 1);
      if (!key || blocks.some((block) => lastKey(block, length + 1) !== key)) return length;
    }
  };
  const cut = (blocks: readonly MachineBlock[], length: number): MachineBlock["instructions"] => {
    hasChanged = true;
    return blocks.map((block) => block.instructions.splice(-length))[0];
  };
  const shareAmong = (blocks: readonly MachineBlock[], shortest: number): void => {
    const groups = new Map<string | undefined, MachineBlock[]>();
    for (const block of blocks) {
      const key = lastKey(block, shortest) && `${lastKey(block, 1)} ${lastKey(block, shortest)}`;
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)!.push(block);
    }
    for (const group of groups.values()) {
      const length = group.length > 1 ? sharedLength(group) : 0;
      if (length < shortest) continue;
      const last = group.at(-1)!;
      const tail = {
        hint: "shared",
        instructions: cut(group, length),
        exit: last.exit,
        weight: last.weight,
      };
      for (const block of group)
        block.exit = { kind: "jump", target: tail, origin: block.exit.origin };
      added.set(last, [tail]);
    }
  };

  const returns = fn.blocks.filter((block) => block.exit.kind === "return");
  for (const block of fn.blocks) {
    const all = loops.predecessors.get(block)!;
    if (all.length < 2) continue;
    const jumps = all.filter((from) => from.exit.kind === "jump" && from !== block);
    const length = jumps.length === all.length ? sharedLength(jumps) : 0;
    if (length > 0) block.instructions = cut(jumps, length).concat(block.instructions);
    // A way into a loop and a way round it stay apart, so that the loop keeps its head.
    for (const isRound of [false, true])
      shareAmong(
        jumps.filter((from) => loops.goesBack(from, block) === isRound),
        SHORTEST_SHARED_TAIL,
      );
  }
  // A jump is a word longer than a return.
  shareAmong(returns, SHORTEST_SHARED_TAIL + 1);
  insertBlocks(fn, added);
  return hasChanged;
}
