// Numbers that need not be whole. Constants are JavaScript's own; a run-time one is a numerator and
// a denominator, so that rounding it takes one division.

import type { Span } from "../../../lang/source.ts";
import type { Type } from "../../../lang/types.ts";
import { constant } from "../../ir/visit.ts";
import type { Frame } from "../state/frame.ts";
import { greatestCommonDivisor, simplestRatio } from "../values/fractions.ts";
import {
  constantOf,
  int,
  type IntValue,
  numeric,
  type Ratio,
  Trait,
  type Value,
  withTraits,
} from "../values/value.ts";
import { binary, negate } from "./arithmetic.ts";
import { isFractional, requireInt } from "./conversion.ts";
import { choose, type Test } from "./select.ts";
import { lookUp } from "./tables.ts";
import { checkDefined, checkDivisor } from "./traps.ts";

/** As the type that is expected of an expression: its quotients are not truncated. */
export const EXACT: Type = { kind: "unknown" };

export type Rounding = "floor" | "ceil" | "round" | "trunc";

/** A constant's value in JavaScript. */
export function realOf({ walk }: Frame, value: Value): number | undefined {
  if (value.kind === "fraction") return value.value;
  if (value.kind !== "int" || value.operand.kind !== "constant") return undefined;
  for (const span of value.untruncated?.scaledAt ?? []) walk.scaledExactly.add(span);
  return value.untruncated?.value ?? Number(value.operand.value);
}

export function isConstantNumber(value: Value): boolean {
  return value.kind === "fraction" || (value.kind === "int" && value.operand.kind === "constant");
}

/** The result of a calculation on constants, or an error if that is no number. */
export function finite(frame: Frame, value: number, span: Span, isLiteral: boolean): Value {
  if (Number.isFinite(value)) return numeric(value, isLiteral);
  return frame.error(
    "impossible-operation",
    span,
    `this gives ${value}, which no type holds`,
    "Check what it is given.",
  );
}

/** Calls `use` if all the values are numbers, whole or not. */
export function withRatios(
  frame: Frame,
  values: readonly Value[],
  span: Span,
  user: string,
  use: (...ratios: Ratio[]) => Value,
): Value {
  const ratios = values.map((value) => toRatio(frame, value, span, user));
  return ratios.find((value) => value.kind !== "ratio") ?? use(...(ratios as Ratio[]));
}

function toRatio(frame: Frame, value: Value, span: Span, user: string): Value {
  if (value.kind === "ratio") return value;
  if (value.kind === "choice" && isFractional(value)) {
    const parts = checkDefined(frame, value, "compute with it").map((option) =>
      simplestRatio(realOf(frame, option) ?? 0),
    );
    const common = parts.reduce((all, [, d]) => (all * d) / greatestCommonDivisor(all, d), 1n);
    const numerators = parts.map(([n, d]) => int((n * common) / d));
    return ratio(lookUp(frame, numerators, value.index, "fractions"), int(common));
  }
  if (value.kind === "fraction" || (value.kind === "int" && value.untruncated)) {
    const [numerator, denominator] = simplestRatio(realOf(frame, value)!);
    return ratio(int(numerator), int(denominator));
  }
  const whole = requireInt(frame, value, span, user);
  return whole.kind === "int" ? ratio(whole, int(1)) : whole;
}

export function ratio(numerator: IntValue, denominator: IntValue): Ratio {
  return { kind: "ratio", numerator, denominator };
}

function times(frame: Frame, a: IntValue, b: IntValue): IntValue {
  if (constantOf(a) === 1n) return b;
  return constantOf(b) === 1n ? a : binary(frame, "mul", a, b);
}

/** The two without their common factor, if they are constants. */
function cancelled(a: IntValue, b: IntValue): [IntValue, IntValue] {
  const [x, y] = [constantOf(a), constantOf(b)];
  const factor = x && y ? greatestCommonDivisor(x, y) : 1n;
  return factor === 1n ? [a, b] : [int(x! / factor), int(y! / factor)];
}

/** Both numerators over one denominator. */
function overCommon(frame: Frame, a: Ratio, b: Ratio): [IntValue, IntValue, IntValue] {
  const [ofA, ofB] = cancelled(a.denominator, b.denominator);
  return [
    times(frame, a.numerator, ofB),
    times(frame, b.numerator, ofA),
    times(frame, a.denominator, ofB),
  ];
}

export function ratioArithmetic(
  frame: Frame,
  operator: "+" | "-" | "*" | "/" | "%",
  a: Ratio,
  b: Ratio,
  span: Span,
): Value {
  if (operator === "/" || operator === "%") checkDivisor(frame, b.numerator, span);
  if (operator === "*" || operator === "/") {
    const by = operator === "*" ? b : ratio(b.denominator, b.numerator);
    const [n1, d2] = cancelled(a.numerator, by.denominator);
    const [n2, d1] = cancelled(by.numerator, a.denominator);
    return simplified(times(frame, n1, n2), times(frame, d1, d2));
  }
  const [x, y, denominator] = overCommon(frame, a, b);
  const op = operator === "+" ? "add" : operator === "-" ? "sub" : "mod";
  return simplified(binary(frame, op, x, y), denominator);
}

function simplified(numerator: IntValue, denominator: IntValue): Value {
  return constantOf(denominator) === 1n ? numerator : ratio(numerator, denominator);
}

/** Two whole numbers that compare as the ratios do. */
export function comparable(frame: Frame, a: Ratio, b: Ratio): [IntValue, IntValue] {
  const [x, y, denominator] = overCommon(frame, a, b);
  if (denominator.range.min >= 0n) return [x, y];
  const isNegative: Test = { kind: "test", test: "lt", a: denominator.operand, b: constant(0) };
  const difference = choose(
    frame,
    denominator.range.max < 0n || isNegative,
    () => binary(frame, "sub", y, x),
    () => binary(frame, "sub", x, y),
  );
  return [difference as IntValue, int(0)];
}

export function roundRatio(frame: Frame, how: Rounding, value: Ratio): IntValue {
  const { numerator: n, denominator: d } = value;
  const rounded = (): IntValue => {
    if (constantOf(d) === 1n) return n;
    if (how === "floor" || how === "trunc")
      return binary(frame, how === "floor" ? "floorDiv" : "div", n, d);
    const divisor = constantOf(d);
    if (how === "round" && divisor !== undefined && divisor > 0n)
      return binary(frame, "floorDiv", binary(frame, "add", n, int(divisor / 2n)), d);
    const twice = (part: IntValue): IntValue => binary(frame, "mul", part, int(2));
    if (how === "round")
      return binary(frame, "floorDiv", binary(frame, "add", twice(n), d), twice(d));
    if (n.range.min >= 0n && d.range.min > 0n)
      return binary(frame, "div", binary(frame, "add", n, binary(frame, "sub", d, int(1))), d);
    return negate(frame, binary(frame, "floorDiv", negate(frame, n), d));
  };
  const whole = rounded();
  return withTraits(whole, (whole.traits ?? 0) & Trait.wide);
}
