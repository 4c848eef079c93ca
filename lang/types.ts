import type { ClassNode, EnumDeclaration, TypeSyntax } from "./syntax/ast.ts";

/** What an annotation means. */
export type Type =
  | IntType
  | { readonly kind: "boolean" }
  | { readonly kind: "string" }
  | { readonly kind: "void" } // also `undefined`, `null` and `never`
  | EnumType
  | ArrayType
  | ObjectType
  | FunctionType
  | PromiseType
  | UnknownType;

/** `number` is an `i32` named "number". A union of number literals is the smallest that holds them. */
export interface IntType {
  readonly kind: "int";
  readonly name: string;
  readonly bits: number;
  readonly signed: boolean;
}
export interface EnumType {
  readonly kind: "enum";
  readonly name: string;
  readonly declaration: EnumDeclaration;
}
export interface ArrayType {
  readonly kind: "array";
  /** Unknown for a tuple whose elements differ. */
  readonly element: Type;
  readonly isReadonly: boolean;
  /** The type of each element of a tuple. */
  readonly tuple?: readonly Type[];
}
export interface FieldType {
  readonly type: Type;
  readonly isReadonly: boolean;
}
/** An interface, an object type, a `Record` or the instances of a class. */
export interface ObjectType {
  readonly kind: "object";
  readonly name: string;
  readonly class?: ClassNode;
  /** Inherited ones too. Worked out on first use, so a type may refer to itself. */
  readonly fields: ReadonlyMap<string, FieldType>;
  /** The type of every other field: the `V` of `Record<string, V>` or of an index signature. */
  readonly otherFields?: Type;
}
export interface FunctionType {
  readonly kind: "function";
  readonly params: readonly Type[];
  readonly result: Type;
}
export interface PromiseType {
  readonly kind: "promise";
  readonly result: Type;
}
/** Says nothing about the value: `unknown`, `any`, a type parameter, a mixed union, a built-in part. */
export interface UnknownType {
  readonly kind: "unknown";
  /** The type parameter that it stands for, to be matched with a call's type arguments. */
  readonly parameter?: TypeParameter;
}
export interface TypeParameter {
  readonly name: string;
  readonly constraint?: TypeSyntax;
  readonly fallback?: TypeSyntax;
}

export const BOOLEAN: Type = { kind: "boolean" };
export const STRING: Type = { kind: "string" };
export const VOID: Type = { kind: "void" };
export const UNKNOWN: Type = { kind: "unknown" };
export const NUMBER: IntType = { kind: "int", name: "number", bits: 32, signed: true };

/** `u4`, `i4`, `u8` ... `i32`, narrowest first. */
export const INT_TYPES: readonly IntType[] = [4, 8, 12, 16, 20, 24, 28, 32].flatMap((bits) => [
  { kind: "int", name: `u${bits}`, bits, signed: false },
  { kind: "int", name: `i${bits}`, bits, signed: true },
]);

/** JavaScript's typed arrays, and the type of each one's elements. */
export const TYPED_ARRAYS: ReadonlyMap<string, IntType> = new Map(
  INT_TYPES.filter(({ bits }) => [8, 16, 32].includes(bits)).map((type) => [
    `${type.signed ? "Int" : "Uint"}${type.bits}Array`,
    type,
  ]),
);

export function intRange({ bits, signed }: IntType): { min: bigint; max: bigint } {
  const count = 1n << BigInt(bits);
  return signed ? { min: -count / 2n, max: count / 2n - 1n } : { min: 0n, max: count - 1n };
}

/** The narrowest integer type that holds both ends, if one does. */
export function intTypeHolding(low: bigint, high: bigint): IntType | undefined {
  return INT_TYPES.find((type) => {
    const { min, max } = intRange(type);
    return min <= low && high <= max;
  });
}
