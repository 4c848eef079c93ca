import type { Span } from "../../../lang/source.ts";
import type {
  ArithmeticOperator,
  Assignment,
  Expression,
  Update,
} from "../../../lang/syntax/ast.ts";
import { arithmetic } from "../emit/operators.ts";
import { keepAlive } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import type { Place } from "../values/entities.ts";
import { int, MIXED, type Value } from "../values/value.ts";
import { logical } from "./conditions.ts";
import { evaluateList } from "./lists.ts";
import { destructure, destructureList } from "./patterns.ts";
import { placeOf } from "./targets.ts";

export function assign(frame: Frame, { operator, target, value, span }: Assignment): Value {
  if (target.kind === "ArrayPattern" && value.kind === "Array") {
    destructureList(frame, target, evaluateList(frame, value.elements).values, "assign");
    return MIXED;
  }
  if (target.kind === "ArrayPattern" || target.kind === "ObjectPattern") {
    const whole = frame.evaluate(value);
    const useWhole = keepAlive(frame, [whole], span);
    destructure(frame, target, whole, value.span, "assign");
    useWhole();
    return whole;
  }
  const place = placeOf(frame, target);
  const store = (): Value => place.write(frame.evaluate(value, place.type), value.span);
  if (!operator) return store();
  if (operator === "&&" || operator === "||" || operator === "??")
    return logical(frame, operator, place.read(), store, span);
  return modify(frame, place, operator, value, span).after;
}

export function update(frame: Frame, { operator, prefix, target, span }: Update): Value {
  const place = placeOf(frame, target);
  const { before, after } = modify(frame, place, operator === "++" ? "+" : "-", undefined, span);
  return prefix ? after : before;
}

/** `place op= amount`, where the amount is 1 if absent. */
function modify(
  frame: Frame,
  place: Place,
  operator: ArithmeticOperator,
  amount: Expression | undefined,
  span: Span,
): { before: Value; after: Value } {
  const right = (): Value => (amount ? frame.evaluate(amount) : int(1));
  const change = (operand: () => Value): { before: Value; after: Value } => {
    const before = place.read();
    const result = arithmetic(frame, operator, before, operand(), span);
    return { before, after: place.write(result, span) };
  };
  if (!place.isShared()) return change(right);
  // The right side comes first here, so that interrupts are blocked for the change alone.
  const operand = right();
  return frame.atomically(() => change(() => operand));
}
