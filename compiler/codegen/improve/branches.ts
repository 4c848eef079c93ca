// Shorter tests at the end of a block, where A and the flags are wanted for nothing else.

import { A, C, inverseOf, Z } from "../../machine/effects.ts";
import type { MachineBlock, MachineInstruction, Skip } from "../../machine/machine.ts";
import { above, below, equalTo, literalValue } from "../lower/operands.ts";
import type { Facts } from "./facts.ts";
import { changed, formOf, is } from "./instructions.ts";
import type { Liveness } from "./liveness.ts";
import type { Slots } from "./slots.ts";

/** Gives whether anything changed. */
export function shortenTests(slots: Slots, liveness: Liveness, facts: () => Facts): boolean {
  let hasChanged = false;
  for (const block of slots.fn.blocks) {
    const { instructions, exit } = block;
    if (exit.kind !== "branch" || instructions.length === 0) continue;
    if ([A, C, Z].some((register) => liveness.beyond(block, register))) continue;
    const last = instructions.at(-1)!;
    const onFlag = ["SZNZ", "SZEZ", "SCNZ", "SCEZ"].indexOf(exit.skip.mnemonic);
    if (onFlag < 0 || last.unless) continue;
    const { skip, ifSkips, otherwise } = exit;
    const direct = onFlag < 2 ? zeroTestOf(last) : carryTestOf(last);
    if (direct) {
      instructions.pop();
      const isAlike = onFlag % 2 === 0;
      block.exit = isAlike
        ? { ...exit, skip: direct }
        : { ...exit, skip: direct, ifSkips: otherwise, otherwise: ifSkips };
      hasChanged = true;
    } else if (onFlag >= 2 && turnsSubtractionRound(block, liveness, facts)) {
      block.exit = { ...exit, skip: inverseOf(skip)! };
      hasChanged = true;
    }
  }
  return hasChanged;
}

/** The test of A that says whether this instruction would set Z. */
function zeroTestOf({ mnemonic, operand }: MachineInstruction): Skip | undefined {
  const value = literalValue(operand);
  if (value === undefined) return undefined;
  if (mnemonic === "XORL") return equalTo(value);
  return mnemonic === "ANDL" && [8, 12, 14, 15].includes(value) ? below(16 - value) : undefined;
}

/** The test of A that says whether this instruction would set C. */
function carryTestOf({ mnemonic }: MachineInstruction): Skip | undefined {
  if (mnemonic === "RLC") return above(7);
  if (mnemonic === "INCA") return above(14);
  return mnemonic === "DECA" ? above(0) : undefined;
}

/**
 * `y - x` borrows exactly when `x - y - 1` does not. That form is taken if it finds x in A, or the
 * carry already as it needs it. A counts for more, since a store of x may go as well.
 */
function turnsSubtractionRound(
  block: MachineBlock,
  liveness: Liveness,
  facts: () => Facts,
): boolean {
  const { instructions } = block;
  const [setUp, load, subtraction] = instructions.slice(-3);
  if (!is(subtraction, "SUBM") || !is(load, "MVMA") || formOf(load) !== "load") return false;
  if (!is(setUp, "SETC") && !is(setUp, "CLRC")) return false;
  const state = facts().enter(block, liveness.atEntry(block));
  for (const instruction of instructions.slice(0, -3)) state.execute(instruction);
  const carry = Number(is(setUp, "SETC"));
  const saved = (first: MachineInstruction, wanted: number): number =>
    2 * Number(state.isInA(first.operand!)) + Number(state.carry === wanted);
  if (saved(subtraction, 1 - carry) <= saved(load, carry)) return false;
  instructions.splice(
    -3,
    3,
    changed(setUp, carry ? "CLRC" : "SETC"),
    changed(load, "MVMA", subtraction.operand),
    changed(subtraction, "SUBM", load.operand),
  );
  return true;
}
