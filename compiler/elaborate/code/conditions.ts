// Branches, and the operators that short-circuit.

import type { Span } from "../../../lang/source.ts";
import type { Conditional, Expression, LogicalOperator } from "../../../lang/syntax/ast.ts";
import type { Type } from "../../../lang/types.ts";
import { type Block, BOOLEAN } from "../../ir/ir.ts";
import { constant } from "../../ir/visit.ts";
import type { Frame, Use } from "../state/frame.ts";
import { merge, select } from "../values/select.ts";
import { bool, FALSE, NOTHING, TRUE, type Value } from "../values/value.ts";
import { compare, comparison, isComparison, type Test, truthOf } from "./comparisons.ts";
import { evaluate } from "./expressions.ts";

export function branchOn(frame: Frame, node: Expression, ifTrue: Block, ifFalse: Block): void {
  if (node.kind === "Unary" && node.operator === "!")
    return branchOn(frame, node.operand, ifFalse, ifTrue);
  if (node.kind !== "Logical" || node.operator === "??") {
    const isCompare = node.kind === "Binary" && isComparison(node);
    const test = isCompare ? comparison(frame, node) : truthOfExpression(frame, node);
    return branchOnTest(frame, test, ifTrue, ifFalse);
  }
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

function truthOfExpression(frame: Frame, node: Expression): Test {
  const value = evaluate(frame, node);
  const isUncalled =
    node.kind === "Identifier"
      ? node.binding?.kind === "function"
      : node.kind === "Member" && value.kind === "native" && value.call !== undefined;
  if (isUncalled && !frame.isLibrary)
    frame.warn(
      "constant-condition",
      node.span,
      "this is always true: it is a function, not what the function returns",
      "Write `()` after it to call it.",
    );
  return truthOf(frame, value, node.span);
}

export function branchOnTest(frame: Frame, test: Test, ifTrue: Block, ifFalse: Block): void {
  if (typeof test === "boolean") return frame.jump(test ? ifTrue : ifFalse);
  if (test.kind === "test")
    return frame.exit({ op: "branch", test: test.test, a: test.a, b: test.b, ifTrue, ifFalse });
  // After an error both ways are checked. A value that is still pending must link nothing.
  if (test.isPending) frame.jump(ifFalse);
  else frame.exit({ op: "branch", test: "eq", a: constant(0), b: constant(0), ifTrue, ifFalse });
}

export function valueOfTest(frame: Frame, test: Test): Value {
  if (typeof test === "boolean") return bool(test);
  if (test.kind === "unknown") return test;
  const dest = frame.temporary(BOOLEAN);
  frame.emit({ op: "compare", test: test.test, dest, a: test.a, b: test.b });
  return { kind: "bool", operand: dest };
}

/** `test ? whenTrue() : whenFalse()`. */
export function choose(
  frame: Frame,
  test: Test,
  whenTrue: () => Value,
  whenFalse: () => Value,
): Value {
  if (typeof test === "boolean") return test ? whenTrue() : whenFalse();
  if (test.kind === "unknown" && test.isPending) return test;
  const [yes, no] = [frame.builder.block("then"), frame.builder.block("else")];
  branchOnTest(frame, test, yes, no);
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
  const [yes, no] = [frame.builder.block("then"), frame.builder.block("else")];
  branchOn(frame, node.test, yes, no);
  const arm = (expression: Expression) => (): Value => {
    const value = evaluate(frame, expression, expected, use);
    return use === "discard" ? NOTHING : value;
  };
  return merge(frame, [
    { start: yes, run: arm(node.consequent) },
    { start: no, run: arm(node.alternate) },
  ]);
}

/** `left && right()`, and so on. */
export function logical(
  frame: Frame,
  operator: LogicalOperator,
  left: Value,
  right: () => Value,
  span: Span,
): Value {
  if (operator === "??") {
    const isNothing = compare(frame, "eq", left, NOTHING, span);
    return choose(frame, isNothing, right, () => withoutNothing(frame, left));
  }
  const truth = truthOf(frame, left, span);
  if (operator === "||")
    return choose(
      frame,
      truth,
      () => (left.kind === "bool" ? TRUE : withoutNothing(frame, left)),
      right,
    );
  return choose(frame, truth, right, () => (left.kind === "bool" ? FALSE : left));
}

/** For where the value is known not to be undefined. */
function withoutNothing(frame: Frame, value: Value): Value {
  if (value.kind === "maybe") return value.present;
  if (value.kind !== "choice" || !value.options.includes(NOTHING)) return value;
  const other = value.options.find((option) => option !== NOTHING) ?? NOTHING;
  const options = value.options.map((option) => (option === NOTHING ? other : option));
  return select(frame, options, value.index, "references");
}
