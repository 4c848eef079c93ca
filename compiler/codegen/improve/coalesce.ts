// Gives the two ends of a copy one cell, where their values are never needed apart.

import { A, CPU_REGISTERS, EFFECTS, registersWritten, RPT0 } from "../../machine/effects.ts";
import type {
  MachineBlock,
  MachineInstruction,
  MachinePlace,
  MachineProbe,
  RamObject,
} from "../../machine/machine.ts";
import type { Cell } from "../lower/operands.ts";
import type { Liveness } from "./liveness.ts";
import type { Loops } from "./loops.ts";
import { NO_SLOT, type Slots } from "./slots.ts";

/** Where the contents of each object that was merged away now lie. */
export type Moves = Map<RamObject, Cell>;

interface Copy {
  readonly ends: readonly [number, number];
  readonly weight: number;
}

/** Only so many slots are remembered as equal to A, which keeps long runs of stores cheap. */
const MOST_HOLDERS = 4;
/** Among conflicts, these stand for every foreign slot, and for every register. */
const FOREIGN = -2;
const REGISTERS = -3;

/** Gives whether anything changed. */
export function coalesce(slots: Slots, liveness: Liveness, loops: Loops, moves: Moves): boolean {
  const copies: Copy[] = [];
  const equals = new Map<MachineInstruction, readonly number[]>();
  for (const block of loops.order) findCopies(block, slots, copies, equals);
  if (copies.length === 0) return false;
  const conflicts = findConflicts(slots, liveness, copies, equals);

  const leaders = new Map<number, number>();
  const leaderOf = (start: number): number => {
    let slot = start;
    while (leaders.has(slot)) slot = leaders.get(slot)!;
    if (slot !== start) leaders.set(start, slot);
    return slot;
  };
  const rank = (slot: number): number =>
    slots.isPrivate(slot) ? Number(slots.objectAt(slot)!.source?.declaration !== undefined) : 2;
  for (const { ends } of copies.sort((x, y) => y.weight - x.weight)) {
    const [gone, kept] = ends.map(leaderOf).sort((x, y) => rank(x) - rank(y) || y - x);
    const kind = kept < CPU_REGISTERS ? REGISTERS : slots.isForeign(kept) ? FOREIGN : kept;
    const own = conflicts.get(gone)!;
    if (gone === kept || !slots.isPrivate(gone) || own.has(kept) || own.has(kind)) continue;
    leaders.set(gone, kept);
    for (const other of own) {
      conflicts.get(kept)!.add(other);
      conflicts.get(other)?.add(kept);
    }
  }
  if (leaders.size === 0) return false;
  for (const slot of leaders.keys()) moves.set(slots.objectAt(slot)!, slots.cells[leaderOf(slot)]);
  for (const block of slots.fn.blocks) rename(block, moves);
  return true;
}

/** Notes for each store the slots that already hold what it stores. */
function findCopies(
  { instructions, weight }: MachineBlock,
  slots: Slots,
  copies: Copy[],
  equals: Map<MachineInstruction, readonly number[]>,
): void {
  const mayMerge = (slot: number): boolean => slots.holdsNibble(slot) && !slots.isWatched(slot);
  let holders: number[] = [];
  // The slot that A is one step from: if the result goes back there, INCM or DECM will do.
  let stepped = NO_SLOT;
  for (const instruction of instructions) {
    const { mnemonic, operand, unless } = instruction;
    const slot = slots.of(operand);
    if (mnemonic === "MVAM" && slot !== NO_SLOT) {
      equals.set(instruction, holders);
      if (!mayMerge(slot)) continue;
      for (const holder of holders) copies.push({ ends: [holder, slot], weight });
      if (stepped !== NO_SLOT) copies.push({ ends: [stepped, slot], weight: weight / 2 });
      if (!unless) holders = [...holders.slice(1 - MOST_HOLDERS), slot];
    } else if (registersWritten(instruction) & (1 << A)) {
      const steps = mnemonic === "INCA" || mnemonic === "DECA" || mnemonic === "ADDL";
      stepped = steps ? (holders[0] ?? NO_SLOT) : NO_SLOT;
      holders = mnemonic === "MVMA" && !unless && mayMerge(slot) ? [slot] : [];
    } else if (EFFECTS[mnemonic].writesOperand) {
      holders = holders.filter((holder) => holder !== slot);
    } else if (!EFFECTS[mnemonic].isPure) {
      holders = holders.filter((holder) => holder >= CPU_REGISTERS);
    }
  }
}

/** Two slots conflict if one is written with another value while the other is live. */
function findConflicts(
  slots: Slots,
  liveness: Liveness,
  copies: readonly Copy[],
  equals: ReadonlyMap<MachineInstruction, readonly number[]>,
): Map<number, Set<number>> {
  const conflicts = new Map<number, Set<number>>();
  for (const { ends } of copies) for (const slot of ends) conflicts.set(slot, new Set());
  const clash = (written: number, live: readonly number[], same?: readonly number[]): void => {
    const own = conflicts.get(written);
    if (!own) return;
    for (const other of live) {
      if (other === written || !conflicts.has(other) || same?.includes(other)) continue;
      own.add(other);
      conflicts.get(other)!.add(written);
    }
  };
  // The simulator reads probes from RAM.
  const keepInRam = (probe: MachineProbe | undefined): void => {
    for (const slot of slots.inProbe(probe)) conflicts.get(slot)?.add(REGISTERS);
  };
  for (const block of slots.fn.blocks) {
    const live = liveness.atExit(block);
    if (block.exit.kind === "fault") keepInRam(block.exit.probe);
    for (const instruction of block.instructions.toReversed()) {
      const { mnemonic, operand, probe } = instruction;
      if (probe) keepInRam(probe);
      if (EFFECTS[mnemonic].writesOperand)
        clash(slots.of(operand), live.all(), equals.get(instruction));
      const registers = EFFECTS[mnemonic].writes;
      for (let slot = RPT0; registers >> slot !== 0; slot++)
        if ((registers >> slot) & 1) clash(slot, live.all());
      if (operand?.kind === "function") {
        for (const slot of slots.call(operand.callee).writes) clash(slot, live.all());
        for (const slot of live.all()) conflicts.get(slot)?.add(FOREIGN);
      }
      live.stepOver(instruction);
    }
  }
  const atEntry = liveness.slotsLiveAtEntry(slots.fn.blocks[0]);
  for (const slot of atEntry) clash(slot, atEntry);
  return conflicts;
}

function rename(block: MachineBlock, moves: Moves): void {
  const renameProbe = (probe: MachineProbe | undefined): void => {
    for (const part of probe?.parts ?? [])
      if (typeof part !== "string") part.place = movedPlace(part.place, moves)!;
  };
  block.instructions = block.instructions.map((instruction) => {
    const { operand, probe } = instruction;
    renameProbe(probe);
    const moved = operand?.kind === "ram" && moves.get(operand.nibble.object);
    return moved ? { ...instruction, operand: moved } : instruction;
  });
  if (block.exit.kind === "fault") renameProbe(block.exit.probe);
}

/** Undefined if part of the value now lives in a register. */
export function movedPlace(place: MachinePlace, moves: Moves): MachinePlace | undefined {
  if (!("nibbles" in place)) return place;
  const nibbles = [];
  for (let nibble of place.nibbles) {
    for (let cell; (cell = moves.get(nibble.object)); nibble = cell.nibble)
      if (cell.kind !== "ram") return undefined;
    nibbles.push(nibble);
  }
  return { ...place, nibbles };
}
