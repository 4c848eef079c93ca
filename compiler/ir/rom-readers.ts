// What may move the one cursor through which a table is walked.

import type { Exit, IrFunction, Operation } from "./ir.ts";
import type { Usage } from "./usage.ts";
import { calleeOf } from "./visit.ts";

/** The functions that read ROM or might, by themselves or in what they call. */
export function romReaders(usage: Usage): Set<IrFunction> {
  const readers = new Set<IrFunction>();
  const reads = (step: Operation | Exit): boolean => readsRom(step, readers);
  for (const fn of usage.functions.keys())
    if (fn.blocks.some((block) => block.instructions.some(reads) || reads(block.terminator)))
      readers.add(fn);
  return readers;
}

export function readsRom(step: Operation | Exit, readers: ReadonlySet<IrFunction>): boolean {
  if (step.op === "load") return step.array.kind === "table";
  if (step.op === "chip") return ["LDPR", "RBPR", "RDN", "RDNI"].includes(step.mnemonic);
  const callee = calleeOf(step);
  return callee
    ? readers.has(callee)
    : ["readRom", "asm", "seek", "loadNext", "suspend"].includes(step.op);
}
