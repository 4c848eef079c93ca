// JavaScript's arithmetic operators, on strings, whole numbers and fractions.

import type { Span } from "../../../lang/source.ts";
import type { ArithmeticOperator } from "../../../lang/syntax/ast.ts";
import type { IntType } from "../../../lang/types.ts";
import type { BinaryOperator } from "../../ir/ir.ts";
import { demandConstant } from "../state/constants.ts";
import type { Frame } from "../state/frame.ts";
import { keepsFractions, type RealOperator, realResult } from "../values/fractions.ts";
import { constantOf, type IntValue, type Value } from "../values/value.ts";
import { checkedBinary, power } from "./arithmetic.ts";
import { isFractional, withInts, wrapTo } from "./conversion.ts";
import {
  finite,
  isConstantNumber,
  ratio,
  ratioArithmetic,
  realOf,
  roundRatio,
  withRatios,
} from "./ratios.ts";
import { concatenate, isTextual } from "./text.ts";
import { followTruncation } from "./truncation.ts";

const OPERATORS: Record<Exclude<ArithmeticOperator, "**">, BinaryOperator> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div",
  "%": "mod",
  "&": "and",
  "|": "or",
  "^": "xor",
  "<<": "shl",
  ">>": "shr",
  ">>>": "shr",
};

export const UNSIGNED: IntType = { kind: "int", name: "u32", bits: 32, signed: false };

/** With `isExact` a quotient is not truncated. */
export function arithmetic(
  frame: Frame,
  operator: ArithmeticOperator,
  left: Value,
  right: Value,
  span: Span,
  isExact: boolean = false,
): Value {
  if (operator === "+" && (isTextual(left) || isTextual(right)))
    return concatenate(frame, [left, right], span);
  const user = `\`${operator}\``;
  const operands = [left, right];
  if (!keepsFractions(operator)) {
    const truncated = operands.map((value) => truncate(frame, value, span, user));
    return withInts(frame, truncated, span, user, (a, b) => bitwise(frame, operator, a, b, span));
  }
  const hasUntruncated = operands.some((value) => value.kind === "int" && value.untruncated);
  const isNegativePower = operator === "**" && (constantOf(right) ?? 0n) < 0n;
  const isReal = isExact && (operator === "/" || hasUntruncated);
  if (isReal || operands.some(isFractional) || (isNegativePower && isConstantNumber(left)))
    return realArithmetic(frame, operator, left, right, span);
  return withInts(frame, operands, span, user, (a, b) => {
    const result =
      operator === "**"
        ? power(frame, a, b, span)
        : checkedBinary(frame, OPERATORS[operator], a, b, span);
    if (result.kind !== "int" || frame.isLibrary) return result;
    return followTruncation(frame, operator, a, b, result, span);
  });
}

function truncate(frame: Frame, value: Value, span: Span, user: string): Value {
  if (!isFractional(value)) return value;
  return withRatios(frame, [value], span, user, (each) => roundRatio(frame, "trunc", each));
}

function bitwise(
  frame: Frame,
  operator: Exclude<ArithmeticOperator, RealOperator>,
  a: IntValue,
  b: IntValue,
  span: Span,
): Value {
  if (operator !== ">>>" || a.range.min >= 0n)
    return checkedBinary(frame, OPERATORS[operator], a, b, span);
  if (a.memberOf) return checkedBinary(frame, "shr", wrapTo(frame, a, UNSIGNED), b, span);
  return frame.error(
    "type-mismatch",
    span,
    "`>>>` needs a left side that cannot be negative",
    "Write `>>`, or cast the left side to an unsigned type, as in `(x as u32) >>> 4`.",
  );
}

function realArithmetic(
  frame: Frame,
  operator: RealOperator,
  left: Value,
  right: Value,
  span: Span,
): Value {
  const user = `\`${operator}\``;
  // A double would lose the low bits of a larger whole number.
  const isSafe = (value: Value): boolean =>
    Math.abs(realOf(frame, value)!) <= Number.MAX_SAFE_INTEGER;
  const isByZero = (operator === "/" || operator === "%") && realOf(frame, right) === 0;
  const areConstants = isConstantNumber(left) && isConstantNumber(right);
  if (areConstants && !isByZero && (operator === "**" || (isSafe(left) && isSafe(right)))) {
    const result = realResult(operator, realOf(frame, left)!, realOf(frame, right)!);
    const isLiteral = [left, right].every((value) => value.kind !== "int" || value.isLiteral);
    return finite(frame, result, span, isLiteral);
  }
  if (operator !== "**")
    return withRatios(frame, [left, right], span, user, (a, b) =>
      ratioArithmetic(frame, operator, a, b, span),
    );
  if (right.kind === "unknown") return right;
  if (right.kind !== "int" || right.untruncated || constantOf(right) === undefined)
    return demandConstant(frame, right, span, "a power with a fraction in it");
  return withRatios(frame, [left], span, user, ({ numerator, denominator }) => {
    const parts = [numerator, denominator].map((part) => power(frame, part, right, span));
    return withInts(frame, parts, span, user, ratio);
  });
}
