// Setting the fields that a class declares.

import { type Span, textOf } from "../../../lang/source.ts";
import type { Expression, Field, TypeAnnotation } from "../../../lang/syntax/ast.ts";
import { NUMBER } from "../../../lang/types.ts";
import { declareField, initialiseField } from "../data/objects.ts";
import { writeCell } from "../emit/cells.ts";
import { emptyValueOf } from "../emit/conversion.ts";
import { isAlwaysPresent } from "../emit/kinds.ts";
import type { Cell } from "../state/cell.ts";
import { Frame } from "../state/frame.ts";
import { selfCell } from "../state/instance.ts";
import type { ClassValue, ObjectValue } from "../values/entities.ts";
import { writtenName } from "../values/naming.ts";
import type { Value } from "../values/value.ts";
import { constantKey } from "./targets.ts";
import { makeClosure, renewVariables } from "./variables.ts";

/** `field.key`, with a `#name` made the class's own. */
export function slotNameOf(frame: Frame, key: Expression): string | undefined {
  const isPrivate = key.kind === "String" && textOf(key.span).startsWith("#");
  return isPrivate ? frame.scope.slotName(key.value) : constantKey(frame, key);
}

/** A field is one place, so where a subclass declares it again, the subclass's type counts. */
function annotationOf(of: ClassValue | undefined, name: string): TypeAnnotation | undefined {
  if (!of) return undefined;
  for (const member of of.node.members) {
    if (member.kind === "Field" && !member.isStatic && member.key.kind === "String")
      if (member.key.value === name && member.annotation) return member.annotation;
    for (const { property, target, annotation } of member.kind === "Method"
      ? member.function.params
      : [])
      if (property && target.kind === "Identifier" && target.name === name && annotation)
        return annotation;
  }
  return annotationOf(of.parent, name);
}

export function defineField(frame: Frame, object: ObjectValue, field: Field): void {
  const { init, span } = field;
  const name = slotNameOf(frame, field.key);
  if (name === undefined) return;
  const annotation = annotationOf(object.class, name) ?? field.annotation;
  const type = frame.scope.resolve(annotation?.type);
  const cell = declareField(frame, object, { name, span, type });
  cell.isReadonly = field.isReadonly;
  if (init) {
    const value =
      init.kind === "Function"
        ? makeClosure(frame, init, { name: writtenName(name), expected: type })
        : frame.evaluate(init, type ?? NUMBER);
    initialiseField(frame, object, { name, value, span: init.span, type });
    return;
  }
  // The constructor must set such a number, so it needs no spare value for undefined.
  if (!field.isOptional && annotation && isAlwaysPresent(annotation))
    cell.whenUnset = emptyValueOf(frame, type);
  if (object.construction?.initialised.has(cell)) warnIfNotSetAgain(frame, cell, span);
}

/** Compilers for JavaScript differ here: some keep the base class's value, and some clear it. */
function warnIfNotSetAgain(frame: Frame, { use, options }: Cell, span: Span): void {
  const { stores } = use;
  frame.walk.whenSettled.push(() => {
    if (use.stores > stores) return;
    frame.warn(
      "no-effect",
      span,
      `\`${options.name}\` keeps the value that the base class gave it; in JavaScript, declaring it again makes it undefined`,
      "Write `declare` before it, or give it a value.",
    );
  });
}

/** In a constructor: at its start, or after `super(...)`. */
export function beginConstruction(frame: Frame, of: ClassValue, object: Value): void {
  if (object.kind !== "object") return;
  for (const { property, target, span } of of.constructorFunction?.node.params ?? []) {
    if (!property || target.kind !== "Identifier") continue;
    const { name } = target;
    const type = frame.scope.resolve(annotationOf(object.class, name)?.type);
    const entry = { name, value: frame.evaluate(target), span, type };
    initialiseField(frame, object, entry).isReadonly = property === "readonly";
  }
  initialiseFields(frame, of, object, frame.origin.span);
}

/** The initialisers run in the class's own scope, as part of the caller's IR function. */
export function initialiseFields(caller: Frame, of: ClassValue, object: Value, span: Span): void {
  const fields = of.node.members
    .filter((member) => member.kind === "Field")
    .filter(({ isStatic }) => !isStatic);
  if (object.kind !== "object" || fields.length === 0) return;
  const scope = caller.isEvaluating ? of.scope.transient() : of.scope.child(object);
  scope.typeArguments = object.typeArguments;
  scope.rounds = caller.scope.rounds;
  const frame = new Frame(caller.walk, {
    builder: caller.builder,
    scope,
    thread: caller.thread,
    origin: { span: of.node.span, caller: { span, caller: caller.origin.caller } },
    parent: caller,
    calledAt: span,
    isEvaluating: caller.isEvaluating,
  });
  bindThis(frame, object, of, false);
  for (const field of fields) {
    frame.at(field.span);
    defineField(frame, object, field);
  }
}

/** For the frame's scope, which is that of a class's initialisers. */
export function bindThis(frame: Frame, value: Value, of: ClassValue, isStatic: boolean): void {
  const { scope } = frame;
  const { span } = of.node;
  scope.self ??= { cell: selfCell(span, scope.isTransient), class: of, isStatic };
  writeCell(frame, scope.self.cell, value, span);
  renewVariables(frame, [scope.self.cell]);
}
