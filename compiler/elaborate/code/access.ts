// `a.b`, `a[b]` and `a?.b`.

import type { Span } from "../../../lang/source.ts";
import type { Expression, Index, Member } from "../../../lang/syntax/ast.ts";
import type { Type } from "../../../lang/types.ts";
import { readIndex } from "../data/indexing.ts";
import { bound, readMember } from "../data/members.ts";
import { readSlot } from "../data/objects.ts";
import { isUndefined } from "../emit/comparisons.ts";
import { asChoiceIfText, choose, withoutNothing } from "../emit/select.ts";
import { demandConstant } from "../state/constants.ts";
import { keepAlive } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import { constantText, isConstant, NOTHING, possibilitiesOf, type Value } from "../values/value.ts";
import { keyOf, superObject } from "./targets.ts";

/** Whether a `?.` in this chain makes all of it undefined when its object is. */
export function isOptional(node: Expression): boolean {
  if (node.kind === "Call") return node.optional || isOptional(node.callee);
  return (
    (node.kind === "Member" || node.kind === "Index") && (node.optional || isOptional(node.object))
  );
}

/** Runs `use` on the value, unless `node` is an optional chain and the value is undefined. */
export function unlessShortCircuited(
  frame: Frame,
  node: Expression,
  value: Value,
  use: (value: Value) => Value,
): Value {
  if (!isOptional(node)) return use(value);
  const isNothing = isUndefined(frame, value, node.span);
  if (value.kind === "unknown") return value;
  return choose(
    frame,
    isNothing,
    () => NOTHING,
    () => use(withoutNothing(frame, value)),
  );
}

/** For where undefined is expected, as left of `??` or `?.`: `list[i]` past its end is then no fault. */
export function evaluateOrUndefined(frame: Frame, node: Expression, expected?: Type): Value {
  return node.kind === "Index" ? access(frame, node, true) : frame.evaluate(node, expected);
}

/** For a value that is kept or tested: a table of numbered fields may well lack the one asked for. */
export function evaluateLookup(frame: Frame, node: Expression, expected?: Type): Value {
  return node.kind === "Index" ? access(frame, node, "field") : frame.evaluate(node, expected);
}

export function objectOf(frame: Frame, node: Member | Index): Value {
  const object = node.optional
    ? evaluateOrUndefined(frame, node.object)
    : frame.evaluate(node.object);
  return asChoiceIfText(frame, object);
}

export function access(
  frame: Frame,
  node: Member | Index,
  mayLack: boolean | "field" = false,
): Value {
  const span = node.kind === "Member" ? node.nameSpan : node.span;
  return unlessShortCircuited(frame, node, objectOf(frame, node), (object) => {
    if (node.object.kind === "Super")
      return bound(object, readSuper(frame, object, keyOf(frame, node), span));
    if (node.kind === "Member")
      return readMember(frame, object, frame.scope.slotName(node.name), span);
    const useObject = keepAlive(frame, [object], span);
    const key = frame.evaluate(node.index);
    useObject();
    const isTable =
      key.kind === "int" &&
      !isConstant(key) &&
      possibilitiesOf(object).every(({ kind }) => kind === "object");
    return readIndex(frame, object, key, span, mayLack === "field" ? isTable : mayLack);
  });
}

export function readSuper(frame: Frame, self: Value, key: Value, span: Span): Value {
  const name = constantText(key);
  if (name === undefined) return demandConstant(frame, key, span, "a member of `super`");
  return (
    readSlot(frame, superObject(frame), self, name, span) ??
    frame.error(
      "unknown-member",
      span,
      `the class that this one extends has no method or accessor \`${name}\``,
      `A field belongs to the object: write \`this.${name}\`.`,
    )
  );
}
