// What an expression gives while it is elaborated: a number or boolean that may only be known at
// run time, a static (a thing that exists at compile time), or a run-time choice among statics.

import type { Span } from "../../../lang/source.ts";
import type { EnumType, IntType, Type } from "../../../lang/types.ts";
import type { Operand } from "../../ir/ir.ts";
import { exactly, type Range, rangeOfOperand } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import type { Entity, Native } from "./entities.ts";

/** What is known of where a number came from. It travels with the number through variables. */
export const Trait = {
  /** It came from a `u32`, so a place without a type must be wider than `i32` to hold it. */
  wide: 1,
  /** A `/` may have dropped a remainder from it. */
  truncated: 2,
  /** It is itself such a quotient, and nothing near it suggests that truncating is meant. */
  quotient: 4,
} as const;

export interface IntValue {
  readonly kind: "int";
  readonly operand: Operand;
  readonly range: Range;
  /** Made of literals and constant `const`s alone, so it is an error if it does not fit. */
  readonly isLiteral?: boolean;
  /** The cast that it has just come from, whose type a declaration without one takes. */
  readonly castTo?: Type;
  /** The annotation of the variable that it was just read from. */
  readonly declared?: IntType;
  /** The enum by whose names the debugger shows it. */
  readonly memberOf?: EnumType;
  readonly traits?: number;
  /** For a constant that `/` has truncated: the value in JavaScript, which `Math` works from. */
  readonly untruncated?: Untruncated;
}

export interface Untruncated {
  readonly value: number;
  /** Where it has been scaled since. Those get a warning, unless `value` is used after all. */
  readonly scaledAt: readonly Span[];
}

export interface BoolValue {
  readonly kind: "bool";
  readonly operand: Operand;
}

/** A number or boolean that is undefined when its operand is `absent`. */
export interface Maybe {
  readonly kind: "maybe";
  readonly present: IntValue | BoolValue;
  readonly absent: bigint;
}

/** A run-time number that need not be whole. It can be rounded or compared, but not stored. */
export interface Ratio {
  readonly kind: "ratio";
  readonly numerator: IntValue;
  readonly denominator: IntValue;
}

export type Static =
  | { readonly kind: "nothing" }
  /** The outcome of `a && b` or `c ? a : b` on different kinds of value: an error if it is used. */
  | { readonly kind: "mixed" }
  | { readonly kind: "string"; readonly value: string }
  /** Never whole, except as an option of a choice among fractions. */
  | { readonly kind: "fraction"; readonly value: number }
  | Entity
  | Native;

/** One of `options`, which all differ, chosen at run time. */
export interface Choice {
  readonly kind: "choice";
  readonly options: readonly Static[];
  readonly index: Operand;
}

/** A string with run-time values among its pieces, which only the simulator can put together. */
export interface TextValue {
  readonly kind: "text";
  readonly pieces: readonly Value[];
}

/** What an error leaves behind, or, if pending, a value that a later walk will know. */
export interface UnknownValue {
  readonly kind: "unknown";
  readonly isPending: boolean;
}

export type Value =
  IntValue | BoolValue | Maybe | Ratio | Static | Choice | TextValue | UnknownValue;

export const NOTHING: Static = { kind: "nothing" };
export const MIXED: Static = { kind: "mixed" };
export const INVALID: UnknownValue = { kind: "unknown", isPending: false };
export const PENDING: UnknownValue = { kind: "unknown", isPending: true };
export const TRUE: BoolValue = { kind: "bool", operand: constant(1) };
export const FALSE: BoolValue = { kind: "bool", operand: constant(0) };

export function int(value: bigint | number, isLiteral: boolean = false): IntValue {
  const operand = constant(value);
  return { kind: "int", operand, range: exactly(operand.value), isLiteral };
}

/** A finite number of JavaScript's, whole or not. */
export function numeric(value: number, isLiteral: boolean = false): Value {
  return Number.isInteger(value) ? int(value, isLiteral) : { kind: "fraction", value };
}

