// What a value becomes on its way into a cell, and what the cell's declaration adds on its way out.

import type { Span } from "../../../lang/source.ts";
import { NUMBER } from "../../../lang/types.ts";
import { fits } from "../../ir/ranges.ts";
import type { Cell } from "../state/cell.ts";
import type { Frame } from "../state/frame.ts";
import { isHeldByUser, nameOf, writtenName } from "../values/naming.ts";
import {
  hasTrait,
  type IntValue,
  INVALID,
  string,
  Trait,
  type Value,
  withTraits,
} from "../values/value.ts";
import {
  asNamedType,
  intTypeOf,
  isFractional,
  storeAs,
  warnOfOverflow,
  WIDE_NUMBER,
  WIDEST_NUMBER,
  wrapTo,
} from "./conversion.ts";
import { checkKind } from "./kinds.ts";
import { refuseFraction, refuseText } from "./refusals.ts";
import { asChoiceIfText, ifPresent } from "./select.ts";
import { roughText } from "./text.ts";

/** For messages. */
export function titleOfCell({ options: { role, name, within } }: Cell): string {
  if (role === "result") return `the result of \`${name}\``;
  const outer = within && isHeldByUser(within) ? nameOf(within) : undefined;
  if (role === "element") return `an element of ${outer ? `\`${outer}\`` : "the array"}`;
  if (/^\d+$/.test(name)) return `element ${name} of ${outer ? `\`${outer}\`` : "the array"}`;
  if (name === "argument") return "this argument";
  return `\`${outer ? `${outer}.` : ""}${writtenName(name)}\``;
}

/** The value as the cell would store it. */
export function convert(frame: Frame, cell: Cell, given: Value, span: Span): Value {
  const value = asChoiceIfText(frame, given);
  // The library only puts numbers into the text of an error that it is about to report.
  if (value.kind === "text")
    return frame.isLibrary ? string(roughText(value)) : refuseText(frame, value, span);
  if (cell.type && !checkKind(frame, value, cell.type, span, () => titleOfCell(cell)))
    return INVALID;
  if (isFractional(value))
    return value.kind !== "ratio" && takesFractions(frame, cell)
      ? value
      : refuseFraction(frame, value, span);
  if (value.kind === "array" && value.isIterator && !frame.isLibrary) warnOfIterator(frame, span);
  if (value.kind === "int") return convertNumber(frame, cell, value, span);
  if (value.kind !== "maybe" || value.present.kind !== "int") return value;
  const type = intTypeOf(frame, cell.type) ?? (cell.options.isExact ? undefined : NUMBER);
  if (type && !fits(value.present.range, type))
    return ifPresent(frame, value, (present) => convert(frame, cell, present, span));
  convertNumber(frame, cell, value.present, span);
  return value;
}

function convertNumber(frame: Frame, cell: Cell, value: IntValue, span: Span): IntValue {
  const { type, options } = cell;
  cell.memberOf ??= type?.kind === "enum" ? type : value.memberOf;
  const declared = intTypeOf(frame, type);
  if (declared && declared.name !== NUMBER.name) {
    cell.intType = declared;
    return asNamedType(storeAs(frame, value, declared, span), declared);
  }
  const kept = options.role === "const" || options.isCompileTime ? value : forgetQuotient(value);
  if (!declared && options.isExact)
    return cell.use.stores > 0 ? wrapTo(frame, kept, WIDEST_NUMBER) : kept;
  // The library's own numbers are meant to be `i32`, but not those that it keeps for the user.
  const isUsers = !frame.isLibrary || type?.kind === "unknown";
  const isWide = isUsers && hasTrait(value, Trait.wide) && !fits(value.range, NUMBER);
  if (isWide && cell.intType !== WIDE_NUMBER && (!declared || !options.span.file.isLibrary)) {
    cell.intType = WIDE_NUMBER;
    frame.walk.needsAnother ||= !options.isCompileTime;
  }
  cell.intType ??= NUMBER;
  if (isUsers) warnOfOverflow(frame, value, cell.intType, span, titleOfCell(cell));
  const stored = storeAs(frame, kept, cell.intType, span);
  return cell.intType === NUMBER ? withTraits(stored, (stored.traits ?? 0) & ~Trait.wide) : stored;
}

/** Other code may store here too, so what is read back is no longer that one quotient. */
function forgetQuotient(value: IntValue): IntValue {
  if (!value.untruncated && !hasTrait(value, Trait.quotient)) return value;
  return { ...value, untruncated: undefined, traits: (value.traits ?? 0) & ~Trait.quotient };
}

/** A constant fraction takes no RAM, so it may be anywhere but in a `let` or a parameter that changes. */
function takesFractions(frame: Frame, { type, options }: Cell): boolean {
  if (type?.kind === "int" && type.name !== NUMBER.name) return false;
  if (options.isCompileTime) return true;
  // The library's functions check their options, but compute with the numbers that they are given.
  if (options.span.file.isLibrary) return frame.isLibrary || options.role !== "parameter";
  return options.role === "element" || (options.role !== "let" && !options.changesOften);
}

function warnOfIterator(frame: Frame, span: Span): void {
  frame.warn(
    "kept-iterator",
    span,
    "this keeps the elements as they are now, and can be gone through again; in JavaScript it is an iterator, which cannot",
    "Use it directly in `for...of`, or make an array of it: `[...list.entries()]`.",
  );
}

/** A number that was read from the cell, with what its declaration says about it. */
export function asReadFrom(cell: Cell, value: Value): Value {
  if (value.kind !== "int") return value;
  const { operand, range, traits, untruncated } = value;
  const memberOf = cell.memberOf;
  if (cell.options.role === "const" && operand.kind !== "variable")
    return value.castTo?.kind === "int" ? { ...value, castTo: undefined } : value;
  const declared = cell.type?.kind === "int" && operand.kind === "variable" ? cell.type : undefined;
  return { kind: "int", operand, range, traits, untruncated, memberOf, declared };
}

/** A declaration without a type takes that of a cast, as in `let x = 0 as u8`. */
export function adoptCast(cell: Cell, value: Value): void {
  if (cell.options.isExact || value.kind !== "int" || !value.castTo) return;
  if (!cell.type || cell.type.kind === "unknown") cell.type = value.castTo;
}
