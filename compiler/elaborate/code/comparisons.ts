// Comparing values, and whether one counts as true.

import type { Span } from "../../../lang/source.ts";
import type { Binary, ComparisonOperator } from "../../../lang/syntax/ast.ts";
import { evaluateComparison, SWAPPED } from "../../ir/evaluate.ts";
import type { Comparison, Operand } from "../../ir/ir.ts";
import { decideComparison, rangeOfOperand, rangeOfType } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import type { Frame } from "../state/frame.ts";
import { helpForKind, refuseFraction, refuseText } from "../values/conversion.ts";
import { assumePresent, ifPresent } from "../values/maybe.ts";
import { dispatch, select } from "../values/select.ts";
import {
  bool,
  type Choice,
  describe,
  FALSE,
  type IntValue,
  INVALID,
  isSameConstant,
  isScalar,
  isStatic,
  type Maybe,
  NOTHING,
  type Static,
  type UnknownValue,
  type Value,
} from "../values/value.ts";
import { valueOfTest } from "./conditions.ts";
import { evaluate } from "./expressions.ts";

/** A truth that is known, or the comparison that will decide it at run time. */
export type Test =
  boolean | UnknownValue | { kind: "test"; test: Comparison; a: Operand; b: Operand };

const COMPARISONS: Record<ComparisonOperator, Comparison> = {
  "==": "eq",
  "!=": "ne",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
};

export function isComparison(node: Binary): boolean {
  return node.operator in COMPARISONS;
}

export function truthOf(frame: Frame, value: Value, span: Span): Test {
  if (isScalar(value)) return compareScalars("ne", value, FALSE);
  if (value.kind === "unknown") return value;
  if (value.kind === "text") return true;
  if (value.kind === "maybe")
    return testIfPresent(frame, value, (present) => truthOf(frame, present, span), false);
  if (value.kind === "choice") return testOptions(frame, value, isTruthy);
  if (value.kind === "mixed" || value.kind === "promise") {
    frame.error(
      "type-mismatch",
      span,
      `${describe(value)} cannot be tested`,
      helpForKind(value, ""),
    );
    return INVALID;
  }
  return isTruthy(value);
}

function testIfPresent(
  frame: Frame,
  value: Maybe,
  test: (present: Value) => Test,
  otherwise: Test,
): Test {
  const outcome = ifPresent(
    frame,
    value,
    (present) => valueOfTest(frame, test(present)),
    () => valueOfTest(frame, otherwise),
  );
  return isScalar(outcome) ? compareScalars("ne", outcome, FALSE) : INVALID;
}

function compareOptional(
  frame: Frame,
  test: Comparison,
  left: Maybe,
  right: Value,
  span: Span,
): Test {
  if (test !== "eq" && test !== "ne")
    return compare(frame, test, assumePresent(frame, left), right, span);
  if (right === NOTHING)
    return { kind: "test", test, a: left.present.operand, b: constant(left.absent) };
  const ifAbsent = compare(frame, test, NOTHING, right, span);
  return testIfPresent(
    frame,
    left,
    (present) => compare(frame, test, present, right, span),
    ifAbsent,
  );
}

function isTruthy(value: Static): boolean {
  return value !== NOTHING && !(value.kind === "string" && value.value === "");
}

function testOptions(frame: Frame, choice: Choice, holds: (option: Static) => boolean): Test {
  const outcomes = choice.options.map(holds);
  const count = outcomes.filter(Boolean).length;
  if (count === 0 || count === outcomes.length) return count > 0;
  if (count === 1 || count === outcomes.length - 1) {
    const b = constant(outcomes.indexOf(count === 1));
    return { kind: "test", test: count === 1 ? "eq" : "ne", a: choice.index, b };
  }
  const outcome = select(frame, outcomes.map(bool), choice.index, "outcomes");
  return isScalar(outcome) ? compareScalars("ne", outcome, FALSE) : INVALID;
}

export function comparison(frame: Frame, node: Binary): Test {
  return compareOperands(frame, node, evaluate(frame, node.left), evaluate(frame, node.right));
}

export function compareOperands(frame: Frame, node: Binary, left: Value, right: Value): Test {
  const test = COMPARISONS[node.operator as ComparisonOperator];
  if (left.kind === "int" && right.kind === "int" && !frame.isLibrary)
    warnIfTypeDecides(frame, test, left, right, node.span);
  return compare(frame, test, left, right, node.span);
}

