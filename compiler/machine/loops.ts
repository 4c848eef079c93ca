// The loops of a machine function, nested. A loop is a strongly connected set of blocks, so one that
// is also entered in the middle, as a resumed task's may be, counts too.

import { postorder } from "../graphs.ts";
import { predecessorsOf, successorsOf } from "./effects.ts";
import type { MachineBlock, MachineFunction } from "./machine.ts";

export interface Loop {
  /** Without the edges to it, the loop has no cycle but those of its inner loops. */
  readonly header: MachineBlock;
  /** The blocks that are reached from outside, `header` first. They may be in inner loops. */
  entries: MachineBlock[];
  /** Those that are not in an inner loop. */
  readonly blocks: MachineBlock[];
  readonly inner: Loop[];
  outer?: Loop;
}

export class LoopNest {
  /** Each block before its successors, loops aside. */
  readonly order: MachineBlock[];
  readonly predecessors: Map<MachineBlock, MachineBlock[]>;
  /** Inner loops first. */
  readonly all: Loop[] = [];
  private readonly positions = new Map<MachineBlock, number>();
  private readonly innermost = new Map<MachineBlock, Loop>();

  /** Every block must be reachable. */
  constructor(fn: MachineFunction) {
    this.order = postorder([fn.blocks[0]], successorsOf).reverse();
    this.predecessors = predecessorsOf(fn);
    this.order.forEach((block, at) => this.positions.set(block, at));
    for (const block of this.order.toReversed()) this.findLoop(block);
  }

  goesBack(from: MachineBlock, to: MachineBlock): boolean {
    return this.positions.get(from)! >= this.positions.get(to)!;
  }

  /** The innermost loop that the block is in. */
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

  /** Walks backwards from the edges that return to `header`, taking each inner loop as one. */
  private findLoop(header: MachineBlock): void {
    const pending = this.predecessors.get(header)!.filter((from) => this.goesBack(from, header));
    if (pending.length === 0) return;
    const loop: Loop = { header, entries: [], blocks: [header], inner: [] };
    const entries = new Set([header]);
    this.all.push(loop);
    this.innermost.set(header, loop);
    for (let block; (block = pending.pop());) {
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
      for (const entry of top?.entries ?? [block])
        for (const from of this.predecessors.get(entry)!) {
          // What comes before the header is outside the loop.
          if (this.goesBack(from, header)) pending.push(from);
          else entries.add(entry);
        }
    }
    loop.entries = [...entries];
  }
}
