// The loops of a machine function, and a guess at how often each block runs.

import { INSTRUCTIONS } from "../../../chip/instructions.ts";
import { successorsOf } from "../../machine/effects.ts";
import { type Loop, LoopNest } from "../../machine/loops.ts";
import type { MachineBlock, MachineFunction } from "../../machine/machine.ts";

/** For a loop whose rounds are not known, and the most that any loop counts for. */
const USUAL_ROUNDS = 8;
const MOST_ROUNDS = 32;
/** A cycle saved is lost in a loop that is longer than this, or that calls or sleeps. */
const LONGEST_TIGHT_LOOP = 200;
const CALL_LENGTH = 100;
const HEAVIEST = 1e9;
const RARELY = 1 / 16;

export class Loops extends LoopNest {
  /** How many edges leave each loop and stay in the one round it. */
  private readonly exits = new Map<Loop, number>();
  /** In instructions, with those of inner loops. */
  private readonly lengths = new Map<Loop, number>();
  private readonly entered = new Map<Loop, number>();

  /** Every block must be reachable. It also sets each block's `weight`. */
  constructor(fn: MachineFunction) {
    super(fn);
    for (const loop of this.all) this.measure(loop);
    for (const block of this.order)
      for (const next of successorsOf(block)) {
        const left = this.leftBy(block, next);
        if (left && next.exit.kind !== "fault")
          this.exits.set(left, (this.exits.get(left) ?? 0) + 1);
      }
    for (const block of this.order) this.weigh(block);
  }

  private measure(loop: Loop): void {
    let length = 0;
    for (const inner of loop.inner) length += this.lengths.get(inner)!;
    for (const { instructions } of loop.blocks)
      for (const { mnemonic } of instructions)
        length += INSTRUCTIONS[mnemonic].flow === "next" ? 1 : CALL_LENGTH;
    this.lengths.set(loop, length);
  }

  /** The outermost loop that this edge leaves. */
  private leftBy(from: MachineBlock, to: MachineBlock): Loop | undefined {
    let left: Loop | undefined;
    for (let loop = this.of(from); loop && !this.contains(loop, to); loop = loop.outer) left = loop;
    return left;
  }

  private weigh(block: MachineBlock): void {
    let weight = block === this.order[0] ? 1 : 0;
    for (const from of new Set(this.predecessors.get(block)))
      if (!this.goesBack(from, block)) weight += this.edgeWeight(from, block);
    if (this.isHeader(block)) {
      const loop = this.of(block)!;
      this.entered.set(loop, weight);
      if (this.lengths.get(loop)! < LONGEST_TIGHT_LOOP)
        weight *= Math.min(block.maxRounds ?? USUAL_ROUNDS, MOST_ROUNDS);
    }
    block.weight = Math.min(weight, HEAVIEST);
  }

  edgeWeight(from: MachineBlock, to: MachineBlock): number {
    const successors = successorsOf(from);
    if (successors.length === 1) return from.weight;
    if (to.exit.kind === "fault") return 0;
    const left = this.leftBy(from, to);
    if (left) return (this.entered.get(left) ?? 1) / (this.exits.get(left) ?? 1);
    if (from.exit.kind !== "branch") return from.weight / successors.length;
    const other = successors[0] === to ? successors[1] : successors[0];
    if (other.exit.kind === "fault" || this.leftBy(from, other)) return from.weight;
    const skips = chanceOfSkip(from);
    return from.weight * (to === from.exit.ifSkips ? skips : 1 - skips);
  }
}

/** A count seldom wraps, and a value is seldom one particular number. */
function chanceOfSkip({ instructions, exit }: MachineBlock): number {
  if (exit.kind !== "branch") return 1;
  const { mnemonic, operand } = exit.skip;
  const last = instructions.at(-1)?.mnemonic;
  if (mnemonic === "SAEL" && operand !== 0) return 4 * RARELY;
  if (last !== "INCM" && last !== "DECM") return 0.5;
  if (mnemonic === "SZNZ" || mnemonic === (last === "INCM" ? "SCNZ" : "SCEZ")) return RARELY;
  return mnemonic.startsWith("SA") ? 0.5 : 1 - RARELY;
}
