// Unary and binary operators and casts, as the source spells them.

import type { Span } from "../../../lang/source.ts";
import type {
  ArithmeticOperator,
  Binary,
  Cast,
  InstanceOf,
  Unary,
} from "../../../lang/syntax/ast.ts";
import { NUMBER, type Type } from "../../../lang/types.ts";
import { fits } from "../../ir/ranges.ts";
import { binary } from "../emit/arithmetic.ts";
import { noteTestForUndefined, testOptions } from "../emit/comparisons.ts";
import { asNamedType, intTypeOf, isFractional, requireInt, wrapTo } from "../emit/conversion.ts";
import { isAlwaysPresent } from "../emit/kinds.ts";
import { arithmetic, UNSIGNED } from "../emit/operators.ts";
import { EXACT, finite } from "../emit/ratios.ts";
import { refuseFraction } from "../emit/refusals.ts";
import { dispatch, ifPresent, negated, valueOfTest } from "../emit/select.ts";
import { assumePresent } from "../emit/traps.ts";
import { isChosenString } from "../state/constants.ts";
import type { Frame } from "../state/frame.ts";
import type { Use } from "../state/instance.ts";
import { isInstanceOf } from "../values/entities.ts";
import { keepsFractions } from "../values/fractions.ts";
import {
  describe,
  int,
  type IntValue,
  NOTHING,
  possibilitiesOf,
  runtimeInt,
  string,
  Trait,
  type Value,
  withTraits,
} from "../values/value.ts";
import { comparison, isComparison, testOf } from "./conditions.ts";

const TYPE_NAMES: Partial<Record<Value["kind"], string>> = {
  int: "number",
  fraction: "number",
  ratio: "number",
  bool: "boolean",
  nothing: "undefined",
  closure: "function",
  string: "string",
  text: "string",
};

export function unary(frame: Frame, node: Unary, expected: Type | undefined): Value {
  const { operator, operand, span } = node;
  if (operator === "void") {
    frame.evaluate(operand, undefined, "discard");
    return NOTHING;
  }
  if (operator === "!") return valueOfTest(frame, negated(testOf(frame, operand)));
  const isExact = expected === EXACT && operator !== "~";
  const value = frame.evaluate(operand, isExact ? EXACT : undefined);
  if (value.kind === "unknown") return value;
  if (operator === "typeof") return string(TYPE_NAMES[possibilitiesOf(value)[0].kind] ?? "object");
  if (operator === "+") return toNumber(frame, value, span, "`+`");
  const number = isFractional(value) ? value : requireInt(frame, value, span, `\`${operator}\``);
  if (operator === "-") return arithmetic(frame, "-", int(0, true), number, span, isExact);
  const whole = isFractional(number) ? arithmetic(frame, "|", number, int(0), span) : number;
  if (whole.kind !== "int") return whole;
  return withTraits(binary(frame, "sub", int(-1, true), whole), (whole.traits ?? 0) & Trait.wide);
}

/** `+value` and `Number(value)`. */
export function toNumber(frame: Frame, value: Value, span: Span, user: string): Value {
  if (value.kind === "bool") return runtimeInt(value.operand);
  if (value.kind === "string") return finite(frame, Number(value.value), span, false);
  if (isChosenString(value))
    return dispatch(frame, value, (each) => toNumber(frame, each, span, user));
  return isFractional(value) ? value : requireInt(frame, value, span, user);
}

export function binaryExpression(frame: Frame, node: Binary, expected: Type | undefined): Value {
  if (isComparison(node)) return valueOfTest(frame, comparison(frame, node));
  const { span, left: leftNode, right: rightNode } = node as Binary;
  const operator = (node as Binary).operator as ArithmeticOperator;
  const isExact = expected === EXACT && keepsFractions(operator);
  const inner = isExact ? EXACT : undefined;
  const [left, right] = [frame.evaluate(leftNode, inner), frame.evaluate(rightNode, inner)];
  const result = arithmetic(frame, operator, left, right, span, isExact);
  if (frame.isLibrary || left.kind !== "int" || result.kind !== "int") return result;
  return checkWrappingIdiom(frame, node, left, result, expected);
}

