// Arithmetic on whole numbers: exact, with a range for each result.

import type { Span } from "../../../lang/source.ts";
import { evaluateBinary, LONGEST_SHIFT } from "../../ir/evaluate.ts";
import type { BinaryOperator } from "../../ir/ir.ts";
import { fits, rangeOfBinary, typeFor, wrapRange } from "../../ir/ranges.ts";
import { reportUnlessConstant } from "../state/constants.ts";
import type { Frame } from "../state/frame.ts";
import {
  constantOf,
  int,
  type IntValue,
  runtimeInt,
  Trait,
  type Value,
  withTraits,
} from "../values/value.ts";
import { WIDE_NUMBER } from "./conversion.ts";
import { checkDivisor, checkShiftCount } from "./traps.ts";

const HIGHEST_POWER = 64n;
/** Constants may be far wider than anything that is stored, but not without end. */
const LARGEST_CONSTANT = 1n << 1024n;

export function checkedBinary(
  frame: Frame,
  op: BinaryOperator,
  a: IntValue,
  b: IntValue,
  span: Span,
): Value {
  if (op === "div" || op === "floorDiv" || op === "mod") checkDivisor(frame, b, span);
  if (op === "shl" || op === "shr") checkShiftCount(frame, b, span);
  if (op === "shl" && b.isLiteral && b.range.min > LONGEST_SHIFT) return refuseHuge(frame, span);
  const result = binary(frame, op, a, b);
  const value = constantOf(result) ?? 0n;
  return value > LARGEST_CONSTANT || -value > LARGEST_CONSTANT ? refuseHuge(frame, span) : result;
}

export function binary(frame: Frame, op: BinaryOperator, a: IntValue, b: IntValue): IntValue {
  const result = compute(frame, op, a, b);
  const inherited = (a.traits ?? 0) | (b.traits ?? 0);
  if (inherited === 0) return result;
  const keepsFraction = op === "add" || op === "sub" || op === "mul" || op === "div";
  // A product that outgrows even the wider type is a hash or the like, which wraps as an `i32`.
  const staysWide = (op !== "mul" && op !== "shl") || fits(result.range, WIDE_NUMBER);
  return withTraits(
    result,
    inherited & ((keepsFraction ? Trait.truncated : 0) | (staysWide ? Trait.wide : 0)),
  );
}

function compute(frame: Frame, op: BinaryOperator, a: IntValue, b: IntValue): IntValue {
  const [x, y] = [a.operand, b.operand];
  if (x.kind === "constant" && y.kind === "constant")
    return int(evaluateBinary(op, x.value, y.value), a.isLiteral && b.isLiteral);
  if (x.kind === "address" && y.kind === "constant" && (op === "add" || op === "sub"))
    return runtimeInt({ ...x, offset: x.offset + Number(op === "add" ? y.value : -y.value) });
  const exact = rangeOfBinary(op, a.range, b.range);
  if (exact.min === exact.max) return int(exact.min);
  const dest = frame.temporary(typeFor(exact));
  frame.emit({ op, dest, a: x, b: y });
  return runtimeInt(dest, wrapRange(exact, dest.type));
}

export function negate(frame: Frame, value: IntValue): IntValue {
  return binary(frame, "sub", int(0, true), value);
}

export function power(frame: Frame, base: IntValue, exponent: IntValue, span: Span): Value {
  const times = constantOf(exponent);
  if (constantOf(base) === 2n)
    return checkedBinary(frame, "shl", int(1, base.isLiteral), exponent, span);
  if (times === undefined || times < 0n)
    return reportUnlessConstant(
      frame,
      exponent,
      "unsupported",
      span,
      "a power needs a constant exponent of 0 or more, or a base of 2: the chip has only whole numbers of fixed width",
      "Multiply in a loop, or look the result up in a table.",
    );
  if (times > HIGHEST_POWER) return refuseHuge(frame, span);
  let result: Value = int(1, exponent.isLiteral);
  for (let done = 0n; done < times && result.kind === "int"; done++)
    result = checkedBinary(frame, "mul", result, base, span);
  return result;
}

export function refuseHuge(frame: Frame, span: Span): Value {
  return frame.error(
    "out-of-range",
    span,
    "this number is far too large for any type",
    "Cast the steps on the way, as in `(a * b) as u32`.",
  );
}
