// Which storage may be made more than once in a run.

import type { Block, IrFunction } from "../../ir/ir.ts";
import { successorsOf } from "../../ir/visit.ts";
import { append } from "../../lists-by-key.ts";
import type { Making, Storage } from "../state/events.ts";
import { type Flow, forEachEvent, functionRunBy } from "./flow.ts";

export function repeatedStorage(flow: Flow): Set<Storage> {
  const callers = new Map<IrFunction, [IrFunction, Block][]>();
  const makings: [Making, IrFunction, Block][] = [];
  forEachEvent(flow, (event, fn, block) => {
    const callee = event.kind === "resume" ? undefined : functionRunBy(flow.walk, event);
    if (callee) append(callers, callee, [fn, block]);
    if (event.kind === "make" && !event.isCancelled) makings.push([event, fn, block]);
  });
  const loops = new Map<IrFunction, Set<Block>>();
  const runsAgain = (fn: IrFunction, block: Block): boolean => {
    const sites = callers.get(fn) ?? [];
    if (fn === flow.interrupt || sites.length > 1) return true;
    if (!loops.has(fn)) loops.set(fn, blocksInLoops(fn));
    return loops.get(fn)!.has(block) || (sites.length === 1 && runsAgain(...sites[0]));
  };
  const made = new Set<Storage>();
  const repeated = new Set<Storage>();
  for (const [{ storage, isOverwrite }, fn, block] of makings) {
    if (isOverwrite || made.has(storage) || runsAgain(fn, block)) repeated.add(storage);
    made.add(storage);
  }
  return repeated;
}

/** The builder lays blocks out in source order, so a loop is the stretch that a jump back spans. */
function blocksInLoops({ blocks }: IrFunction): Set<Block> {
  const positions = new Map(blocks.map((block, at) => [block, at]));
  const inLoops = new Set<Block>();
  let head = Infinity;
  for (let at = blocks.length - 1; at >= 0; at--) {
    for (const next of successorsOf(blocks[at].terminator))
      head = Math.min(head, positions.get(next) ?? head);
    if (head <= at) inLoops.add(blocks[at]);
  }
  return inLoops;
}
