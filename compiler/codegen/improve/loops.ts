// The loops of a machine function, and a guess at how often each block runs.

import { INSTRUCTIONS } from "../../../chip/instructions.ts";
import { postorder } from "../../graphs.ts";
import { predecessorsOf, successorsOf } from "../../machine/effects.ts";
import type { MachineBlock, MachineFunction } from "../../machine/machine.ts";

/** For a loop whose rounds are not known, and the most that any loop counts for. */
const USUAL_ROUNDS = 8;
const MOST_ROUNDS = 32;
/** A cycle saved is lost in a loop that is longer than this, or that calls or sleeps. */
const LONGEST_TIGHT_LOOP = 200;
const CALL_LENGTH = 100;
const HEAVIEST = 1e9;
const RARELY = 1 / 16;

export interface Loop {
  readonly header: MachineBlock;
  /** Those that are not in an inner loop. */
  readonly blocks: MachineBlock[];
  readonly inner: Loop[];
  outer?: Loop;
  /** How many edges leave it and stay in `outer`. */
  exits: number;
  /** In instructions, with those of inner loops. */
  length: number;
}

export class Loops {
  /** Each block before its successors, loops aside. */
  readonly order: MachineBlock[];
  readonly predecessors: Map<MachineBlock, MachineBlock[]>;
  /** Inner loops first. */
  readonly all: Loop[] = [];
  private readonly positions = new Map<MachineBlock, number>();
  private readonly innermost = new Map<MachineBlock, Loop>();
  private readonly entered = new Map<Loop, number>();

  /** Every block must be reachable. It also sets each block's `weight`. */
  constructor(fn: MachineFunction) {
    this.order = postorder([fn.blocks[0]], successorsOf).reverse();
    this.predecessors = predecessorsOf(fn);
    this.order.forEach((block, at) => this.positions.set(block, at));
    for (const block of this.order.toReversed()) this.findLoop(block);
    for (const block of this.order)
      for (const next of successorsOf(block)) {
        const left = this.leftBy(block, next);
        if (left && next.exit.kind !== "fault") left.exits++;
      }
    for (const block of this.order) this.weigh(block);
  }

  goesBack(from: MachineBlock, to: MachineBlock): boolean {
    return this.positions.get(from)! >= this.positions.get(to)!;
  }

  of(block: MachineBlock): Loop | undefined {
    return this.innermost.get(block);
  }

  isHeader(block: MachineBlock): boolean {
    return this.of(block)?.header === block;
  }

  contains(loop: Loop, block: MachineBlock): boolean {
    let around = this.of(block);
    while (around && around !== loop) around = around.outer;
    return around === loop;
  }

  private findLoop(header: MachineBlock): void {
    const pending = this.predecessors.get(header)!.filter((from) => this.goesBack(from, header));
    if (pending.length === 0) return;
    const loop: Loop = { header, blocks: [header], inner: [], exits: 0, length: 0 };
    this.all.push(loop);
    this.innermost.set(header, loop);
    for (let block; (block = pending.pop());) {
      // A loop that is also entered in the middle leads back to blocks that are not part of it.
      if (!this.goesBack(block, header)) continue;
      let top = this.of(block);
      while (top?.outer) top = top.outer;
      if (top === loop) continue;
      if (top) {
        top.outer = loop;
        loop.inner.push(top);
      } else {
        this.innermost.set(block, loop);
        loop.blocks.push(block);
      }
      for (const from of this.predecessors.get(top?.header ?? block)!) pending.push(from);
    }
    for (const inner of loop.inner) loop.length += inner.length;
    for (const { mnemonic } of loop.blocks.flatMap((block) => block.instructions))
      loop.length += INSTRUCTIONS[mnemonic].flow === "next" ? 1 : CALL_LENGTH;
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
      if (loop.length < LONGEST_TIGHT_LOOP)
        weight *= Math.min(block.maxRounds ?? USUAL_ROUNDS, MOST_ROUNDS);
    }
    block.weight = Math.min(weight, HEAVIEST);
  }

  edgeWeight(from: MachineBlock, to: MachineBlock): number {
    const successors = successorsOf(from);
    if (successors.length === 1) return from.weight;
    if (to.exit.kind === "fault") return 0;
    const left = this.leftBy(from, to);
    if (left) return (this.entered.get(left) ?? 1) / Math.max(1, left.exits);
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
