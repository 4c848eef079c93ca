import type { Binding } from "../../../lang/check/program.ts";
import type { Span } from "../../../lang/source.ts";
import type { Cast, Expression, Logical, Unary } from "../../../lang/syntax/ast.ts";
import type { Type } from "../../../lang/types.ts";
import { inlineAssembly } from "../intrinsics/hardware.ts";
import { findIntrinsic } from "../intrinsics/index.ts";
import type { Frame, Use } from "../state/frame.ts";
import { intTypeOf, refuseFraction, wrapTo } from "../values/conversion.ts";
import { assumePresent } from "../values/maybe.ts";
import {
  bool,
  int,
  INVALID,
  NOTHING,
  possibilitiesOf,
  runtimeInt,
  string,
  type Value,
} from "../values/value.ts";
import { arithmetic, binary, negate, withInts } from "./arithmetic.ts";
import { arrayLiteral } from "./array-creation.ts";
import { assign, update } from "./assignments.ts";
import { awaitExpression } from "./awaiting.ts";
import { callExpression } from "./calls.ts";
import { defineClass, newExpression } from "./classes.ts";
import { comparison, isComparison, truthOf } from "./comparisons.ts";
import { branchOn, conditional, logical, valueOfTest } from "./conditions.ts";
import { cellOf, makeClosure } from "./declarations.ts";
import { access } from "./members.ts";
import { objectLiteral } from "./objects.ts";
import { concatenate } from "./text.ts";

/** `expected` gives literals their field and element types; it converts nothing. */
export function evaluate(
  frame: Frame,
  node: Expression,
  expected?: Type,
  use: Use = "value",
): Value {
  switch (node.kind) {
    case "Invalid":
      return INVALID;
    case "Integer":
      return int(node.value, true);
    case "Fraction":
      return { kind: "fraction", value: node.value };
    case "Boolean":
      return bool(node.value);
    case "String":
      return string(node.value);
    case "Nothing":
      return NOTHING;
    case "Identifier":
      return node.binding ? readBinding(frame, node.binding, node.span) : INVALID;
    case "This":
    case "Super":
      return frame.scope.findSelf()?.value ?? NOTHING;
    case "Template": {
      const pieces = node.texts.flatMap(({ value }, at) =>
        at < node.expressions.length
          ? [string(value), evaluate(frame, node.expressions[at])]
          : [string(value)],
      );
      return concatenate(frame, pieces, node.span);
    }
    case "TaggedTemplate":
      return inlineAssembly(frame, node);
    case "Array":
      return arrayLiteral(frame, node, expected);
    case "Object":
      return objectLiteral(frame, node, expected);
    case "Function":
      return makeClosure(frame, node, { expected });
    case "Class":
      return defineClass(frame, node);
    case "Member":
    case "Index":
      return access(frame, node);
    case "Call":
      return callExpression(frame, node, expected, use);
    case "New":
      return newExpression(frame, node);
    case "Unary":
      return unary(frame, node);
    case "Update":
      return update(frame, node);
    case "Binary": {
      if (isComparison(node)) return valueOfTest(frame, comparison(frame, node));
      const [left, right] = [evaluate(frame, node.left), evaluate(frame, node.right)];
      return arithmetic(
        frame,
        node.operator as Parameters<typeof arithmetic>[1],
        left,
        right,
        node.span,
      );
    }
    case "Logical":
      return logicalExpression(frame, node, expected, use);
    case "Conditional":
      return conditional(frame, node, expected, use);
    case "Assignment":
      return assign(frame, node);
    case "Sequence":
      for (const earlier of node.expressions.slice(0, -1))
        evaluate(frame, earlier, undefined, "discard");
      return evaluate(frame, node.expressions[node.expressions.length - 1], expected, use);
    case "Await":
      return awaitExpression(frame, node);
    case "Cast":
      return cast(frame, node, expected, use);
  }
}

/** As `evaluate`, but calls of the user's functions are worked out now if they can be. */
export function evaluateEarly(frame: Frame, node: Expression, expected?: Type): Value {
  const before = frame.wantsConstant;
  frame.wantsConstant = true;
  const value = evaluate(frame, node, expected);
  frame.wantsConstant = before;
  return value;
}

export function readBinding(frame: Frame, binding: Binding, span: Span): Value {
  if (binding.kind === "intrinsic") return findIntrinsic(frame, binding.name, span);
  const { members } = binding;
  if (!members) return cellOf(frame, binding, span)?.read(frame, span) ?? INVALID;
  return frame.pass.world.scope.once(members, (): Value => {
    const readers = [...members].map(
      ([name, member]) => [name, (reader: Frame) => readBinding(reader, member, span)] as const,
    );
    return { kind: "native", name: binding.name, members: new Map(readers) };
  });
}

function unary(frame: Frame, { operator, operand, span }: Unary): Value {
  if (operator === "void") {
    evaluate(frame, operand, undefined, "discard");
    return NOTHING;
  }
  const value = evaluate(frame, operand);
  if (operator === "typeof") return value.kind === "unknown" ? value : string(typeNameOf(value));
  if (operator === "!") {
    const truth = truthOf(frame, value, span);
    if (typeof truth === "boolean") return bool(!truth);
    if (truth.kind === "unknown") return truth;
    return valueOfTest(frame, { ...truth, test: truth.test === "eq" ? "ne" : "eq" });
  }
  if (value.kind === "fraction" && operator === "-")
    return { kind: "fraction", value: -value.value };
  if (value.kind === "bool" && operator === "+") return runtimeInt(value.operand);
  return withInts(frame, [value], span, `\`${operator}\``, (a) => {
    if (operator === "+") return a;
    return operator === "-" ? negate(frame, a) : binary(frame, "sub", int(-1, true), a);
  });
}

function typeNameOf(value: Value): string {
  const [{ kind }] = possibilitiesOf(value);
  const names = {
    int: "number",
    fraction: "number",
    bool: "boolean",
    nothing: "undefined",
    closure: "function",
    string: "string",
    text: "string",
  };
  return kind in names ? names[kind as keyof typeof names] : "object";
}

function logicalExpression(
  frame: Frame,
  node: Logical,
  expected: Type | undefined,
  use: Use,
): Value {
  const right = (): Value => evaluate(frame, node.right, expected, use);
  if (use !== "discard" || node.operator === "??")
    return logical(frame, node.operator, evaluate(frame, node.left, expected), right, node.span);
  const [more, done] = [frame.builder.block("then"), frame.builder.block("done")];
  if (node.operator === "&&") branchOn(frame, node.left, more, done);
  else branchOn(frame, node.left, done, more);
  frame.place(more);
  if (frame.builder.isReachable)
    frame.within({ isConditional: frame.builder.isReached(done) }, right);
  frame.place(done);
  return NOTHING;
}

function cast(frame: Frame, node: Cast, expected: Type | undefined, use: Use): Value {
  const type = frame.scope.resolve(node.annotation?.type);
  const value = evaluate(frame, node.expression, type ?? expected, use);
  if (value.kind === "array" && !node.annotation) value.isReadonly = true;
  if (value.kind === "object" && type) value.seenAs.add(type);
  const intType = intTypeOf(frame, type);
  if (!intType) return value;
  if (value.kind === "fraction") return refuseFraction(frame, value.value, node.span);
  // `flag as unknown as number` is how TypeScript lets a boolean be counted.
  const number = value.kind === "bool" ? runtimeInt(value.operand) : assumePresent(frame, value);
  if (number.kind !== "int") return number;
  return { ...wrapTo(frame, number, intType), hint: type, declared: undefined };
}
