// The types that the generator of structure keeps track of.

import type { Sort } from "../tree.ts";

export type Type =
  | { readonly kind: "number" | "boolean" | "void" }
  | { readonly kind: "enum"; readonly name: string; readonly members: readonly string[] }
  | { readonly kind: "optional" | "promise"; readonly of: Type }
  | ArrayType
  | FunctionType
  | ObjectType;

export interface ArrayType {
  readonly kind: "array";
  readonly of: Type;
  /** It has at least this many elements. */
  readonly length: number;
}

export interface FunctionType {
  readonly kind: "function";
  readonly parameters: readonly Type[];
  readonly result: Type;
}

export interface ObjectType {
  readonly kind: "object";
  /** Absent if the source has no name for it. */
  name?: string;
  readonly members: Member[];
  /** An interface, which literals implement. */
  readonly isRecord?: boolean;
  readonly parent?: ObjectType;
  /** Present if the object is a class. */
  readonly construct?: FunctionType & { readonly result: ObjectType };
}

export interface Member {
  readonly name: string;
  readonly type: Type;
  /** An "accessor" has a setter too. A method is only ever called. */
  readonly form: "field" | "getter" | "accessor" | "method";
  readonly privateTo?: ObjectType;
}

export const NUMBER: Type = { kind: "number" };
export const BOOLEAN: Type = { kind: "boolean" };
export const VOID: Type = { kind: "void" };

export function optional(of: Type): Type {
  return of.kind === "optional" ? of : { kind: "optional", of };
}

export function arrayOf(of: Type, length: number): ArrayType {
  return { kind: "array", of, length };
}

export function functionOf(parameters: readonly Type[], result: Type): FunctionType {
  return { kind: "function", parameters, result };
}

export function promiseOf(of: Type): Type {
  return { kind: "promise", of };
}

export function isReference(type: Type): boolean {
  if (type.kind === "optional") return isReference(type.of);
  return type.kind === "array" || type.kind === "object" || type.kind === "function";
}

export function isNumeric({ kind }: Type): boolean {
  return kind === "number" || kind === "enum";
}

export function isAssignable(given: Type, wanted: Type): boolean {
  if (given === wanted) return true;
  switch (wanted.kind) {
    case "optional":
      return isAssignable(given.kind === "optional" ? given.of : given, wanted.of);
    case "promise":
      return given.kind === "promise" && isAssignable(given.of, wanted.of);
    case "array":
      return given.kind === "array" && given.length >= wanted.length && isSame(given.of, wanted.of);
    case "function":
      return (
        given.kind === "function" &&
        given.parameters.length === wanted.parameters.length &&
        given.parameters.every((type, at) => isSame(type, wanted.parameters[at])) &&
        isAssignable(given.result, wanted.result)
      );
    case "object":
      return given.kind === "object" && !!given.parent && isAssignable(given.parent, wanted);
    default:
      return false;
  }
}

export function isSame(one: Type, other: Type): boolean {
  return isAssignable(one, other) && isAssignable(other, one);
}

/** Whether a program can write the type down. */
export function hasName(type: Type): boolean {
  if (type.kind === "object") return type.name !== undefined;
  if (type.kind === "function") return hasName(type.result);
  return !("of" in type) || hasName(type.of);
}

/** Whether TypeScript infers just this type from any value of it. */
export function isInferred(type: Type): boolean {
  return type === NUMBER || type === BOOLEAN || (type.kind === "array" && isInferred(type.of));
}

export function spell(type: Type, number = "i8"): string {
  const operand = (inner: Type): string =>
    inner.kind === "function" || inner.kind === "optional"
      ? `(${spell(inner, number)})`
      : spell(inner, number);
  switch (type.kind) {
    case "number":
      return number;
    case "optional":
      return `${operand(type.of)} | undefined`;
    case "promise":
      return `Promise<${spell(type.of, number)}>`;
    case "array":
      return `${operand(type.of)}[]`;
    case "function":
      return `(${spellParameters(type)}) => ${spell(type.result, number)}`;
    case "enum":
    case "object":
      return type.name ?? "object";
    default:
      return type.kind;
  }
}

export function spellParameters({ parameters }: FunctionType): string {
  return parameters.map((type, at) => declared("abcd"[at], type)).join(", ");
}

/** A field or a last parameter, as `x: i8` or `x?: i8`. */
export function declared(name: string, type: Type): string {
  return type.kind === "optional" ? `${name}?: ${spell(type.of)}` : `${name}: ${spell(type)}`;
}

export function sortOf(type: Type): Sort {
  return type.kind === "number" || type.kind === "boolean" ? type.kind : `of ${spell(type)}`;
}
