// Whether a value is of the kind that a declared type asks for.

import { type Span, textOf } from "../../../lang/source.ts";
import type { ClassNode, TypeAnnotation } from "../../../lang/syntax/ast.ts";
import type { Type } from "../../../lang/types.ts";
import type { Frame } from "../state/frame.ts";
import { isInstanceOf } from "../values/entities.ts";
import { describe, NOTHING, possibilitiesOf, type Value } from "../values/value.ts";
import { helpForKind } from "./refusals.ts";

const KINDS_OF_TYPE: Partial<Record<Type["kind"], readonly Value["kind"][]>> = {
  int: ["int", "fraction", "ratio"],
  boolean: ["bool"],
  string: ["string", "text"],
  enum: ["int", "string"],
  array: ["array"],
  function: ["closure", "native", "class"],
  object: ["object", "array", "closure", "class", "native", "promise", "string"],
};

/** Only the library can make its own classes, so those are matched by name rather than by shape. */
function libraryClassOf(type: Type): ClassNode | undefined {
  return type.kind === "object" && type.class?.span.file.isLibrary ? type.class : undefined;
}

/** One of the things that the value may be and that the type does not allow. */
export function misfitOf(value: Value, type: Type | undefined): Value | undefined {
  const kinds = type && KINDS_OF_TYPE[type.kind];
  if (!kinds || value.kind === "unknown") return undefined;
  const own = libraryClassOf(type);
  const isAllowed = (option: Value): boolean =>
    own
      ? option.kind === "object" && isInstanceOf(option.class, ({ node }) => node === own)
      : kinds.includes(option.kind);
  return possibilitiesOf(value).find((option) => option !== NOTHING && !isAllowed(option));
}

/** False, after an error, if the value cannot be of this type. `place` is for the message. */
export function checkKind(
  frame: Frame,
  value: Value,
  type: Type,
  span: Span,
  place: () => string,
): boolean {
  if (type.kind === "object")
    for (const option of possibilitiesOf(value))
      if (option.kind === "object") option.seenAs.add(type);
  const misfit = misfitOf(value, type);
  if (!misfit) return true;
  const own = libraryClassOf(type);
  const given = misfit.kind === "object" && own ? "this object" : describe(misfit);
  const message = own
    ? `${given} cannot serve as ${place()}`
    : `${place()} must be ${describeType(type)}, but this is ${given}`;
  const help = own
    ? "Check the call against its declaration; a pin is written `port.A.pin(0)`."
    : misfit.kind === "bool" && type.kind === "int"
      ? "Write `flag ? 1 : 0` to make a number of it."
      : misfit.kind === "int" && type.kind === "boolean"
        ? "Compare it, as in `n !== 0`, to make a boolean of it."
        : "Change the value or the type.";
  frame.error("type-mismatch", span, message, helpForKind(misfit, help));
  return false;
}

function describeType(type: Type): string {
  if (type.kind === "int") return "a number";
  if (type.kind === "array") return "an array";
  if (type.kind === "enum") return `a member of \`${type.name}\``;
  if (type.kind === "object") return type.name === "object" ? "an object" : `a \`${type.name}\``;
  return `a ${type.kind}`;
}

/** Whether the annotation names one type, with no `| undefined`. */
export function excludesUndefined({ type, span }: TypeAnnotation): boolean {
  if (type.kind === "unknown") return /^:?\s*[A-Z]\w*$/.test(textOf(span)) && !type.parameter;
  return !/\||undefined|null/.test(textOf(span));
}

/** Whether the annotation is the bare name of a number, boolean or enum. */
export function isAlwaysPresent({ type, span }: TypeAnnotation): boolean {
  const isNamed = type.kind === "int" || type.kind === "enum";
  const name = isNamed ? type.name : type.kind === "boolean" ? "boolean" : undefined;
  return textOf(span).replace(/^:/, "").trim() === name;
}
