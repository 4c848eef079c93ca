// Destructuring, in declarations, parameters and assignments.

import type { Binding } from "../../../lang/check/program.ts";
import type { Span } from "../../../lang/source.ts";
import type {
  ArrayPattern,
  ObjectPattern,
  Pattern,
  PatternElement,
} from "../../../lang/syntax/ast.ts";
import type { Frame } from "../state/frame.ts";
import { int, INVALID, NOTHING, type Value } from "../values/value.ts";
import { makeArray } from "./array-creation.ts";
import { elementsOf, elementsOfChosen } from "./arrays.ts";
import { placeOf } from "./assignments.ts";
import { logical } from "./conditions.ts";
import { initialise } from "./declarations.ts";
import { evaluate } from "./expressions.ts";
import { readIndex, readMember } from "./members.ts";
import { constantKey, entriesOf, makeObject } from "./objects.ts";

type Mode = "declare" | "assign";

export function leavesOf(pattern: Pattern): Binding[] {
  if (pattern.kind === "Identifier") return pattern.binding ? [pattern.binding] : [];
  if (pattern.kind !== "ArrayPattern" && pattern.kind !== "ObjectPattern") return [];
  const parts = pattern.kind === "ArrayPattern" ? pattern.elements : pattern.properties;
  const inner = parts.flatMap((part) => (part ? leavesOf(part.target) : []));
  return pattern.rest ? [...inner, ...leavesOf(pattern.rest)] : inner;
}

export function destructure(
  frame: Frame,
  target: Pattern,
  value: Value,
  span: Span,
  mode: Mode,
): void {
  if (target.kind === "ObjectPattern") return destructureObject(frame, target, value, mode);
  if (target.kind === "ArrayPattern") {
    if (value.kind === "choice" && target.rest)
      return destructureList(frame, target, elementsOfChosen(frame, value, span), mode);
    const isWhole =
      value.kind === "array" && (target.rest || value.items.length < target.elements.length);
    const values = isWhole
      ? elementsOf(frame, value, span)
      : target.elements.map((element, at) =>
          element ? readIndex(frame, value, int(at), span) : NOTHING,
        );
    return destructureList(frame, target, values, mode);
  }
  if (mode === "assign") placeOf(frame, target).write(value, span);
  else if (target.kind === "Identifier" && target.binding)
    initialise(frame, target.binding, value, span);
}

export function destructureList(
  frame: Frame,
  target: ArrayPattern,
  values: readonly Value[],
  mode: Mode,
): void {
  const failed = values.length === 1 && values[0].kind === "unknown" ? values[0] : undefined;
  target.elements.forEach((element, at) => {
    if (element) destructureElement(frame, element, values[at] ?? failed ?? NOTHING, mode);
  });
  if (!target.rest) return;
  const { span } = target.rest;
  const rest = makeArray(frame, target, values.slice(target.elements.length), {
    span,
    isExact: true,
  });
  destructure(frame, target.rest, failed ?? rest, span, mode);
}

function destructureObject(frame: Frame, target: ObjectPattern, value: Value, mode: Mode): void {
  const taken = new Set<string>();
  for (const property of target.properties) {
    const name = constantKey(frame, property.key);
    if (name !== undefined) taken.add(name);
    const mayLack = property.fallback !== undefined;
    const field =
      name === undefined ? INVALID : readMember(frame, value, name, property.key.span, mayLack);
    destructureElement(frame, property, field, mode);
  }
  if (!target.rest) return;
  const { span } = target.rest;
  const others = entriesOf(frame, value, span).filter(({ name }) => !taken.has(name));
  destructure(
    frame,
    target.rest,
    makeObject(frame, target, others, { span, isExact: true }),
    span,
    mode,
  );
}

export function destructureElement(
  frame: Frame,
  element: PatternElement,
  given: Value,
  mode: Mode,
): void {
  const { target, fallback } = element;
  const type = target.kind === "Identifier" ? target.binding?.annotation?.type : undefined;
  const value = fallback
    ? logical(frame, "??", given, () => evaluate(frame, fallback, type), fallback.span)
    : given;
  destructure(frame, target, value, (fallback ?? target).span, mode);
}
