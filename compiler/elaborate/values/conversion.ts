// Fitting a value to the type of the place that it goes to.

import type { Span } from "../../../lang/source.ts";
import type { ClassNode } from "../../../lang/syntax/ast.ts";
import { type IntType, intTypeHolding, NUMBER, type Type } from "../../../lang/types.ts";
import { fits, rangeOfType, wrap, wrapRange } from "../../ir/ranges.ts";
import type { Frame } from "../state/frame.ts";
import { assumePresent } from "./maybe.ts";
import {
  type ClassValue,
  describe,
  int,
  type IntValue,
  NOTHING,
  possibilitiesOf,
  runtimeInt,
  type Value,
} from "./value.ts";

/** An address fits any type that holds the largest ROM. */
const ADDRESS_BITS = 21;

/** The integer type in which values of this type are stored, if they are numbers. */
export function intTypeOf(frame: Frame, type: Type | undefined): IntType | undefined {
  if (type?.kind === "int") return type;
  if (type?.kind !== "enum") return undefined;
  const members = frame.pass.world.enumMembers(type.declaration).get(frame.pass);
  if (members.size === 0) return undefined;
  const values = [...members.keys()].toSorted((a, b) => (a < b ? -1 : 1));
  return intTypeHolding(values[0], values[values.length - 1]) ?? NUMBER;
}

/** What a cast does: keeps the low bits. */
export function wrapTo(frame: Frame, value: IntValue, type: IntType): IntValue {
  const { operand, range } = value;
  if (fits(range, type) || (operand.kind === "address" && type.bits >= ADDRESS_BITS)) return value;
  if (operand.kind === "constant") return int(wrap(operand.value, type), value.isLiteral);
  const dest = frame.temporary({ bits: type.bits, signed: type.signed });
  frame.emit({ op: "copy", dest, a: operand });
  return runtimeInt(dest, wrapRange(range, type));
}

/** What storing does: the same, unless the value was spelled out and so is a mistake. */
export function storeAs(frame: Frame, value: IntValue, type: IntType, span: Span): IntValue {
  if (value.isLiteral && !fits(value.range, type)) {
    const { min, max } = rangeOfType(type);
    const wider = intTypeHolding(value.range.min, value.range.max);
    const cast = `write \`as ${type.name}\` after it to keep its low bits`;
    frame.error(
      "out-of-range",
      span,
      `${value.range.min} does not fit \`${type.name}\`, which holds ${min} to ${max}`,
      wider ? `Use a type such as \`${wider.name}\`, or ${cast}.` : `No type holds it; ${cast}.`,
    );
  }
  return wrapTo(frame, value, type);
}

/** The value if it is a whole number; otherwise an error that says what `user` needs. */
export function requireInt(frame: Frame, value: Value, span: Span, user: string): Value {
  if (value.kind === "int" || value.kind === "unknown") return value;
  if (value.kind === "maybe" && value.present.kind === "int") return assumePresent(frame, value);
  if (value.kind === "fraction") return refuseFraction(frame, value.value, span);
  const help =
    value.kind === "bool"
      ? "Write `flag ? 1 : 0` to make a number of it."
      : helpForKind(value, "Give it a number.");
  return frame.error("type-mismatch", span, `${user} needs a number, not ${describe(value)}`, help);
}

export function refuseFraction(frame: Frame, value: number, span: Span): Value {
  return frame.error(
    "fraction",
    span,
    `${value} is a fraction, and the NY6 has no floating point: it computes with whole numbers`,
    "Multiply first and divide after, as in `x * 3 / 4`, or count in smaller units.",
  );
}

export function refuseText(frame: Frame, span: Span): Value {
  return frame.error(
    "unsupported",
    span,
    "the NY6 has no RAM for strings that are put together at run time",
    "Write the template directly in `console.log(...)`, or keep the number itself.",
  );
}

export function helpForKind(value: Value, otherwise: string): string {
  if (value.kind === "promise") return "Write `await` before it to wait for its result.";
  if (value.kind === "closure") return "To call the function, write `()` after it.";
  if (value.kind === "nothing") return "Give it a value first, or a default with `??`.";
  if (value.kind !== "mixed") return otherwise;
  return "Give both sides of `?:`, `&&` or `||` the same type, or write an `if`.";
}

const KINDS_OF_TYPE: Partial<Record<Type["kind"], readonly Value["kind"][]>> = {
  int: ["int"],
  boolean: ["bool"],
  string: ["string"],
  enum: ["int", "string"],
  array: ["array"],
  function: ["closure", "native", "class"],
  object: ["object", "array", "closure", "class", "native", "promise", "string"],
};

/** The value, or INVALID after an error if it cannot be of this type. */
export function checkKind(
  frame: Frame,
  value: Value,
  type: Type,
  span: Span,
  place: string,
): Value {
  const kinds = KINDS_OF_TYPE[type.kind];
  if (!kinds || value.kind === "unknown") return value;
  // Only the library can make its own classes, so those are matched by name rather than by shape.
  const own = type.kind === "object" && type.class?.span.file.isLibrary ? type.class : undefined;
  for (const option of possibilitiesOf(value)) {
    if (option.kind === "object") option.seenAs.add(type);
    const fits = own
      ? option.kind === "object" && isInstance(option.class, own)
      : kinds.includes(option.kind);
    if (fits || option === NOTHING) continue;
    const given = option.kind === "object" ? "this object" : describe(option);
    const message = own
      ? `${given} cannot serve as ${place}`
      : `${place} is ${nameOfType(type)}, not ${given}`;
    const help = own
      ? "Check the call against its declaration; a pin is written `port.A.pin(0)`."
      : "Change the value or the type.";
    return frame.error("type-mismatch", span, message, helpForKind(option, help));
  }
  return value;
}

function isInstance(of: ClassValue | undefined, wanted: ClassNode): boolean {
  return of !== undefined && (of.node === wanted || isInstance(of.parent, wanted));
}

function nameOfType(type: Type): string {
  if (type.kind === "array") return "an array";
  return "name" in type ? `of type \`${type.name}\`` : `a ${type.kind}`;
}
