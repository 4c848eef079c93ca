// Which of the two windows on RAM, XMD0 and XMD1, serves each access to an array.

import type { Instruction, IrFunction, RamArray } from "../../ir/ir.ts";
import type { ArrayLayout } from "./array-layout.ts";
import { POINTERS, type Pointers } from "./arrays.ts";

export class PointerChoice {
  constructor(_fn: IrFunction, _arrays: ReadonlyMap<RamArray, ArrayLayout>) {}

  for(_step: Instruction): Pointers {
    return POINTERS.slice(0, 1);
  }
}
