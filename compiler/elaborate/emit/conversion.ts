// Fitting a number to the type of the place that it goes to.

import type { Span } from "../../../lang/source.ts";
import { type IntType, intTypeHolding, NUMBER, type Type } from "../../../lang/types.ts";
import { MAX_BITS, type Operand, type ProbePart } from "../../ir/ir.ts";
import { fits, greatest, least, rangeOfType, wrap, wrapRange } from "../../ir/ranges.ts";
import type { Frame } from "../state/frame.ts";
import {
  describe,
  FALSE,
  int,
  type IntValue,
  NOTHING,
  Trait,
  type Value,
  withTraits,
} from "../values/value.ts";
import { helpForKind, refuseFraction } from "./refusals.ts";
import { assumePresent } from "./traps.ts";

/** An address fits any type that holds the largest ROM. */
const ADDRESS_BITS = 21;
/** A place without a type becomes this if it is given a `u32`, so that it holds every `i32` too. */
export const WIDE_NUMBER: IntType = { kind: "int", name: "i36", bits: 36, signed: true };
export const WIDEST_NUMBER: IntType = { kind: "int", name: "i64", bits: 64, signed: true };
/** Of a value too wide to compute, only this many bits are checked for overflow. */
const CHECKED_BITS = 40;

/** The integer type in which values of this type are stored, if they are numbers. */
export function intTypeOf(frame: Frame, type: Type | undefined): IntType | undefined {
  if (type?.kind === "int") return type;
  if (type?.kind !== "enum") return undefined;
  const members = frame.walk.world.enumMembers(type.declaration).get(frame.walk);
  if (members.size === 0) return undefined;
  const values = [...members.keys()];
  return intTypeHolding(values.reduce(least), values.reduce(greatest)) ?? NUMBER;
}

/** What a place of this type holds until it is given a value. */
export function emptyValueOf(frame: Frame, type: Type | undefined): Value {
  return intTypeOf(frame, type) ? int(0) : type?.kind === "boolean" ? FALSE : NOTHING;
}

/** What a cast does: keeps the low bits. */
export function wrapTo(frame: Frame, value: IntValue, type: IntType): IntValue {
  const { operand, range } = value;
  if (fits(range, type) || (operand.kind === "address" && type.bits >= ADDRESS_BITS)) return value;
  if (operand.kind === "constant") return int(wrap(operand.value, type), value.isLiteral);
  const dest = frame.temporary(type);
  frame.emit({ op: "copy", dest, a: operand });
  return { kind: "int", operand: dest, range: wrapRange(range, type), traits: value.traits };
}

/** The number as a whole one of this type, whatever it came from. */
export function asNamedType(value: IntValue, type: IntType): IntValue {
  const traits = fits(rangeOfType(type), NUMBER) ? 0 : Trait.wide;
  if (!value.untruncated) return withTraits(value, traits);
  return { ...value, traits, untruncated: undefined };
}

/** What storing does: the same as a cast, unless the value was spelled out and so is a mistake. */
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

/** The source names no width for this place, so a value that wraps in it gets a warning. */
export function warnOfOverflow(
  frame: Frame,
  { operand, range, isLiteral }: IntValue,
  type: IntType,
  span: Span,
  place: string,
): void {
  if (fits(range, type) || isLiteral || operand.kind === "address") return;
  const words = ` does not fit ${place}, which has ${type.bits} bits`;
  if (operand.kind === "constant" && frame.isEvaluating)
    return frame.warn("overflow", span, `${operand.value}${words}`, OVERFLOW_HELP);
  if (frame.isRelease) return;
  const { build, diagnostics } = frame.walk;
  if (build.settings.savesRam)
    return diagnostics.warn(
      "overflow",
      { file: build.program.entry.file, start: 0, end: 0 },
      "RAM is too short for this debug build to check for overflow",
      "Give the variables that can grow large a type, such as `u16`.",
    );
  build.couldSaveRam = true;
  let value: Operand = operand;
  if (operand.kind === "variable" && operand.type.bits > MAX_BITS) {
    value = frame.temporary({ bits: CHECKED_BITS, signed: true });
    frame.emit({ op: "copy", dest: value, a: operand });
  }
  const parts: ProbePart[] = [{ value, format: "number" }, words];
  frame.emit({ op: "log", warning: "overflow", parts, unlessWithin: rangeOfType(type) });
}

const OVERFLOW_HELP = "If wrapping is meant, name the type: `u32` or `i32`.";

/** The value if it is a whole number; otherwise an error that says what `user` needs. */
export function requireInt(frame: Frame, value: Value, span: Span, user: string): Value {
  if (value.kind === "int" || value.kind === "unknown") return value;
  if (value.kind === "maybe" && value.present.kind === "int") return assumePresent(frame, value);
  if (isFractional(value)) return refuseFraction(frame, value, span);
  const help =
    value.kind === "bool"
      ? "Write `flag ? 1 : 0` to make a number of it."
      : helpForKind(value, "Give it a number.");
  return frame.error("type-mismatch", span, `${user} needs a number, not ${describe(value)}`, help);
}

export function isFractional(value: Value): boolean {
  if (value.kind !== "choice") return value.kind === "fraction" || value.kind === "ratio";
  return value.options.some(({ kind }) => kind === "fraction");
}

/** Calls `use` if all the values are whole numbers. */
export function withInts(
  frame: Frame,
  values: readonly Value[],
  span: Span,
  user: string,
  use: (...ints: IntValue[]) => Value,
): Value {
  const checked = values.map((value) => requireInt(frame, value, span, user));
  return checked.find((value) => value.kind !== "int") ?? use(...(checked as IntValue[]));
}
