// Code generation, from the word-level IR to machine code without addresses.

import type { Diagnostics } from "../../lang/diagnostics.ts";
import type { IrProgram } from "../ir/ir.ts";
import type { MachineProgram } from "../machine/machine.ts";
import { inlineSingleCalls } from "./inline.ts";
import { lowerProgram, type Target } from "./lower/program.ts";

export function generate(ir: IrProgram, target: Target, diagnostics: Diagnostics): MachineProgram {
  const lowered = lowerProgram(ir, target, diagnostics);
  const { program } = lowered;
  inlineSingleCalls(program, lowered.routines);
  inlineSingleCalls(program, lowered.assembly);
  return program;
}
