// Which of the two windows on RAM, XMD0 and XMD1, serves each access to an array.
//
// A window that keeps its row through a loop is aimed once, before it, and an index that has a
// window to itself comes to live in RPT.

import type { Instruction, IrFunction, Operand, RamArray } from "../../ir/ir.ts";
import { successorsOf } from "../../ir/visit.ts";
import type { ArrayLayout } from "./array-layout.ts";
import { POINTERS, type Pointers } from "./arrays.ts";

/** Every choice is tried for a loop with at most this many accesses to planes. */
const MOST_ACCESSES = 10;
const SETTING_COST = 2;

/** To one plane. */
interface Access {
  readonly step: Instruction;
  readonly index: Operand;
  readonly plane: object;
}

export class PointerChoice {
  private readonly chosen = new Map<Instruction, number[]>();
  private readonly homes = new Map<Operand, number>();

  constructor(fn: IrFunction, arrays: ReadonlyMap<RamArray, ArrayLayout>) {
    if (arrays.size === 0) return;
    for (const steps of loopsOf(fn)) {
      const accesses = steps.flatMap((step) => accessesOf(step, arrays));
      if (accesses.length <= MOST_ACCESSES && !steps.some(usesAllOfRpt)) this.choose(accesses);
    }
  }

  for(step: Instruction): Pointers {
    return (this.chosen.get(step) ?? [0]).map((pointer) => POINTERS[pointer]);
  }

  private choose(accesses: readonly Access[]): void {
    let best = 0;
    for (
      let choice = 1, least = this.costOf(accesses, 0);
      choice < 2 ** accesses.length;
      choice++
    ) {
      const cost = this.costOf(accesses, choice);
      if (cost < least) [best, least] = [choice, cost];
    }
    accesses.forEach(({ step, index }, at) => {
      const pointer = (best >> at) & 1;
      this.chosen.set(step, [...(this.chosen.get(step) ?? []), pointer]);
      if (!this.homes.has(index)) this.homes.set(index, pointer);
    });
  }

  /** The cycles that aiming takes in one round. `choice` has a bit for each access. */
  private costOf(accesses: readonly Access[], choice: number): number {
    let cost = 0;
    const homes = new Map<Operand, number>();
    for (const pointer of [0, 1]) {
      const own = accesses.filter((_, at) => ((choice >> at) & 1) === pointer);
      // Setting the row before the loop is not quite free.
      if (own.length > 0) cost += SETTING_COST / 4;
      own.forEach(({ index, plane }, at) => {
        const before = own.at(at - 1)!;
        const home = this.homes.get(index) ?? homes.get(index) ?? pointer;
        homes.set(index, home);
        if (before.plane !== plane) cost += SETTING_COST;
        if (before.index !== index || (at === 0 && home !== pointer)) cost += SETTING_COST;
      });
    }
    return cost;
  }
}

function accessesOf(step: Instruction, arrays: ReadonlyMap<RamArray, ArrayLayout>): Access[] {
  if (step.op !== "load" && step.op !== "store") return [];
  const { array, index } = step;
  if (array.kind !== "array" || index.kind === "constant") return [];
  const { chunks, alignment } = arrays.get(array)!;
  const planes = chunks[0].planes.slice(0, alignment === "compact" ? 1 : undefined);
  return chunks.length > 1 ? [] : planes.map((plane) => ({ step, index, plane }));
}

function usesAllOfRpt(step: Instruction): boolean {
  return (
    step.op === "call" ||
    step.op === "readRom" ||
    (step.op === "load" && step.array.kind === "table")
  );
}

/** The instructions of each loop that are in no inner loop, inner loops first. */
function loopsOf({ blocks }: IrFunction): Instruction[][] {
  // Blocks are in source order, so a loop is a stretch that ends in a jump back.
  const positions = new Map(blocks.map((block, at) => [block, at]));
  const ends = new Map<number, number>();
  blocks.forEach(({ terminator }, at) => {
    for (const next of successorsOf(terminator))
      if (positions.get(next)! <= at) ends.set(positions.get(next)!, at);
  });
  const loops: Instruction[][] = [];
  const open: { end: number; steps: Instruction[] }[] = [];
  blocks.forEach(({ instructions }, at) => {
    if (ends.has(at)) open.push({ end: ends.get(at)!, steps: [] });
    for (const step of instructions) open.at(-1)?.steps.push(step);
    while (open.length > 0 && open.at(-1)!.end <= at) loops.push(open.pop()!.steps);
  });
  return loops;
}
