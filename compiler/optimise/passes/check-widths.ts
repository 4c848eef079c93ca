// The error for a step that still needs more bits than the chip is asked to compute.

import type { Diagnostics } from "../../../lang/diagnostics.ts";
import { type IrProgram, MAX_BITS, type Origin } from "../../ir/ir.ts";
import { destOf } from "../../ir/visit.ts";
import { forEachStep, type Step } from "../edit.ts";

export function hasWideSteps({ functions }: IrProgram): boolean {
  return functions.some(({ blocks }) => blocks.some((block) => block.instructions.some(isWide)));
}

function isWide(step: Step): boolean {
  return (destOf(step)?.type.bits ?? 0) > MAX_BITS;
}

export function checkWidths(program: IrProgram, diagnostics: Diagnostics): void {
  for (const fn of program.functions)
    forEachStep(fn, (step) => {
      if (!isWide(step)) return;
      diagnostics.error(
        "too-wide",
        inUserCode(step.origin).span,
        `A step of this expression needs more than ${MAX_BITS} bits.`,
        "Arithmetic is exact until a value is stored. Cast a part to the size you mean, " +
          "as in `((a * b) as u32) * c`, or give a shift count a smaller type, as in `1 << (n as u4)`.",
      );
    });
}

function inUserCode(origin: Origin): Origin {
  while (origin.span.file.isLibrary && origin.caller) origin = origin.caller;
  return origin;
}
