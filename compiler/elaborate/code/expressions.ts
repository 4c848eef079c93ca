import type { Expression, Identifier } from "../../../lang/syntax/ast.ts";
import type { Type } from "../../../lang/types.ts";
import { concatenate } from "../emit/text.ts";
import type { Frame } from "../state/frame.ts";
import type { Use } from "../state/instance.ts";
import { bool, int, INVALID, NOTHING, string, type Value } from "../values/value.ts";
import { access } from "./access.ts";
import { assign, update } from "./assignments.ts";
import { awaitExpression } from "./awaiting.ts";
import { callExpression } from "./calls.ts";
import { defineClass, newExpression } from "./classes.ts";
import { conditional, logicalExpression } from "./conditions.ts";
import { arrayLiteral } from "./lists.ts";
import { objectLiteral } from "./object-literals.ts";
import { binaryExpression, cast, instanceOf, unary } from "./operations.ts";
import { warnIfNotCalled } from "./slips.ts";
import { makeClosure, readBinding, readThis } from "./variables.ts";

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
    case "Member":
    case "Index": {
      const value = node.kind === "Identifier" ? identifier(frame, node) : access(frame, node);
      if (use === "discard") warnIfNotCalled(frame, node, value);
      return value;
    }
    case "This":
    case "Super":
      return readThis(frame, node.span);
    case "Template": {
      const pieces = node.texts.flatMap(({ value }, at) =>
        at < node.expressions.length
          ? [string(value), evaluate(frame, node.expressions[at])]
          : [string(value)],
      );
      return concatenate(frame, pieces, node.span);
    }
    case "TaggedTemplate":
      return frame.walk.build.interpreter.assembly(frame, node);
    case "Array":
      return arrayLiteral(frame, node, expected);
    case "Object":
      return objectLiteral(frame, node, expected);
    case "Function":
      return makeClosure(frame, node, { expected });
    case "Class":
      return defineClass(frame, node);
    case "Call":
      return callExpression(frame, node, expected, use);
    case "New":
      return newExpression(frame, node);
    case "Unary":
      return unary(frame, node, expected);
    case "Update":
      return update(frame, node);
    case "Binary":
      return binaryExpression(frame, node, expected);
    case "InstanceOf":
      return instanceOf(frame, node);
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

function identifier(frame: Frame, { binding, span }: Identifier): Value {
  return binding ? readBinding(frame, binding, span) : INVALID;
}
