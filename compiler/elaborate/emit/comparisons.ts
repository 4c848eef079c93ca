// Comparing values, and whether one counts as true.

import type { Span } from "../../../lang/source.ts";
import { evaluateComparison, SWAPPED } from "../../ir/evaluate.ts";
import type { Comparison, Operand } from "../../ir/ir.ts";
import { decideComparison, rangeOfOperand } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import type { Frame } from "../state/frame.ts";
import {
  bool,
  type Choice,
  constantText,
  describe,
  FALSE,
  type IntValue,
  INVALID,
  isSameConstant,
  isScalar,
  isStatic,
  type Maybe,
  NOTHING,
  possibilitiesOf,
  type Static,
  type UnknownValue,
  type Value,
} from "../values/value.ts";
import { isFractional } from "./conversion.ts";
import { comparable, isConstantNumber, realOf, withRatios } from "./ratios.ts";
import { helpForKind, refuseText } from "./refusals.ts";
import { asChoiceIfText, dispatch, ifPresent, select, type Test, valueOfTest } from "./select.ts";
import { isTextual } from "./text.ts";
import { assumePresent } from "./traps.ts";

export function truthOf(frame: Frame, value: Value, span: Span): Test {
  if (isScalar(value)) return compareScalars("ne", value, FALSE);
  if (value.kind === "unknown") return value;
  if (value.kind === "text") return true;
  if (value.kind === "ratio") return truthOf(frame, value.numerator, span);
  noteTestForUndefined(frame, value);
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
  if (value.kind === "string" || value.kind === "fraction") return Boolean(value.value);
  return value !== NOTHING;
}

/** An array of records keeps track of its empty elements only if the program asks after them. */
export function noteTestForUndefined({ walk }: Frame, value: Value): void {
  for (const option of possibilitiesOf(value))
    if (option.kind === "object") option.row?.records.mayBeEmpty.add(walk, true);
}

export function isUndefined(frame: Frame, value: Value, span: Span): Test {
  return isScalar(value) || value.kind === "text" || value.kind === "ratio"
    ? false
    : compare(frame, "eq", value, NOTHING, span);
}

export function testOptions(
  frame: Frame,
  choice: Choice,
  holds: (option: Static) => boolean,
): Test {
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
  if ([left, right].some(isFractional) && ![left, right].includes(NOTHING))
    return compareFractions(frame, test, left, right, span);
  if (left.kind === "text" || right.kind === "text") {
    const [a, b] = [asChoiceIfText(frame, left), asChoiceIfText(frame, right)];
    if (a.kind !== "text" && b.kind !== "text") return compare(frame, test, a, b, span);
    return refuseText(frame, a.kind === "text" ? a : b, span) as UnknownValue;
  }
  if (test !== "eq" && test !== "ne" && [left, right].every(isAlwaysString))
    return compareOptions(frame, left, right, span, (a, b) => {
      const [x, y] = [constantText(a)!, constantText(b)!];
      return evaluateComparison(test, x < y ? -1n : x > y ? 1n : 0n, 0n);
    });
  const isEquality = test === "eq" || test === "ne";
  const mayBeEqual =
    isScalar(left) === isScalar(right) ? !isScalar(left) : [left, right].includes(NOTHING);
  if (isEquality && mayBeEqual && left.kind !== "mixed" && right.kind !== "mixed")
    return compareReferences(frame, test === "eq", left, right, span);
  // The library tells an option's forms apart this way.
  if (isEquality && frame.isLibrary) return test === "ne";
  const odd = isScalar(left) || (isStatic(right) && right.kind === "mixed") ? right : left;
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

function isAlwaysString(value: Value): boolean {
  return possibilitiesOf(value).every(({ kind }) => kind === "string");
}

function compareFractions(
  frame: Frame,
  test: Comparison,
  left: Value,
  right: Value,
  span: Span,
): Test {
  if (isConstantNumber(left) && isConstantNumber(right)) {
    const order = Math.sign(realOf(frame, left)! - realOf(frame, right)!);
    return evaluateComparison(test, BigInt(order), 0n);
  }
  // The library tells an option's forms apart this way.
  if (frame.isLibrary && [left, right].some(isTextual)) return test === "ne";
  const outcome = withRatios(frame, [left, right], span, "a comparison", (a, b) =>
    valueOfTest(frame, compareScalars(test, ...comparable(frame, a, b))),
  );
  return truthOf(frame, outcome, span);
}

/** Whether `holds` is true of whichever two statics the values are. */
function compareOptions(
  frame: Frame,
  left: Value,
  right: Value,
  span: Span,
  holds: (a: Value, b: Value) => boolean,
): Test {
  const against = (b: Value): Test =>
    left.kind === "choice" ? testOptions(frame, left, (a) => holds(a, b)) : holds(left, b);
  if (right.kind !== "choice") return against(right);
  if (left.kind !== "choice") return testOptions(frame, right, (b) => holds(left, b));
  return truthOf(
    frame,
    dispatch(frame, right, (b) => valueOfTest(frame, against(b))),
    span,
  );
}

function compareReferences(
  frame: Frame,
  wantsEqual: boolean,
  left: Value,
  right: Value,
  span: Span,
): Test {
  if (left === NOTHING || right === NOTHING)
    noteTestForUndefined(frame, left === NOTHING ? right : left);
  else frame.walk.comparisons.push([left, right]);
  const test = wantsEqual ? "eq" : "ne";
  if (left.kind === "choice" && right.kind === "choice") {
    const isSameList =
      left.options.length === right.options.length &&
      left.options.every((option, at) => isSameConstant(option, right.options[at]));
    if (isSameList) return { kind: "test", test, a: left.index, b: right.index };
  }
  return compareOptions(frame, left, right, span, (a, b) => isSameConstant(a, b) === wantsEqual);
}
