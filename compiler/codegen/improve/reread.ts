// An array's element need not be kept in a temporary while a window on RAM still shows it.

import { EFFECTS, registersRead, registersWritten, successorsOf } from "../../machine/effects.ts";
import type { MachineBlock, MachineInstruction } from "../../machine/machine.ts";
import { is } from "./instructions.ts";
import type { Loops } from "./loops.ts";
import { NO_SLOT, type Slots } from "./slots.ts";

/** How many instructions on from the read its uses are looked for. */
const FARTHEST = 40;

interface Place {
  readonly block: MachineBlock;
  readonly at: number;
}

/** Gives whether anything changed. */
export function rereadElements(slots: Slots, loops: Loops): boolean {
  const mentions = new Uint32Array(slots.count);
  for (const { instructions } of loops.order)
    for (const { operand } of instructions)
      if (slots.of(operand) !== NO_SLOT) mentions[slots.of(operand)]++;
  let hasChanged = false;
  for (const block of loops.order)
    for (let at = 0; at < block.instructions.length; at++) {
      const read = block.instructions[at];
      const store = block.instructions[at + 1];
      if (!is(read, "MVTA") || !read.through || read.through.shared || !is(store, "MVAM")) continue;
      const slot = slots.of(store.operand);
      if (!slots.isPrivate(slot)) continue;
      const loads = loadsWhileShown(read, store, { block, at: at + 2 }, loops);
      if (loads.length !== mentions[slot] - 1) continue;
      for (const load of loads) {
        const { origin } = load.block.instructions[load.at];
        load.block.instructions[load.at] = { ...read, origin };
      }
      block.instructions.splice(at + 1, 1);
      hasChanged = true;
    }
  return hasChanged;
}

/** The loads of the stored cell that can only be reached from `start`, with the window unchanged. */
function loadsWhileShown(
  read: MachineInstruction,
  store: MachineInstruction,
  start: Place,
  loops: Loops,
): Place[] {
  const pointer = registersRead(read);
  const hides = (instruction: MachineInstruction): boolean => {
    const { mnemonic, operand, through } = instruction;
    if (registersWritten(instruction) & pointer) return true;
    if (operand?.kind === "ram")
      return EFFECTS[mnemonic].writesOperand && operand.nibble.object === read.through;
    return (mnemonic === "MVAT" && through === read.through) || instruction.renews !== undefined;
  };
  const loads: Place[] = [];
  const pending = [start];
  for (let left = FARTHEST; left > 0 && pending.length > 0; left--) {
    const place = pending.shift()!;
    const { block, at } = place;
    const instruction = block.instructions.at(at);
    if (!instruction) {
      for (const next of successorsOf(block))
        if (loops.predecessors.get(next)!.length === 1) pending.push({ block: next, at: 0 });
    } else if (!hides(instruction)) {
      if (is(instruction, "MVMA") && instruction.operand === store.operand) loads.push(place);
      pending.push({ block, at: at + 1 });
    }
  }
  return loads;
}
