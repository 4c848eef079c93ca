// Branches, comparisons, and the operators that short-circuit.

import { type Span, textOf } from "../../../lang/source.ts";
import type {
  Binary,
  ComparisonOperator,
  Conditional,
  Expression,
  Logical,
  LogicalOperator,
} from "../../../lang/syntax/ast.ts";
import type { Type } from "../../../lang/types.ts";
import type { Block, Comparison } from "../../ir/ir.ts";
import { compare, isUndefined, truthOf } from "../emit/comparisons.ts";
import { isFractional } from "../emit/conversion.ts";
import { EXACT } from "../emit/ratios.ts";
import { branchOnTest, choose, merge, type Test, withoutNothing } from "../emit/select.ts";
import { warnIfAlreadyTruncated } from "../emit/truncation.ts";
import { keepAlive } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import type { Use } from "../state/instance.ts";
import { FALSE, isEntity, NOTHING, possibilitiesOf, TRUE, type Value } from "../values/value.ts";
import { evaluateLookup, evaluateOrUndefined } from "./access.ts";
import { warnIfAlwaysTrue, warnIfTypeDecides } from "./slips.ts";

const COMPARISONS: Record<ComparisonOperator, Comparison> = {
  "==": "eq",
  "!=": "ne",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
};

export function isComparison(node: Expression): node is Binary {
  return node.kind === "Binary" && node.operator in COMPARISONS;
}

/** Then the comparison is meant as in JavaScript: `hits / shots > 0.5`. */
function mentionsFraction(frame: Frame, node: Expression): boolean {
  if (node.kind === "Binary")
    return mentionsFraction(frame, node.left) || mentionsFraction(frame, node.right);
  if (node.kind === "Unary") return mentionsFraction(frame, node.operand);
  if (node.kind !== "Identifier") return node.kind === "Fraction" || isRandomCall(node);
  const cell = node.binding && frame.scope.find(node.binding);
  if (cell?.options.isCompileTime) return cell.current.kind === "fraction";
  return cell?.seen.kind === "one" && cell.seen.value.kind === "fraction";
}

export function isRandomCall(node: Expression): boolean {
  return node.kind === "Call" && textOf(node.callee.span) === "Math.random";
}

export function comparison(frame: Frame, node: Binary): Test {
  const expected = !frame.isLibrary && mentionsFraction(frame, node) ? EXACT : undefined;
  const side = (own: Expression, other: Expression): Value =>
    other.kind === "Nothing" ? evaluateOrUndefined(frame, own) : frame.evaluate(own, expected);
  const left = side(node.left, node.right);
  const useLeft = keepAlive(frame, [left], node.left.span);
  const right = side(node.right, node.left);
  useLeft();
  return compareOperands(frame, node, left, right);
}

export function compareOperands(frame: Frame, node: Binary, left: Value, right: Value): Test {
  const test = COMPARISONS[node.operator as ComparisonOperator];
  if (left.kind === "int" && right.kind === "int" && !frame.isLibrary)
    warnIfTypeDecides(frame, test, left, right, node.span);
  if (isFractional(left) !== isFractional(right))
    warnIfAlreadyTruncated(frame, isFractional(left) ? right : left, "the comparison", node.span);
  return compare(frame, test, left, right, node.span);
}

export function testOf(frame: Frame, node: Expression): Test {
  if (isComparison(node)) return comparison(frame, node);
  const value = evaluateLookup(frame, node);
  if (value.kind !== "promise") warnIfAlwaysTrue(frame, node, value);
  return truthOf(frame, value, node.span);
}

export function branchOn(frame: Frame, node: Expression, ifTrue: Block, ifFalse: Block): void {
  if (node.kind === "Unary" && node.operator === "!")
    return branchOn(frame, node.operand, ifFalse, ifTrue);
  if (node.kind !== "Logical" || node.operator === "??")
    return branchOnTest(frame, testOf(frame, node), ifTrue, ifFalse);
  const right = frame.builder.block(node.operator === "&&" ? "and" : "or");
  const shortCut = frame.builder.block("known");
  if (node.operator === "&&") branchOn(frame, node.left, right, shortCut);
  else branchOn(frame, node.left, shortCut, right);
  const isConditional = frame.builder.isReached(shortCut);
  frame.place(shortCut);
  frame.jump(node.operator === "&&" ? ifFalse : ifTrue);
  frame.place(right);
  if (frame.builder.isReachable)
    frame.within({ isConditional }, () => branchOn(frame, node.right, ifTrue, ifFalse));
}

/** `test ? whenTrue() : whenFalse()`. */
export function branchToValue(
  frame: Frame,
  test: Expression,
  whenTrue: () => Value,
  whenFalse: () => Value,
): Value {
  const [yes, no] = [frame.builder.block("then"), frame.builder.block("else")];
  branchOn(frame, test, yes, no);
  return merge(frame, [
    { start: yes, run: whenTrue },
    { start: no, run: whenFalse },
  ]);
}

export function conditional(
  frame: Frame,
  node: Conditional,
  expected: Type | undefined,
  use: Use,
): Value {
  const arm = (expression: Expression) => (): Value => {
    const value = frame.evaluate(expression, expected, use);
    return use === "discard" ? NOTHING : value;
  };
  return branchToValue(frame, node.test, arm(node.consequent), arm(node.alternate));
}

export function logicalExpression(
  frame: Frame,
  node: Logical,
  expected: Type | undefined,
  use: Use,
): Value {
  const right = (): Value => frame.evaluate(node.right, expected, use);
  if (use === "discard" && node.operator !== "??") {
    const [rest, skip] = [(): Value => (right(), NOTHING), (): Value => NOTHING];
    const isAnd = node.operator === "&&";
    return branchToValue(frame, node.left, isAnd ? rest : skip, isAnd ? skip : rest);
  }
  if (node.operator !== "&&") {
    const left = evaluateOrUndefined(frame, node.left, expected);
    return logical(frame, node.operator, left, right, node.span);
  }
  const left = frame.evaluate(node.left, expected);
  if (left.kind !== "promise") warnIfAlwaysTrue(frame, node.left, left);
  return logical(frame, "&&", left, right, node.span);
}

/** `left && right()`, and so on. */
export function logical(
  frame: Frame,
  operator: LogicalOperator,
  left: Value,
  right: () => Value,
  span: Span,
): Value {
  const defined = (): Value => withoutNothing(frame, left);
  if (operator === "??") return choose(frame, isUndefined(frame, left, span), right, defined);
  const truth = truthOf(frame, left, span);
  if (operator === "||")
    return choose(frame, truth, left.kind === "bool" ? () => TRUE : defined, right);
  // An object is never false, so only undefined is left of `object && object.field`.
  const isObjectOrNothing = possibilitiesOf(left).every(
    (each) => each === NOTHING || isEntity(each),
  );
  const whenFalse = left.kind === "bool" ? FALSE : isObjectOrNothing ? NOTHING : left;
  return choose(frame, truth, right, () => whenFalse);
}
