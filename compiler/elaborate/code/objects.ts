// Objects: a cell for each field.

import type { Span } from "../../../lang/source.ts";
import { didYouMean } from "../../../lang/suggest.ts";
import type { Expression, ObjectLiteral } from "../../../lang/syntax/ast.ts";
import type { ObjectType, Type } from "../../../lang/types.ts";
import type { Operand } from "../../ir/ir.ts";
import { constant } from "../../ir/visit.ts";
import { Cell } from "../state/cell.ts";
import type { Frame } from "../state/frame.ts";
import { freshId } from "../state/scope.ts";
import { demandConstant, obstaclesOf } from "../state/setup.ts";
import { nameAfterContainer, nameOf } from "../values/naming.ts";
import {
  type ClassValue,
  type Closure,
  describe,
  int,
  NOTHING,
  type ObjectValue,
  type Value,
} from "../values/value.ts";
import { cellPlace, noPlace, type Place } from "./assignments.ts";
import { callValue, invocationAt } from "./calls.ts";
import { compare } from "./comparisons.ts";
import { choose } from "./conditions.ts";
import { makeClosure } from "./declarations.ts";
import { evaluate } from "./expressions.ts";
import { isHidden, missing, readMember } from "./members.ts";
import { constantText } from "./text.ts";
import { trapIf } from "./traps.ts";

export interface Entry {
  readonly name: string;
  readonly value: Value;
  readonly span: Span;
  readonly type?: Type;
}

/** The object that this code makes. `key` tells it from others in the same scope. */
export function allocateObject(
  frame: Frame,
  key: unknown,
  span: Span,
  of?: ClassValue,
): ObjectValue {
  const object = frame.scope.once(key, (): ObjectValue => ({
    kind: "object",
    id: freshId(),
    span,
    class: of,
    fields: new Map(),
    getters: new Map(),
    setters: new Map(),
    boundMethods: new Map(),
    seenAs: new Set(),
    isTransient: frame.isEvaluating,
  }));
  object.obstacles = frame.isEvaluating ? undefined : obstaclesOf(frame);
  return object;
}

export function declareField(
  object: ObjectValue,
  name: string,
  span: Span,
  type?: Type,
  isExact?: boolean,
): Cell {
  let cell = object.fields.get(name);
  if (!cell) {
    const startsAtReset = span.file.isLibrary;
    const isCompileTime = object.isTransient;
    cell = new Cell({
      role: "field",
      name,
      span,
      within: object,
      type,
      isExact,
      isMutable: true,
      startsAtReset,
      isCompileTime,
    });
    object.fields.set(name, cell);
  }
  return cell;
}

export function initialiseField(
  frame: Frame,
  object: ObjectValue,
  entry: Entry,
  isExact?: boolean,
): Cell {
  const { name, value, span, type } = entry;
  const cell = declareField(object, name, span, type, isExact);
  nameAfterContainer(value, object, `.${name}`);
  cell.write(frame, value, span);
  return cell;
}

export function makeObject(
  frame: Frame,
  key: unknown,
  entries: readonly Entry[],
  { span, isExact, of }: { span: Span; isExact?: boolean; of?: ClassValue },
): ObjectValue {
  const object = allocateObject(frame, key, span, of);
  for (const entry of entries) initialiseField(frame, object, entry, isExact);
  return object;
}

export function objectLiteral(
  frame: Frame,
  node: ObjectLiteral,
  expected: Type | undefined,
): Value {
  const shape = expected?.kind === "object" ? expected : undefined;
  const typeOf = (name: string): Type | undefined =>
    frame.scope.resolve(shape?.fields.get(name)?.type ?? shape?.otherFields);
  const entries = new Map<string, Entry>();
  const accessors: { role: "get" | "set"; name: string; closure: Closure }[] = [];
  for (const property of node.properties) {
    if (property.kind === "Spread") {
      for (const entry of entriesOf(frame, evaluate(frame, property.argument), property.span))
        entries.set(entry.name, { ...entry, type: typeOf(entry.name) ?? entry.type });
      continue;
    }
    const name = constantKey(frame, property.key);
    if (name === undefined) continue;
    const { role, value, key } = property;
    if (shape) checkExpectedField(frame, shape, name, key.span);
    const type = typeOf(name);
    if (value.kind !== "Function")
      entries.set(name, { name, value: evaluate(frame, value, type), span: value.span, type });
    else {
      const closure = makeClosure(frame, value, { name, expected: type });
      if (role === "get" || role === "set") accessors.push({ role, name, closure });
      else entries.set(name, { name, value: closure, span: key.span, type });
    }
  }
  const object = makeObject(frame, node, [...entries.values()], { span: node.span });
  for (const { role, name, closure } of accessors)
    (role === "get" ? object.getters : object.setters).set(name, closure);
  if (shape) object.seenAs.add(shape);
  settleFields(frame, object);
  for (const [name, cell] of object.fields)
    cell.isReadonly = shape?.fields.get(name)?.isReadonly ?? false;
  return object;
}

