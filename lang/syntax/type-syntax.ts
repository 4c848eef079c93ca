import type { Type } from "../types.ts";
import type { Node } from "./ast.ts";

export interface TypeAnnotation extends Node<"TypeAnnotation"> {
  readonly syntax: TypeSyntax;
  /** What it means; unknown until checked. */
  type: Type;
}

/** A type as written. Only the checker reads these. */
export type TypeSyntax =
  | TypeName
  | LiteralType
  | ArrayTypeSyntax
  | TupleTypeSyntax
  | ObjectTypeSyntax
  | FunctionTypeSyntax
  | CombinedType
  | IndexedType
  | TypeQuery
  | Node<"ComputedType">; // conditional, mapped, `keyof` and the like: left to `tsc`

export interface TypeName extends Node<"TypeName"> {
  /** `a.B` is ["a", "B"]. */
  readonly path: readonly string[];
  readonly args: readonly TypeSyntax[];
}
export interface LiteralType extends Node<"LiteralType"> {
  readonly value: bigint | boolean | string;
}
export interface ArrayTypeSyntax extends Node<"ArrayType"> {
  readonly element: TypeSyntax;
  readonly isReadonly: boolean;
}
export interface TupleTypeSyntax extends Node<"TupleType"> {
  readonly elements: readonly TypeSyntax[];
  readonly isReadonly: boolean;
}
export interface TypeMember {
  /** Absent for an index signature. */
  readonly name?: string;
  readonly type: TypeSyntax;
  readonly isReadonly: boolean;
}
export interface ObjectTypeSyntax extends Node<"ObjectType"> {
  readonly bases: readonly TypeSyntax[];
  readonly members: readonly TypeMember[];
}
export interface FunctionTypeSyntax extends Node<"FunctionType"> {
  readonly typeParameters: readonly string[];
  readonly params: readonly TypeSyntax[];
  readonly result: TypeSyntax;
}
export interface CombinedType extends Node<"UnionType" | "IntersectionType"> {
  readonly parts: readonly TypeSyntax[];
}
export interface IndexedType extends Node<"IndexedType"> {
  readonly object: TypeSyntax;
  readonly index: TypeSyntax;
}
/** `typeof x`. */
export interface TypeQuery extends Node<"TypeQuery"> {
  readonly path: readonly string[];
}
