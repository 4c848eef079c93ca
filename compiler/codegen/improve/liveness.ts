// Which bits of each slot are still to be read. An instruction whose results are all dead reads nothing.

import { A, C, CHNM, CPU_REGISTERS, EFFECTS, Z } from "../../machine/effects.ts";
import { registersRead, registersWritten, successorsOf } from "../../machine/effects.ts";
import type { MachineBlock, MachineInstruction, Skip } from "../../machine/machine.ts";
import { literalValue } from "../lower/operands.ts";
import type { Loops } from "./loops.ts";
import { NO_SLOT, type Slots } from "./slots.ts";

export const ALL_BITS = 15;

/** Live slots in rising order, each as slot * 16 + its live bits. */
export type LiveList = Int32Array;

const NONE_LIVE: LiveList = new Int32Array();

export function liveBitsIn(list: LiveList, slot: number): number {
  for (let low = 0, high = list.length; low < high;) {
    const middle = (low + high) >> 1;
    const order = (list[middle] >> 4) - slot;
    if (order === 0) return list[middle] & ALL_BITS;
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  return 0;
}

/** The live bits just after an instruction, of the things that it might write. */
export interface Demand {
  readonly a: number;
  readonly c: number;
  readonly z: number;
  /** Of its operand, or of CHNM for a CHNO. */
  readonly m: number;
}

/** What is live at one point; it walks backward through a block. */
export class LiveSet {
  private readonly masks: Uint8Array;
  private readonly listed: Uint8Array;
  private readonly members: number[] = [];

  constructor(private readonly slots: Slots) {
    this.masks = new Uint8Array(slots.count);
    this.listed = new Uint8Array(slots.count);
  }

  of(slot: number): number {
    return this.masks[slot];
  }

  /** The live slots; the list is good until the next step. */
  all(): readonly number[] {
    const { members, masks, listed } = this;
    let kept = 0;
    for (const slot of members) {
      if (masks[slot] === 0) listed[slot] = 0;
      else members[kept++] = slot;
    }
    members.length = kept;
    return members;
  }

  toList(): LiveList {
    const members = this.all();
    const list = new Int32Array(members.length);
    for (let at = 0; at < list.length; at++) list[at] = members[at] * 16 + this.masks[members[at]];
    return list.sort();
  }

  /** Tells two sets apart if one holds the other. */
  size(): number {
    let sum = 0;
    for (const slot of this.members) sum += this.masks[slot];
    return sum;
  }

  clear(): void {
    for (const slot of this.members) this.masks[slot] = this.listed[slot] = 0;
    this.members.length = 0;
  }

  include(list: LiveList): void {
    for (let at = 0; at < list.length; at++) this.add(list[at] >> 4, list[at] & ALL_BITS);
  }

  add(slot: number, mask: number): void {
    if (slot === NO_SLOT || mask === 0) return;
    this.masks[slot] |= mask;
    if (this.listed[slot]) return;
    this.listed[slot] = 1;
    this.members.push(slot);
  }

  private addRegisters(set: number): void {
    for (let slot = 0; set >> slot !== 0; slot++) if ((set >> slot) & 1) this.add(slot, ALL_BITS);
  }

  private addSkip({ mnemonic, operand = 0 }: Skip): void {
    // A test against a multiple of 2, 4 or 8 ignores the bits below that.
    const limit = mnemonic === "SALT" ? operand : mnemonic === "SAGT" ? operand + 1 : 0;
    if (limit & ALL_BITS) this.add(A, -(limit & -limit) & ALL_BITS);
    else this.addRegisters(EFFECTS[mnemonic].reads);
  }

  stepOverExit({ exit }: MachineBlock): void {
    if (exit.kind === "branch") this.addSkip(exit.skip);
    else if (exit.kind === "jumpTable") this.addRegisters(EFFECTS.LDPC.reads);
    else if (exit.kind !== "jump") {
      const read =
        exit.kind === "return" ? this.slots.readByReturn : this.slots.inProbe(exit.probe);
      for (const slot of read) this.add(slot, ALL_BITS);
    }
  }

  demandAfter(instruction: MachineInstruction): Demand {
    const { masks } = this;
    const slot = instruction.mnemonic === "CHNO" ? CHNM : this.slots.of(instruction.operand);
    const m = slot === NO_SLOT || this.slots.isWatched(slot) ? ALL_BITS : masks[slot];
    return { a: masks[A], c: masks[C], z: masks[Z], m };
  }

  /** Gives false for an instruction that is of no use. */
  stepOver(instruction: MachineInstruction): boolean {
    const { mnemonic, operand, unless, probe } = instruction;
    const { masks, slots } = this;
    const demand = this.demandAfter(instruction);
    if (isRemovable(instruction) && !isWanted(instruction, demand)) return false;
    const slot = slots.of(operand);
    const { isPure, writesOperand } = EFFECTS[mnemonic];
    if (!unless) {
      const written = registersWritten(instruction);
      for (let at = 0; written >> at !== 0; at++) if ((written >> at) & 1) masks[at] = 0;
      if (writesOperand && slot >= CPU_REGISTERS) masks[slot] = 0;
    }
    if (operand?.kind === "function") {
      if (!unless) for (const live of this.all()) if (slots.isForeign(live)) masks[live] = 0;
      for (const read of slots.call(operand.callee).reads) this.add(read, ALL_BITS);
    } else if (isPure) {
      // A proof about the carry holds only while every bit of the operands is right.
      this.addInputs(
        instruction,
        slot,
        instruction.carry === undefined ? demand : { ...demand, c: 1 },
      );
    } else {
      this.addRegisters(registersRead(instruction));
      if (probe) for (const read of slots.inProbe(probe)) this.add(read, ALL_BITS);
    }
    if (unless) this.addSkip(unless);
    return true;
  }

  private addInputs({ mnemonic, operand }: MachineInstruction, slot: number, demand: Demand): void {
    const { a, c, z, m } = demand;
    const result = z ? ALL_BITS : a;
    switch (mnemonic) {
      case "MVMA":
        return this.add(slot, a);
      case "MVAM":
        return this.add(A, m);
      case "CHNO":
        return this.add(A, ALL_BITS);
      case "RBCH":
        return this.add(CHNM, ALL_BITS);
      case "ANDL":
        return this.add(A, result & (literalValue(operand) ?? ALL_BITS));
      case "ORL":
        return this.add(A, result & ~(literalValue(operand) ?? 0));
      case "XORL":
      case "ANDM":
      case "ORM":
      case "XORM":
        this.add(slot, result);
        return this.add(A, result);
      case "INCM":
      case "DECM":
        return this.add(slot, c || z ? ALL_BITS : upTo(m));
      case "ADDM":
      case "SUBM":
      case "ADDL":
      case "SUBL":
      case "INCA":
      case "DECA":
        this.add(slot, c ? ALL_BITS : upTo(result));
        if (operand) this.add(C, ALL_BITS);
        return this.add(A, c ? ALL_BITS : upTo(result));
      case "RRC":
        this.add(C, result & 8 ? ALL_BITS : 0);
        return this.add(A, ((result << 1) & ALL_BITS) | (c ? 1 : 0));
      case "RLC":
        this.add(C, result & 1 ? ALL_BITS : 0);
        return this.add(A, (result >> 1) | (c ? 8 : 0));
      case "RRA":
        return this.add(A, ((a << 1) | (a >> 3)) & ALL_BITS);
      case "RLA":
        return this.add(A, ((a >> 1) | (a << 3)) & ALL_BITS);
    }
  }
}

/** The bits of a sum depend on all those below. */
const upTo = (mask: number): number => mask | (mask >> 1) | (mask >> 2) | (mask >> 3);

export function isRemovable({ mnemonic, through }: MachineInstruction): boolean {
  return EFFECTS[mnemonic].isPure || (mnemonic === "MVTA" && through !== undefined);
}

export function isWanted({ mnemonic }: MachineInstruction, { a, c, z, m }: Demand): boolean {
  const { writes, writesOperand } = EFFECTS[mnemonic];
  const live = (a ? 1 << A : 0) | (c ? 1 << C : 0) | (z ? 1 << Z : 0) | (m ? 1 << CHNM : 0);
  return (writes & live) !== 0 || (writesOperand && m !== 0);
}

export class Liveness {
  private readonly entries = new Map<MachineBlock, LiveList>();
  private readonly set: LiveSet;

  constructor(slots: Slots, loops: Loops) {
    this.set = new LiveSet(slots);
    const { predecessors } = loops;
    const order = loops.order.toReversed();
    const stale = new Set(order);
    const sizes = new Map<MachineBlock, number>();
    while (stale.size > 0)
      for (const block of order) {
        if (!stale.delete(block)) continue;
        const live = this.atExit(block);
        for (let at = block.instructions.length - 1; at >= 0; at--)
          live.stepOver(block.instructions[at]);
        const size = live.size();
        if (size === (sizes.get(block) ?? 0)) continue;
        sizes.set(block, size);
        this.entries.set(block, live.toList());
        for (const from of predecessors.get(block)!) stale.add(from);
      }
  }

  atEntry(block: MachineBlock): LiveList {
    return this.entries.get(block) ?? NONE_LIVE;
  }

  slotsLiveAtEntry(block: MachineBlock): number[] {
    return Array.from(this.atEntry(block), (entry) => entry >> 4);
  }

  isLiveAtEntry(block: MachineBlock, slot: number): boolean {
    return liveBitsIn(this.atEntry(block), slot) !== 0;
  }

  /** The bits of a slot that are live after the block's exit. */
  beyond(block: MachineBlock, slot: number): number {
    return successorsOf(block).reduce(
      (bits, next) => bits | liveBitsIn(this.atEntry(next), slot),
      0,
    );
  }

  /** After the block's last instruction. Every call gives the same set, filled anew. */
  atExit(block: MachineBlock): LiveSet {
    this.set.clear();
    for (const next of successorsOf(block)) this.set.include(this.atEntry(next));
    this.set.stepOverExit(block);
    return this.set;
  }

  /** For each instruction of the block. */
  demands(block: MachineBlock): Demand[] {
    const live = this.atExit(block);
    const demands = Array<Demand>(block.instructions.length);
    for (let at = demands.length - 1; at >= 0; at--) {
      demands[at] = live.demandAfter(block.instructions[at]);
      live.stepOver(block.instructions[at]);
    }
    return demands;
  }
}