export function compare(
  frame: Frame,
  test: Comparison,
  left: Value,
  right: Value,
  span: Span,
): Test {
  if (left.kind === "unknown") return left;
  if (right.kind === "unknown") return right;
  if (left.kind === "maybe") return compareOptional(frame, test, left, right, span);
  if (right.kind === "maybe") return compareOptional(frame, SWAPPED[test], right, left, span);
  if (left.kind === right.kind && isScalar(left) && isScalar(right))
    return compareScalars(test, left, right);
  const fraction = compareFractions(frame, test, left, right, span);
  if (fraction !== undefined) return fraction;
  if (left.kind === "text" || right.kind === "text") return refuseText(frame, span) as UnknownValue;
  const isEquality = test === "eq" || test === "ne";
  const mayBeEqual =
    isScalar(left) === isScalar(right) ? !isScalar(left) : [left, right].includes(NOTHING);
  if (isEquality && mayBeEqual && left.kind !== "mixed" && right.kind !== "mixed")
    return compareReferences(frame, test === "eq", left, right, span);
  // The library tells an option's forms apart this way.
  if (isEquality && frame.isLibrary) return test === "ne";
  const odd = isScalar(left) ? right : left;
  const help = helpForKind(odd, "Compare numbers with numbers, and other things with `===`.");
  frame.error(
    "type-mismatch",
    span,
    `this compares ${describe(left)} with ${describe(right)}`,
    help,
  );
  return INVALID;
}

function compareScalars(
  test: Comparison,
  left: Value & { operand: Operand },
  right: typeof left,
): Test {
  const [a, b] = [left.operand, right.operand];
  if (a.kind === "constant" && b.kind === "constant")
    return evaluateComparison(test, a.value, b.value);
  const rangeOf = (value: typeof left): IntValue["range"] =>
    value.kind === "int" ? value.range : rangeOfOperand(value.operand);
  return decideComparison(test, rangeOf(left), rangeOf(right)) ?? { kind: "test", test, a, b };
}

/** The library checks a fractional option against its limits. */
function compareFractions(
  frame: Frame,
  test: Comparison,
  left: Value,
  right: Value,
  span: Span,
): Test | undefined {
  const fraction = left.kind === "fraction" ? left : right;
  if (fraction.kind !== "fraction" || [left, right].includes(NOTHING)) return undefined;
  const [a, b] = [left, right].map((value) => {
    if (value.kind === "fraction") return value.value;
    return value.kind === "int" && value.operand.kind === "constant"
      ? Number(value.operand.value)
      : NaN;
  });
  if (!frame.isLibrary) return refuseFraction(frame, fraction.value, span) as UnknownValue;
  return Number.isNaN(a - b) ? undefined : evaluateComparison(test, BigInt(Math.sign(a - b)), 0n);
}

function compareReferences(
  frame: Frame,
  wantsEqual: boolean,
  left: Value,
  right: Value,
  span: Span,
): Test {
  if (left.kind !== "choice")
    return right.kind === "choice"
      ? compareReferences(frame, wantsEqual, right, left, span)
      : isSameConstant(left, right) === wantsEqual;
  if (isStatic(right) || right.kind !== "choice")
    return testOptions(frame, left, (option) => isSameConstant(option, right) === wantsEqual);
  const test = wantsEqual ? "eq" : "ne";
  const isSameList =
    left.options.length === right.options.length &&
    left.options.every((option, at) => isSameConstant(option, right.options[at]));
  if (isSameList) return { kind: "test", test, a: left.index, b: right.index };
  const outcome = dispatch(frame, right, (option) =>
    valueOfTest(frame, compareReferences(frame, wantsEqual, left, option, span)),
  );
  return truthOf(frame, outcome, span);
}

function warnIfTypeDecides(
  frame: Frame,
  test: Comparison,
  left: IntValue,
  right: IntValue,
  span: Span,
): void {
  const [variable, limit] = left.declared ? [left, right] : [right, left];
  if (!variable.declared || !limit.isLiteral) return;
  const whole = rangeOfType(variable.declared);
  const outcome =
    variable === left
      ? decideComparison(test, whole, limit.range)
      : decideComparison(test, limit.range, whole);
  if (outcome === undefined) return;
  frame.warn(
    "constant-condition",
    span,
    `this is always ${outcome}: a \`${variable.declared.name}\` holds ${whole.min} to ${whole.max}`,
    "Give the variable a wider or a signed type, or leave its type out and let the compiler choose.",
  );
}
