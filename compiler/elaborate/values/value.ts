// What an expression gives while it is elaborated: a number or boolean that may only be known at
// run time, or a thing that exists at compile time, or a run-time choice among such things.

import type { Span } from "../../../lang/source.ts";
import type { ClassNode, FunctionNode } from "../../../lang/syntax/ast.ts";
import type { FunctionType, IntType, Type, TypeParameter } from "../../../lang/types.ts";
import type { Operand, ProbePart } from "../../ir/ir.ts";
import { exactly, type Range, rangeOfOperand } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import type { Invocation } from "../code/calls.ts";
import type { Instance } from "../code/instances.ts";
import type { Cell } from "../state/cell.ts";
import type { Coroutine } from "../state/coroutine.ts";
import type { Fact } from "../state/fact.ts";
import type { Frame } from "../state/frame.ts";
import type { Pass } from "../state/pass.ts";
import type { Scope } from "../state/scope.ts";
import type { Obstacles } from "../state/setup.ts";

export interface IntValue {
  readonly kind: "int";
  readonly operand: Operand;
  readonly range: Range;
  /** Made of literals and constant `const`s alone, so it is an error if it does not fit. */
  readonly isLiteral?: boolean;
  /** The type that an unannotated `let` takes from it: that of a cast or an enum. */
  readonly hint?: Type;
  /** The annotation of the variable that it was just read from. */
  readonly declared?: IntType;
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

/** Has an identity, which lasts from one pass to the next. */
export interface Entity {
  readonly id: number;
  /** What the user calls it. See `naming.ts`. */
  holder?: { readonly rank: number; readonly name: string; readonly within?: Entity };
  /** What keeps the code that makes it from running exactly once, if anything. */
  obstacles?: Obstacles;
  /** Made while a constant is worked out, and changed in place. */
  readonly isTransient?: boolean;
}

export interface ObjectValue extends Entity {
  readonly kind: "object";
  readonly span: Span;
  readonly class?: ClassValue;
  readonly fields: Map<string, Cell>;
  readonly getters: Map<string, Closure>;
  readonly setters: Map<string, Closure>;
  /** Its methods as values, as in `onTimer(500, lamp.toggle)`. */
  readonly boundMethods: Map<Closure, Native>;
  /** The types that it has been seen as, whose optional fields it may lack. */
  readonly seenAs: Set<Type>;
  typeArguments?: ReadonlyMap<TypeParameter, Type>;
}

export interface ArrayValue extends Entity {
  readonly kind: "array";
  readonly span: Span;
  /** The elements, for as long as the array is not in RAM. */
  items: (Value | Cell)[];
  hasRuntimeItems: boolean;
  /** The last pass that looked at `items`. */
  readIn?: Pass;
  /** Stands for every element, once it is. */
  readonly element: Cell;
  readonly isInRam: Fact<boolean>;
  isReadonly: boolean;
}

export interface Closure extends Entity {
  readonly kind: "closure";
  readonly node: FunctionNode;
  readonly scope: Scope;
  readonly name?: string;
  /** The class that it is a member of. */
  readonly home?: ClassValue;
  /** The type that it was written to fill, for parameters without annotations. */
  readonly type?: FunctionType;
  readonly instances: Map<string, Instance>;
}

export interface ClassValue extends Entity {
  readonly kind: "class";
  readonly node: ClassNode;
  readonly scope: Scope;
  readonly statics: ObjectValue;
  readonly methods: Map<string, Closure>;
  readonly getters: Map<string, Closure>;
  readonly setters: Map<string, Closure>;
  parent?: ClassValue;
  constructorFunction?: Closure;
}

/** A function or object that the compiler provides. */
export interface Native {
  readonly kind: "native";
  readonly name: string;
  readonly call?: (frame: Frame, invocation: Invocation) => Value;
  readonly members?: ReadonlyMap<string, Value | ((frame: Frame) => Value)>;
  /** It has no effect, so it may be called while a constant is worked out. */
  readonly isPure?: boolean;
  /** It only shows its arguments. */
  readonly isProbe?: boolean;
  /** For an enum. */
  readonly namesByValue?: ReadonlyMap<bigint, string>;
}

export interface PromiseValue extends Entity {
  readonly kind: "promise";
  isSettled: (frame: Frame) => Value;
  result: (frame: Frame) => Value;
  /** The calls that were started to make it. */
  calls: readonly Coroutine[];
  /** Those calls go on after it settles. */
  leavesLosers: boolean;
}

export type Static =
  | { readonly kind: "nothing" }
  /** The outcome of `a && b` or `c ? a : b` on different kinds of value: an error if it is used. */
  | { readonly kind: "mixed" }
  | { readonly kind: "string"; readonly value: string }
  | { readonly kind: "fraction"; readonly value: number }
  | ObjectValue
  | ArrayValue
  | Closure
  | ClassValue
  | Native
  | PromiseValue;

/** One of `options`, which all differ, chosen at run time. */
export interface Choice {
  readonly kind: "choice";
  readonly options: readonly Static[];
  readonly index: Operand;
}

/** A string with run-time values in it, which only the simulator can put together. */
export interface TextValue {
  readonly kind: "text";
  readonly parts: readonly ProbePart[];
}

/** What an error leaves behind, or, if pending, a value that a later pass will know. */
export interface UnknownValue {
  readonly kind: "unknown";
  readonly isPending: boolean;
}

export type Value = IntValue | BoolValue | Maybe | Static | Choice | TextValue | UnknownValue;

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

export function runtimeInt(operand: Operand, range: Range = rangeOfOperand(operand)): IntValue {
  return { kind: "int", operand, range };
}

export function bool(value: boolean): BoolValue {
  return value ? TRUE : FALSE;
}

export function string(value: string): Static {
  return { kind: "string", value };
}

export function isScalar(value: Value): value is IntValue | BoolValue {
  return value.kind === "int" || value.kind === "bool";
}

export function isStatic(value: Value): value is Static {
  const { kind } = value;
  return (
    !isScalar(value) &&
    kind !== "maybe" &&
    kind !== "choice" &&
    kind !== "text" &&
    kind !== "unknown"
  );
}

export function isConstant(value: Value): boolean {
  return isScalar(value) ? value.operand.kind !== "variable" : isStatic(value);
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

const DESCRIPTIONS: Record<Exclude<Value["kind"], "choice" | "native" | "maybe">, string> = {
  int: "a number",
  bool: "a boolean",
  nothing: "undefined",
  mixed: "a value whose type is only known at run time",
  string: "a string",
  text: "a string",
  fraction: "a fraction",
  object: "an object",
  array: "an array",
  closure: "a function",
  class: "a class",
  promise: "a promise",
  unknown: "an unknown value",
};

/** For messages: "a number". */
export function describe(value: Value): string {
  if (value.kind === "native") return `\`${value.name}\``;
  if (value.kind === "maybe") return describe(value.present);
  if (value.kind !== "choice") return DESCRIPTIONS[value.kind];
  return describe(value.options.find((option) => option !== NOTHING) ?? NOTHING);
}
