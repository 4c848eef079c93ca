// Destructuring, in declarations, parameters and assignments.

import type { Binding } from "../../../lang/check/program.ts";
import type { Span } from "../../../lang/source.ts";
import type {
  ArrayPattern,
  ObjectPattern,
  Pattern,
  PatternElement,
} from "../../../lang/syntax/ast.ts";
import { makeArray } from "../data/arrays.ts";
import { entriesOf } from "../data/entries.ts";
import { charactersOf, listOf, readIndex } from "../data/indexing.ts";
import { readMember } from "../data/members.ts";
import { makeObject } from "../data/objects.ts";
import { keepAlive } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import { int, INVALID, NOTHING, type Value } from "../values/value.ts";
import { logical } from "./conditions.ts";
import { constantKey, placeOf } from "./targets.ts";
import { initialise } from "./variables.ts";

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
  if (target.kind === "ObjectPattern") destructureObject(frame, target, value, mode);
  else if (target.kind === "ArrayPattern") destructureArray(frame, target, value, span, mode);
  else if (mode === "assign") placeOf(frame, target).write(value, span);
  else if (target.kind === "Identifier" && target.binding)
    initialise(frame, target.binding, value, span);
}

/** Each element is read only in its turn, since an earlier assignment may change it. */
function destructureArray(
  frame: Frame,
  target: ArrayPattern,
  value: Value,
  span: Span,
  mode: Mode,
): void {
  if (value.kind === "string")
    return destructureList(frame, target, charactersOf(value.value), mode);
  const useArray = keepAlive(frame, [value], span);
  const read = (at: number): Value => (useArray(), readIndex(frame, value, int(at), span, true));
  const rest = (): Value[] => (useArray(), listOf(frame, value, span, "`...`"));
  takeApart(frame, target, read, rest, mode);
}

export function destructureList(
  frame: Frame,
  target: ArrayPattern,
  values: readonly Value[],
  mode: Mode,
): void {
  const uses = values.map((value) => keepAlive(frame, [value], target.span));
  const failed = values.length === 1 && values[0].kind === "unknown" ? values[0] : undefined;
  const read = (at: number): Value => (uses[at]?.(), values[at] ?? failed ?? NOTHING);
  const rest = (): readonly Value[] => {
    for (const use of uses.slice(target.elements.length)) use();
    return values;
  };
  takeApart(frame, target, read, rest, mode);
}

function takeApart(
  frame: Frame,
  target: ArrayPattern,
  read: (at: number) => Value,
  readAll: () => readonly Value[],
  mode: Mode,
): void {
  target.elements.forEach((element, at) => {
    if (element) destructureElement(frame, element, () => read(at), mode);
  });
  if (!target.rest) return;
  const { span } = target.rest;
  const all = readAll();
  const rest =
    all.find(({ kind }) => kind === "unknown") ??
    makeArray(frame, target, all.slice(target.elements.length), { span, isExact: true });
  destructure(frame, target.rest, rest, span, mode);
}

function destructureObject(frame: Frame, target: ObjectPattern, value: Value, mode: Mode): void {
  const taken = new Set<string>();
  const useObject = keepAlive(frame, [value], target.span);
  for (const property of target.properties) {
    const name = constantKey(frame, property.key);
    if (name !== undefined) taken.add(name);
    const read = (): Value => {
      useObject();
      if (name === undefined) return INVALID;
      return readMember(frame, value, name, property.key.span, property.fallback !== undefined);
    };
    destructureElement(frame, property, read, mode);
  }
  if (!target.rest) return;
  const { span } = target.rest;
  useObject();
  const others = entriesOf(frame, value, span, taken);
  const rest =
    value.kind === "unknown" ? value : makeObject(frame, target, others, { span, isExact: true });
  destructure(frame, target.rest, rest, span, mode);
}

/** As in JavaScript, the target is worked out first, then the value, then its default. */
export function destructureElement(
  frame: Frame,
  { target, fallback }: PatternElement,
  read: () => Value,
  mode: Mode,
): void {
  const isPattern = target.kind === "ArrayPattern" || target.kind === "ObjectPattern";
  const place = mode === "assign" && !isPattern ? placeOf(frame, target) : undefined;
  const type = target.kind === "Identifier" ? target.binding?.annotation?.type : undefined;
  const given = read();
  const value = fallback
    ? logical(frame, "??", given, () => frame.evaluate(fallback, type), fallback.span)
    : given;
  const { span } = fallback ?? target;
  if (place) place.write(value, span);
  else destructure(frame, target, value, span, mode);
}
