// Sends an edge straight on past a short test whose outcome is known on that edge.

import { EFFECTS, successorsOf } from "../../machine/effects.ts";
import type { MachineBlock, MachineFunction } from "../../machine/machine.ts";
import { isKnown } from "./bits.ts";
import type { Facts } from "./facts.ts";
import type { Loops } from "./loops.ts";
import { insertBlocks, splitEdge } from "./tidy.ts";

/** The edge gets a copy of the test's instructions, most of which then turn out to be dead. */
const LONGEST_COPY = 4;

/** Gives whether anything changed. */
export function threadJumps(fn: MachineFunction, facts: () => Facts, loops: Loops): boolean {
  const plans: { from: MachineBlock; test: MachineBlock; target: MachineBlock }[] = [];
  for (const from of fn.blocks)
    successorsOf(from).forEach((test, edge, all) => {
      const { instructions, exit } = test;
      if (exit.kind !== "branch" || instructions.length > LONGEST_COPY) return;
      if (loops.predecessors.get(test)!.length < 2 || loops.isHeader(test)) return;
      if (from.exit.kind === "jumpTable" || all.indexOf(test) !== all.lastIndexOf(test)) return;
      if (!instructions.every(({ mnemonic }) => EFFECTS[mnemonic].isPure)) return;
      const state = facts().follow(from, edge);
      if (!state) return;
      for (const instruction of instructions) state.execute(instruction);
      const skips = state.conditionOf(exit.skip);
      if (isKnown(skips)) plans.push({ from, test, target: skips ? exit.ifSkips : exit.otherwise });
    });
  const added = new Map<MachineBlock, MachineBlock[]>();
  for (const { from, test, target } of plans) {
    const copy = splitEdge(from, test, [...test.instructions], added);
    copy.exit = { kind: "jump", target, origin: test.exit.origin };
  }
  insertBlocks(fn, added);
  return plans.length > 0;
}
