// What the types alone say about an instruction's value, with no analysis of the program.

import type { Operation } from "../../ir/ir.ts";
import { fits, type Range, rangeOfBinary, rangeOfOperand, rangeOfType } from "../../ir/ranges.ts";
import { destOf } from "../../ir/visit.ts";

/** Whether storing the instruction's value never changes it. */
export function isExact(step: Operation): boolean {
  const range = exactRange(step);
  return range !== undefined && fits(range, destOf(step)!.type);
}

function exactRange(step: Operation): Range | undefined {
  switch (step.op) {
    case "copy":
      return rangeOfOperand(step.a);
    case "load":
      return rangeOfType(step.array.type);
    case "call":
      return step.callee.result && rangeOfType(step.callee.result);
    case "compare":
    case "taskIsRunning":
      return { min: 0n, max: 1n };
    case "readRegister":
      return { min: 0n, max: 15n };
    default:
      if (!("b" in step)) return undefined;
      return rangeOfBinary(step.op, rangeOfOperand(step.a), rangeOfOperand(step.b));
  }
}