export function runtimeInt(operand: Operand, range: Range = rangeOfOperand(operand)): IntValue {
  return { kind: "int", operand, range };
}

export function bool(value: boolean): BoolValue {
  return value ? TRUE : FALSE;
}

export function string(value: string): Static {
  return { kind: "string", value };
}

export function hasTrait({ traits = 0 }: IntValue, trait: number): boolean {
  return (traits & trait) !== 0;
}

export function withTraits(value: IntValue, traits: number): IntValue {
  return (value.traits ?? 0) === traits ? value : { ...value, traits };
}

/** The same value, as something that the program computed rather than spelled out. */
export function withoutLiteral(value: Value): Value {
  if (value.kind !== "int" || !(value.isLiteral || value.castTo)) return value;
  return { ...value, isLiteral: false, castTo: undefined };
}

export function isScalar(value: Value): value is IntValue | BoolValue {
  return value.kind === "int" || value.kind === "bool";
}

export function isEntity(value: Value): value is Entity {
  return "id" in value;
}

export function isStatic(value: Value): value is Static {
  switch (value.kind) {
    case "int":
    case "bool":
    case "maybe":
    case "ratio":
    case "choice":
    case "text":
    case "unknown":
      return false;
    default:
      return true;
  }
}

export function isConstant(value: Value): boolean {
  return isScalar(value) ? value.operand.kind !== "variable" : isStatic(value);
}

export function isCallable(value: Value): boolean {
  return value.kind === "closure" || (value.kind === "native" && value.call !== undefined);
}

/** The value of a constant number or boolean. */
export function constantOf(value: Value): bigint | undefined {
  return isScalar(value) && value.operand.kind === "constant" ? value.operand.value : undefined;
}

/** Equal for two statics exactly when they are the same thing. */
export function identityOf(value: Static): unknown {
  return value.kind === "string" || value.kind === "fraction" ? value.value : value;
}

export function isSameConstant(a: Value, b: Value): boolean {
  if (!isScalar(a) || !isScalar(b))
    return isStatic(a) && isStatic(b) && identityOf(a) === identityOf(b);
  const [x, y] = [a.operand, b.operand];
  if (a.kind !== b.kind) return false;
  if (x.kind === "constant") return y.kind === "constant" && x.value === y.value;
  return (
    x.kind === "address" && y.kind === "address" && x.block === y.block && x.offset === y.offset
  );
}

/** Each thing that the value may be. */
export function possibilitiesOf(value: Value): readonly Value[] {
  if (value.kind === "maybe") return [value.present, NOTHING];
  return value.kind === "choice" ? value.options : [value];
}

/** As `console.log` shows a constant; undefined for any other value. */
export function constantText(value: Value): string | undefined {
  if (value.kind === "string" || value.kind === "fraction") return `${value.value}`;
  if (value.kind === "nothing") return "undefined";
  const number = constantOf(value);
  if (number === undefined) return undefined;
  return value.kind === "bool" ? `${number !== 0n}` : `${number}`;
}

const DESCRIPTIONS: Record<Exclude<Value["kind"], "choice" | "native" | "maybe">, string> = {
  int: "a number",
  bool: "a boolean",
  nothing: "undefined",
  mixed: "a value whose type is only known at run time",
  string: "a string",
  text: "a string",
  fraction: "a fraction",
  ratio: "a fraction",
  object: "an object",
  array: "an array",
  closure: "a function",
  class: "a class",
  promise: "a promise",
  unknown: "an unknown value",
};

/** For messages: "a number". */
export function describe(value: Value): string {
  if (value.kind === "native") return value.call ? "a function" : `\`${value.name}\``;
  if (value.kind === "maybe") return describe(value.present);
  if (value.kind !== "choice") return DESCRIPTIONS[value.kind];
  return describe(value.options.find((option) => option !== NOTHING) ?? NOTHING);
}
