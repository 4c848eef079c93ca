// Run-time checks of a debug build. Each is an error instead where the program spells it out.

import type { Span } from "../../../lang/source.ts";
import type { Comparison, Operand, ProbePart } from "../../ir/ir.ts";
import { decideComparison, exactly } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import { type Frame, NotConstant } from "../state/frame.ts";
import { positionsOf } from "../values/content.ts";
import {
  type Choice,
  int,
  type IntValue,
  NOTHING,
  type Static,
  type Value,
} from "../values/value.ts";
import { definedOptions } from "./select.ts";

export interface Fault {
  readonly code: string;
  readonly parts: ProbePart[];
}

/** What follows stays reachable even if the fault is certain, so that it is still checked. */
export function trapIf(frame: Frame, test: Comparison, a: Operand, b: Operand, fault: Fault): void {
  if (frame.isEvaluating) throw new NotConstant();
  if (frame.isRelease) return;
  const [ifTrue, ifFalse] = [frame.builder.block("fault"), frame.builder.block("checked")];
  frame.exit({ op: "branch", test, a, b, ifTrue, ifFalse });
  frame.place(ifTrue);
  frame.exit({ op: "fault", ...fault });
  frame.place(ifFalse);
}

function trapIfPossible(
  frame: Frame,
  test: Comparison,
  a: IntValue,
  b: IntValue,
  fault: Fault,
): void {
  if (decideComparison(test, a.range, b.range) !== false)
    trapIf(frame, test, a.operand, b.operand, fault);
}

function shown(value: IntValue): ProbePart {
  return { value: value.operand, format: "number" };
}

export function checkDivisor(frame: Frame, divisor: IntValue, span: Span): void {
  if (divisor.isLiteral && divisor.range.min === 0n)
    frame.error("impossible-operation", span, "this divides by zero", "Divide by another number.");
  trapIfPossible(frame, "eq", divisor, int(0), {
    code: "divide-by-zero",
    parts: ["division by zero"],
  });
}

export function checkShiftCount(frame: Frame, count: IntValue, span: Span): void {
  if (count.isLiteral && count.range.min < 0n)
    frame.error(
      "impossible-operation",
      span,
      `this shifts by a negative count, ${count.range.min}`,
      "Shift the other way instead.",
    );
  const parts = ["shift by a negative count, ", shown(count)];
  trapIfPossible(frame, "lt", count, int(0), { code: "negative-shift", parts });
}

export function checkIndex(
  frame: Frame,
  index: IntValue,
  length: IntValue,
  name: string,
  span: Span,
): void {
  const isNegative = decideComparison("lt", index.range, exactly(0n));
  if (index.isLiteral && (isNegative || decideComparison("ge", index.range, length.range)))
    frame.error(
      "impossible-operation",
      span,
      `index ${index.range.min} is out of range: ${name} has ${length.range.max} elements`,
      length.range.max > 0n
        ? `Use an index from 0 to ${length.range.max - 1n}.`
        : "Give the array a length, as in `array<u8>(8)`.",
    );
  const fault = (): Fault => ({
    code: "index-out-of-range",
    parts: ["index ", shown(index), ` is out of range: ${name} has `, shown(length), " elements"],
  });
  trapIfPossible(frame, "lt", index, int(0), fault());
  trapIfPossible(frame, "ge", index, length, fault());
}

/** The options, after a check that undefined is not the one chosen. */
export function checkDefined(frame: Frame, choice: Choice, action: string): readonly Static[] {
  const at = positionsOf(choice.options).get(NOTHING);
  const fault = { code: "undefined-value", parts: [`cannot ${action}: the value is undefined`] };
  if (at !== undefined) trapIf(frame, "eq", choice.index, constant(at), fault);
  return definedOptions(choice);
}

/** For where TypeScript has narrowed the type, or been told to with `!`. */
export function assumePresent(frame: Frame, value: Value): Value {
  if (value.kind !== "maybe") return value;
  const fault = { code: "undefined-value", parts: ["cannot compute with undefined"] };
  trapIf(frame, "eq", value.present.operand, constant(value.absent), fault);
  return value.present;
}

export function trap(frame: Frame, fault: Fault): void {
  trapIf(frame, "eq", constant(0), constant(0), fault);
}