/** `x | 0`, `x >>> 0` and `(x << 24) >> 24` rely on JavaScript's 32 bits. Here arithmetic is exact. */
function checkWrappingIdiom(
  frame: Frame,
  { operator, left: leftNode, right, span }: Binary,
  left: IntValue,
  result: IntValue,
  expected: Type | undefined,
): Value {
  if (right.kind !== "Integer" || !["|", ">>", ">>>"].includes(operator)) return result;
  const type = operator === ">>>" ? UNSIGNED : NUMBER;
  const inner = leftNode.kind === "Binary" ? leftNode : undefined;
  if (fits(left.range, type) || inner?.operator === "/") return result;
  // A store keeps no more than 32 bits, so there the wrap changes nothing but shows what is meant.
  if (right.value === 0n && expected?.kind === "int")
    return asNamedType(wrapTo(frame, result, type), type);
  const shiftedBy = inner?.operator === "<<" && inner.right.kind === "Integer" && inner.right.value;
  const shiftsBack = operator !== "|" && shiftedBy && right.value >= shiftedBy;
  if (right.value !== 0n && !shiftsBack) return result;
  const bits = shiftsBack ? 32n - shiftedBy : 32n;
  const cast = `${operator === ">>>" ? "u" : "i"}${bits > 0n && bits % 4n === 0n ? bits : 32n}`;
  frame.warn(
    "no-wrap",
    span,
    "in JavaScript this wraps to 32 bits, but arithmetic on the NY6 is exact, so here it does not",
    `To keep the low bits, write a cast: \`x as ${cast}\`.`,
  );
  return result;
}

export function cast(frame: Frame, node: Cast, expected: Type | undefined, use: Use): Value {
  const type = frame.scope.resolve(node.annotation?.type);
  const value = frame.evaluate(node.expression, type ?? expected, use);
  if (value.kind === "array" && !node.annotation) value.isReadonly = true;
  for (const option of type ? possibilitiesOf(value) : [])
    if (option.kind === "object") option.seenAs.add(type!);
  const intType = intTypeOf(frame, type);
  if (!intType) return value;
  if (isFractional(value))
    return intType === NUMBER ? value : refuseFraction(frame, value, node.span);
  const wrapped = (scalar: Value): Value => {
    // `flag as unknown as number` is how TypeScript lets a boolean be counted.
    const number = scalar.kind === "bool" ? runtimeInt(scalar.operand) : scalar;
    if (number.kind !== "int") return number;
    const whole = asNamedType(wrapTo(frame, number, intType), intType);
    return { ...whole, castTo: type, declared: undefined };
  };
  if (value.kind === "maybe" && !isAlwaysPresent(node.annotation!))
    return ifPresent(frame, value, wrapped);
  return wrapped(assumePresent(frame, value));
}

export function instanceOf(frame: Frame, node: InstanceOf): Value {
  const value = frame.evaluate(node.value);
  const of = frame.evaluate(node.class);
  if (value.kind === "unknown" || of.kind === "unknown")
    return value.kind === "unknown" ? value : of;
  const test = (wanted: Value): Value => {
    const isArray = wanted.kind === "native" && wanted.name === "Array";
    if (wanted.kind !== "class" && !isArray) {
      const message = `\`instanceof\` needs a class, not ${describe(wanted)}`;
      return frame.error("type-mismatch", node.class.span, message, "Name a class of your own.");
    }
    const holds = (option: Value): boolean =>
      isArray
        ? option.kind === "array" && !option.isTyped
        : option.kind === "object" && isInstanceOf(option.class, (each) => each === wanted);
    noteTestForUndefined(frame, value);
    frame.walk.comparisons.push([wanted, wanted]);
    return valueOfTest(
      frame,
      value.kind === "choice" ? testOptions(frame, value, holds) : holds(value),
    );
  };
  return of.kind === "choice" ? dispatch(frame, of, test) : test(of);
}
