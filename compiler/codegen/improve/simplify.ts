// Drops and cheapens instructions by what is known before them and what is wanted after them.
//
// The two kinds of knowledge cannot be used across blocks at once: one block would rely on a dead
// value that another has stopped making. So a pass either keeps every value ("exact"), or keeps
// only the live bits and, on entry to a block, knows only those ("live").

import { A, C, Z } from "../../machine/effects.ts";
import type { MachineBlock } from "../../machine/machine.ts";
import { agree, isKnown } from "./bits.ts";
import type { Facts } from "./facts.ts";
import type { Liveness } from "./liveness.ts";
import type { Output } from "./output.ts";
import { flagTest, type Manner, Rewriter } from "./rewriter.ts";
import type { Slots } from "./slots.ts";
import type { State } from "./state.ts";

/** Gives whether anything changed. */
export function simplify(slots: Slots, liveness: Liveness, facts: Facts, manner: Manner): boolean {
  const isExact = manner.keeps === "exact";
  let hasChanged = false;
  for (const block of slots.fn.blocks) {
    const { instructions, exit } = block;
    if (instructions.length === 0 && exit.kind !== "branch") continue;
    const demands = liveness.demands(block);
    const state = facts.enter(block, isExact ? undefined : liveness.atEntry(block));
    const output = new Rewriter(state, manner, [...instructions], demands).run();
    simplifyBranch(block, state, output, isExact ? undefined : liveness);
    block.instructions = output.instructions;
    hasChanged ||=
      block.exit !== exit ||
      block.instructions.length !== instructions.length ||
      block.instructions.some((instruction, at) => instruction !== instructions[at]);
  }
  return hasChanged;
}

/** Decides the branch if it can, or has it test a flag: with `liveness`, an earlier one. */
function simplifyBranch(
  block: MachineBlock,
  state: State,
  output: Output,
  liveness?: Liveness,
): void {
  const { exit } = block;
  if (exit.kind !== "branch") return;
  const skips = state.conditionOf(exit.skip);
  if (isKnown(skips)) {
    const target = skips ? exit.ifSkips : exit.otherwise;
    block.exit = { kind: "jump", target, origin: exit.origin };
    return;
  }
  const earlier = output.marks.find(
    ({ a, c, z }) =>
      liveness?.beyond(block, Z) === 0 &&
      agree(a, state.get(A), liveness.beyond(block, A)) &&
      agree(c, state.get(C), liveness.beyond(block, C) & 1) &&
      (isKnown(c[0] ^ skips) || isKnown(state.algebra.equals(z, 0) ^ skips)),
  );
  if (earlier) output.backTo(earlier);
  const skip = flagTest(state, skips);
  if (skip && skip.mnemonic !== exit.skip.mnemonic) block.exit = { ...exit, skip };
}