function checkExpectedField(frame: Frame, shape: ObjectType, name: string, span: Span): void {
  if (shape.otherFields || shape.fields.size === 0 || shape.fields.has(name)) return;
  const known = [...shape.fields.keys()];
  const help = didYouMean(name, known) ?? `The fields are ${known.join(", ")}.`;
  frame.error("unknown-member", span, `there is no field \`${name}\` to set here`, help);
}

export function constantKey(frame: Frame, key: Expression): string | undefined {
  const value = evaluate(frame, key);
  const name = constantText(value);
  if (name === undefined) demandConstant(frame, value, key.span, "the name of a field");
  return name;
}

/** The fields that `...value` copies. */
export function entriesOf(frame: Frame, value: Value, span: Span): Entry[] {
  const [sample] = value.kind === "choice" ? value.options : [value];
  if (sample.kind === "object")
    return [...sample.fields].map(([name, { type }]) => ({
      name,
      value: readMember(frame, value, name, span),
      span,
      type,
    }));
  if (value.kind !== "unknown" && value !== NOTHING)
    frame.error(
      "type-mismatch",
      span,
      `${describe(value)} has no fields to copy`,
      "Spread an object.",
    );
  return [];
}

/** The names that `object[key]` may mean, and which of them it does. */
export function keysOf(
  frame: Frame,
  object: ObjectValue,
  key: Value,
  span: Span,
): { names: string[]; index: Operand } | undefined {
  const texts = (key.kind === "choice" ? key.options : [key]).map(constantText);
  if (!texts.includes(undefined))
    return { names: texts as string[], index: key.kind === "choice" ? key.index : constant(0) };
  const names = [...object.fields.keys()].filter((name) => /^-?\d+$/.test(name));
  if (key.kind !== "int" || names.length === 0) {
    const help = "Index it with a string, or with a number if its fields are numbered.";
    frame.error("type-mismatch", span, `this object cannot be indexed with ${describe(key)}`, help);
    return undefined;
  }
  const missing = (): Value => {
    const parts = ["there is no field ", { value: key.operand, format: "number" as const }];
    trapIf(frame, "eq", constant(0), constant(0), { code: "index-out-of-range", parts });
    return int(0);
  };
  const search = (at: number): Value =>
    at === names.length
      ? missing()
      : choose(
          frame,
          compare(frame, "eq", key, int(BigInt(names[at])), span),
          () => int(at),
          () => search(at + 1),
        );
  const found = search(0);
  return { names, index: found.kind === "int" ? found.operand : constant(0) };
}

/** A method or accessor of a class or of those that it extends. */
export function inherited(
  of: ClassValue | undefined,
  table: "methods" | "getters" | "setters",
  name: string,
): Closure | undefined {
  return of && (of[table].get(name) ?? inherited(of.parent, table, name));
}

/** The type that a field has in one of the types that the object has been seen as. */
export function declaredFieldType({ seenAs }: ObjectValue, name: string): Type | undefined {
  const shapes = [...seenAs].filter((type) => type.kind === "object");
  return shapes
    .map(({ fields, otherFields }) => fields.get(name)?.type ?? otherFields)
    .find(Boolean);
}

/** A field that the literal left out gets its place when it is first assigned to. */
function addOptionalField({ pass }: Frame, object: ObjectValue, name: string): Cell | undefined {
  const type = declaredFieldType(object, name);
  if (!type || object.class || object.isTransient) return undefined;
  pass.needsAnother = true;
  return declareField(object, name, object.span, type);
}

/** A field that nothing has set is undefined. */
export function settleFields(frame: Frame, object: ObjectValue): void {
  for (const cell of object.fields.values())
    if (!cell.wasStoredIn(frame.pass)) cell.write(frame, NOTHING, cell.options.span);
}

export function fieldPlace(frame: Frame, object: ObjectValue, name: string, span: Span): Place {
  const setter = object.setters.get(name) ?? inherited(object.class, "setters", name);
  if (setter)
    return {
      read: () => readMember(frame, object, name, span),
      write(value) {
        callValue(frame, setter, { ...invocationAt(frame, span, [value]), self: object });
        return value;
      },
      isShared: () => false,
    };
  if (isHidden(frame, object, name)) return noPlace(missing(frame, object, name, span));
  const cell = object.fields.get(name) ?? addOptionalField(frame, object, name);
  const title = `\`${nameOf(object) ?? "this"}.${name}\``;
  if (!cell) {
    const help =
      didYouMean(name, object.fields.keys()) ??
      "Every field needs its place in RAM: give it a value where the object is made.";
    return noPlace(
      frame.error("unknown-member", span, `${title} is not a field that can be set`, help),
    );
  }
  const isConstructing =
    frame.scope.findSelf()?.isConstructing && frame.scope.findSelf()?.value === object;
  if (cell.isReadonly && !isConstructing)
    return noPlace(
      frame.error(
        "assign-to-constant",
        span,
        `${title} is readonly`,
        "Leave out `readonly` to change it.",
      ),
    );
  const place = cellPlace(frame, cell, span);
  return {
    ...place,
    write(value, at) {
      nameAfterContainer(value, object, `.${name}`);
      // What a constructor makes lives exactly as long as its object.
      return isConstructing ? cell.present(cell.write(frame, value, at)) : place.write(value, at);
    },
  };
}
