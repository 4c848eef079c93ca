// The RAM of the cells that need it, and how the main program shares it with the interrupt routine.

import type { RamArray, Variable } from "../../ir/ir.ts";
import type { Cell } from "../state/cell.ts";
import { ANY_BITS, Fact } from "../state/fact.ts";
import type { Frame } from "../state/frame.ts";
import { type Content, storageTypeOf } from "../values/content.ts";

const MAIN = 1n;
const INTERRUPT = 2n;

export function irTypeOf({ intType }: Cell, content: Content): Variable["type"] {
  if (content.kind !== "int" || !intType) return storageTypeOf(content);
  return { bits: intType.bits, signed: intType.signed };
}

/** What the IR calls the cell in this walk, given the content that `get` returned. */
export function variableOf(cell: Cell, content: Content): Variable {
  const { use, options } = cell;
  if (use.storage?.kind !== "variable")
    use.storage = { kind: "variable", name: options.name, type: irTypeOf(cell, content) };
  return use.storage;
}

export function ramArrayOf(cell: Cell, content: Content, length: number): RamArray {
  const { use, options } = cell;
  if (use.storage?.kind !== "array")
    use.storage = { kind: "array", name: options.name, type: irTypeOf(cell, content), length };
  return use.storage;
}

/** Notes a use, and tells whether the interrupt routine could come between its instructions. */
export function isSharedCell({ walk, thread }: Frame, cell: Cell): boolean {
  if (cell.options.isCompileTime || !walk.world.usesInterrupts.get(walk)) return false;
  cell.threads ??= new Fact(ANY_BITS);
  cell.threads.add(walk, thread === "interrupt" ? INTERRUPT : MAIN);
  return thread === "main" && cell.threads.get(walk) === (MAIN | INTERRUPT);
}

/** At the end of a walk. */
export function isUsedByBothThreads({ threads }: Cell): boolean {
  return threads?.seen === (MAIN | INTERRUPT);
}

/** Runs an access to the cell's RAM, with interrupts blocked if their routine uses it too. */
export function guarded<T>(frame: Frame, cell: Cell, access: () => T): T {
  return isSharedCell(frame, cell) ? frame.atomically(access) : access();
}
