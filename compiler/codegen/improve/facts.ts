// What is known on entry to each block: which bits are constant, and which are equal or opposite.

import { C, CHNM, CPU_REGISTERS, RPT0, successorsOf, Z } from "../../machine/effects.ts";
import type { MachineBlock } from "../../machine/machine.ts";
import { type Bit, CONSTANTS } from "./bits.ts";
import { ALL_BITS, liveBitsIn, type LiveList, type Liveness } from "./liveness.ts";
import type { Loops } from "./loops.ts";
import type { Slots } from "./slots.ts";
import { State } from "./state.ts";

/** Slots in rising order, with four bits each. Unknown bits are named in order of appearance. */
export interface Knowledge {
  readonly slots: readonly number[];
  readonly bits: readonly Bit[];
}

const NOTHING: Knowledge = { slots: [], bits: [] };
const ZERO_AT_RESET = [CHNM, RPT0, RPT0 + 1, RPT0 + 2, RPT0 + 3, RPT0 + 4, RPT0 + 5];
const AT_RESET: Knowledge = {
  slots: ZERO_AT_RESET,
  bits: ZERO_AT_RESET.flatMap(() => CONSTANTS[0]),
};

export class Facts {
  private readonly state: State;
  private readonly entries = new Map<MachineBlock, Knowledge>();
  private readonly exits = new Map<MachineBlock, (Knowledge | undefined)[]>();

  constructor(slots: Slots, liveness: Liveness, { order }: Loops) {
    const { fn } = slots;
    this.state = new State(slots);
    this.entries.set(order[0], fn.kind === "reset" ? AT_RESET : NOTHING);
    const stale = new Set([order[0]]);
    while (stale.size > 0)
      for (const block of order) {
        if (!stale.delete(block)) continue;
        const successors = successorsOf(block);
        if (successors.length === 0) continue;
        const state = this.enter(block);
        for (const instruction of block.instructions) state.execute(instruction);
        const skips = block.exit.kind === "branch" ? state.conditionOf(block.exit.skip) : undefined;
        const exits = successors.map((next, edge) => {
          const taken = skips === undefined ? 1 : skips ^ edge;
          if (taken === 0) return undefined;
          const known = capture(state, liveness.atEntry(next), state.algebra.consequences(taken));
          const before = this.entries.get(next);
          const after = before ? meet(before, known) : known;
          if (!before || !isSame(before, after)) stale.add(next);
          this.entries.set(next, after);
          return known;
        });
        this.exits.set(block, exits);
      }
  }

  /** Every call gives the same state, filled anew. With `live`, it knows only those bits. */
  enter(block: MachineBlock, live?: LiveList): State {
    return this.restore(this.entries.get(block) ?? NOTHING, live);
  }

  /** On the way to a successor, by its position; undefined if that way is never taken. */
  follow(block: MachineBlock, edge: number): State | undefined {
    const known = this.exits.get(block)?.[edge];
    return known && this.restore(known);
  }

  private restore({ slots, bits }: Knowledge, live?: LiveList): State {
    const { state } = this;
    state.reset(2 * bits.length + 2);
    slots.forEach((slot, index) => {
      const mask = live ? liveBitsIn(live, slot) : ALL_BITS;
      if (mask === 0) return;
      const value = bits.slice(4 * index, 4 * index + 4);
      for (let at = 0; at < 4; at++) if (!((mask >> at) & 1)) value[at] = state.algebra.fresh();
      state.set(slot, value);
    });
    return state;
  }
}

/** `ones` are bits that are known to be 1 on this edge. */
function capture(state: State, live: LiveList, ones: readonly Bit[]): Knowledge {
  const slots: number[] = [];
  const bits: Bit[] = [];
  // A dead register is still followed, since a later instruction may set it to the same again.
  for (const slot of state.values.keys())
    if (slot < CPU_REGISTERS ? slot !== Z : liveBitsIn(live, slot) !== 0) slots.push(slot);
  for (const slot of slots.sort((a, b) => a - b)) {
    const value = state.values.get(slot)!;
    for (let at = 0; at < 4; at++) {
      const bit = slot === C && at > 0 ? 0 : value[at];
      bits.push(ones.includes(bit) ? 1 : ones.includes(bit ^ 1) ? 0 : bit);
    }
  }
  return canonical(slots, bits);
}

/** Two bits are equal after a join only if they are on both ways in. */
function meet(a: Knowledge, b: Knowledge): Knowledge {
  const slots: number[] = [];
  const bits: Bit[] = [];
  const pairs = new Map<number, Bit>();
  for (let i = 0, j = 0; i < a.slots.length && j < b.slots.length;) {
    const order = a.slots[i] - b.slots[j];
    if (order === 0) slots.push(a.slots[i]);
    for (let at = 0; order === 0 && at < 4; at++) {
      const x = a.bits[4 * i + at];
      const y = b.bits[4 * j + at];
      if (x === y && x < 2) {
        bits.push(x);
        continue;
      }
      const sign = x & 1;
      const key = (x ^ sign) * 2 ** 24 + (y ^ sign);
      if (!pairs.has(key)) pairs.set(key, 2 * pairs.size + 2);
      bits.push(pairs.get(key)! ^ sign);
    }
    if (order <= 0) i++;
    if (order >= 0) j++;
  }
  return canonical(slots, bits);
}

/** Leaves out the slots of which nothing is known, and names the unknown bits in order. */
function canonical(allSlots: readonly number[], allBits: readonly Bit[]): Knowledge {
  const uses = new Map<Bit, number>();
  for (const bit of allBits) if (bit > 1) uses.set(bit | 1, (uses.get(bit | 1) ?? 0) + 1);
  const isTelling = (bit: Bit): boolean => bit < 2 || uses.get(bit | 1)! > 1;
  const names = new Map<Bit, Bit>();
  const slots: number[] = [];
  const bits: Bit[] = [];
  allSlots.forEach((slot, index) => {
    let tells = false;
    for (let at = slot === C ? 0 : 3; at >= 0; at--) tells ||= isTelling(allBits[4 * index + at]);
    if (!tells) return;
    slots.push(slot);
    for (let at = 0; at < 4; at++) {
      const bit = allBits[4 * index + at];
      if (bit > 1 && !names.has(bit & ~1)) names.set(bit & ~1, (2 * names.size + 2) ^ (bit & 1));
      bits.push(bit > 1 ? names.get(bit & ~1)! ^ (bit & 1) : bit);
    }
  });
  return { slots, bits };
}

function isSame(a: Knowledge, b: Knowledge): boolean {
  return a.slots.length === b.slots.length && a.bits.every((bit, at) => bit === b.bits[at]);
}
