// Replaces a jump round a few instructions by skips over them.

import { A, C, CHNM, EFFECTS, inverseOf, wordsIn, Z } from "../../machine/effects.ts";
import type {
  MachineBlock,
  MachineInstruction,
  MachineOperand,
  Skip,
} from "../../machine/machine.ts";
import { disturbs, is, isSameSkip, writes } from "./instructions.ts";
import type { Liveness } from "./liveness.ts";
import type { Loops } from "./loops.ts";
import { NO_SLOT, type Slots } from "./slots.ts";

/** A skip and a JMP take this many words, and this many cycles whichever way they go. */
const BRANCH_COST = 3;
const JUMP_COST = 2;
const LONGEST_ARM = 6;

/** Gives whether anything changed. `maySpeculate` lets harmless instructions run on both ways. */
export function predicate(
  slots: Slots,
  liveness: Liveness,
  loops: Loops,
  maySpeculate: boolean,
): boolean {
  let hasChanged = false;
  const joinOf = (arm: MachineBlock): MachineBlock | undefined =>
    arm.exit.kind === "jump" &&
    arm.instructions.length <= LONGEST_ARM &&
    loops.predecessors.get(arm)!.length === 1
      ? arm.exit.target
      : undefined;

  const guarded = (
    arm: MachineBlock,
    skip: Skip | undefined,
    other: MachineBlock,
    inA?: MachineOperand,
  ): MachineInstruction[] | undefined =>
    guard(
      arm.instructions,
      skip,
      inA,
      (instruction) => maySpeculate && isHarmless(instruction, other, slots, liveness),
    );

  for (const block of slots.fn.blocks) {
    const { exit } = block;
    if (exit.kind !== "branch") continue;
    const ways = [
      { arm: exit.otherwise, skip: exit.skip, other: exit.ifSkips, opposite: inverseOf(exit.skip) },
      { arm: exit.ifSkips, skip: inverseOf(exit.skip), other: exit.otherwise, opposite: exit.skip },
    ];
    const last = block.instructions.at(-1);
    const isCopy =
      (is(last, "MVMA") || is(last, "MVAM")) && slots.holdsNibble(slots.of(last!.operand));
    const inA = maySpeculate && isCopy ? last!.operand : undefined;
    let best: { code: MachineInstruction[]; target: MachineBlock } | undefined;
    for (const { arm, skip, other, opposite } of ways) {
      const target = joinOf(arm);
      const isDiamond = target !== other;
      if (!target || (isDiamond && joinOf(other) !== target)) continue;
      const first = guarded(arm, skip, other, inA);
      if (!first || (isDiamond && first.some((step) => disturbs(step, exit.skip)))) continue;
      const second = isDiamond ? guarded(other, opposite, target) : [];
      if (!second) continue;
      const code = [...first, ...second];
      const share = loops.edgeWeight(block, arm) / (block.weight || 1);
      const cycles =
        BRANCH_COST +
        share * wordsIn(arm.instructions) +
        (isDiamond ? (1 - share) * wordsIn(other.instructions) + JUMP_COST / 2 : 0);
      const words =
        BRANCH_COST +
        wordsIn(arm.instructions) +
        (isDiamond ? JUMP_COST + wordsIn(other.instructions) : 0);
      const size = wordsIn(code);
      if (block.weight * (size - cycles) >= words - size) continue;
      if (!best || size < wordsIn(best.code)) best = { code, target };
    }
    if (!best) continue;
    block.instructions.push(...best.code);
    block.exit = { kind: "jump", target: best.target, origin: exit.origin };
    hasChanged = true;
  }
  return hasChanged;
}

/** Whether it may also run on the way to `other`, since it changes only what is dead there. */
function isHarmless(
  instruction: MachineInstruction,
  other: MachineBlock,
  slots: Slots,
  liveness: Liveness,
): boolean {
  const { mnemonic, operand, unless } = instruction;
  const { isPure, writesOperand } = EFFECTS[mnemonic];
  if (
    !isPure ||
    writesOperand ||
    unless ||
    (operand?.kind === "ram" && slots.of(operand) === NO_SLOT)
  )
    return false;
  return [A, C, Z, CHNM].every(
    (register) => !writes(instruction, register) || !liveness.isLiveAtEntry(other, register),
  );
}

/**
 * The same instructions, such that they do nothing that matters if `skip` would be taken. `copied`
 * is a cell whose value is in A.
 */
function guard(
  arm: readonly MachineInstruction[],
  skip: Skip | undefined,
  copied: MachineOperand | undefined,
  mayAlwaysRun: (instruction: MachineInstruction) => boolean,
): MachineInstruction[] | undefined {
  const result: MachineInstruction[] = [];
  // What A holds if the skip is taken: storing it there again does no harm.
  let inA = copied;
  let isDisturbed = false;
  for (const [at, instruction] of arm.entries()) {
    const { operand, unless } = instruction;
    const isAtCopy = inA !== undefined && operand === inA;
    const isUntouched = result.every((earlier) => is(earlier, "CLRC") || is(earlier, "SETC"));
    if (isAtCopy && is(instruction, "MVMA") && isUntouched) continue;
    if (isAtCopy && is(instruction, "MVAM")) {
      result.push(instruction);
      continue;
    }
    const disturbing = skip !== undefined && disturbs(instruction, skip);
    // Skipping a change rather than its store leaves the cell's value in A either way.
    const isUpdate = skip && !isDisturbed && is(arm[at + 1], "MVAM") && arm[at + 1].operand === inA;
    if (!isUpdate && mayAlwaysRun(instruction) && (!disturbing || at === arm.length - 1)) {
      result.push({ ...instruction, carry: undefined });
      if (writes(instruction, A)) inA = is(instruction, "MVMA") ? operand : undefined;
      continue;
    }
    if (!skip || instruction.probe || instruction.renews) return undefined;
    // An instruction that has this skip already is passed over with those before it.
    if (unless ? !isSameSkip(unless, skip) : isDisturbed) return undefined;
    result.push({ ...instruction, unless: skip });
    isDisturbed ||= disturbing;
  }
  return result;
}
