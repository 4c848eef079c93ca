// The blocks round a loop: one to enter it by, and its test at the bottom.

import type { Block, IrFunction } from "../../ir/ir.ts";
import { replaceSuccessors } from "../../ir/visit.ts";
import { flowGraph } from "../../ir/flow-graph.ts";
import { jump } from "../edit.ts";

/** Gives each loop one block through which it is entered, where work can be done in advance. */
export function addPreheaders(fn: IrFunction): void {
  const preheaders = new Map<Block, Block>();
  for (const head of flowGraph(fn)) {
    if (!head.isLoopHead) continue;
    const entries = head.predecessors.filter((from) => !head.dominates(from));
    if (entries.length === 1 && entries[0].block.terminator.op === "jump") continue;
    const { block } = head;
    const preheader: Block = {
      hint: "before_loop",
      instructions: [],
      terminator: jump(block, block.terminator.origin),
    };
    preheaders.set(block, preheader);
    for (const from of entries)
      replaceSuccessors(from.block.terminator, (next) => (next === block ? preheader : next));
  }
  fn.blocks = fn.blocks.flatMap((block) => [preheaders.get(block) ?? [], block].flat());
}

/** A test at the top costs a jump back on every round. At the bottom it costs one, on the way in. */
export function moveTestsToBottom(fn: IrFunction): void {
  if (fn.blocks.length < 3) return;
  const position = new Map(fn.blocks.map((block, at) => [block, at]));
  const follower = new Map<Block, Block>();
  for (const head of flowGraph(fn)) {
    const { block } = head;
    if (block.terminator.op !== "branch") continue;
    const latches = head.predecessors.filter((from) => head.dominates(from));
    const last = latches
      .map((latch) => latch.block)
      .toSorted((a, b) => position.get(b)! - position.get(a)!)[0];
    if (last?.terminator.op !== "jump" || position.get(last)! < position.get(block)!) continue;
    const isExit = (next: Block): boolean => position.get(next)! > position.get(last)!;
    if (head.successors.some((next) => isExit(next.block))) follower.set(last, block);
  }
  const moved = new Set(follower.values());
  fn.blocks = fn.blocks.flatMap((block) =>
    moved.has(block) ? [] : [block, follower.get(block) ?? []].flat(),
  );
}
