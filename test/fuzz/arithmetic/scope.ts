// What generated code may name at one point of the program.

import type { Dice } from "../../support/dice.ts";
import { type Tree, tree } from "../tree.ts";

/** Such as `u8` or `i12`. */
export type TypeName = string;

export function bitsOf(type: TypeName): number {
  return Number(type.slice(1));
}

/** An expression whose magnitude is at most 2 to the power of `bits`. */
export interface Num extends Tree {
  readonly bits: number;
  /** The compiler may refuse to store it where it does not fit. */
  readonly isConstant: boolean;
}

/** A variable, field or constant. */
export interface Scalar {
  readonly firmware: string;
  readonly reference: string;
  readonly bits: number;
  /** Absent if it may not be assigned. */
  readonly type?: TypeName;
  /** For a counter: it is from 0 to this. */
  readonly max?: number;
  readonly isConstant?: boolean;
}

export interface ArrayInfo {
  readonly name: string;
  readonly type: TypeName;
  readonly lengths: readonly number[];
  readonly isWritable: boolean;
  /** For an array of objects: what follows the index. */
  readonly field?: string;
}

export interface FunctionInfo {
  readonly name: string;
  /** An array parameter takes any array of the scope with that type and length. */
  readonly parameters: readonly (TypeName | ArrayInfo)[];
  readonly result: TypeName | "boolean" | "void";
  readonly isAsync: boolean;
  /** It touches nothing outside itself, so it may run at any moment. */
  readonly isPure: boolean;
}

/** A variable that holds one of several arrays, objects or functions. */
export interface Reference {
  readonly name: string;
  readonly targets: readonly string[];
}

export interface Scope {
  readonly dice: Dice;
  readonly newName: (prefix: string) => string;
  readonly scalars: Scalar[];
  readonly booleans: string[];
  readonly arrays: ArrayInfo[];
  readonly functions: FunctionInfo[];
  readonly references: Reference[];
  /** The labels of the loops round this point. */
  readonly loops: readonly string[];
  /** Absent at top level. */
  readonly result?: FunctionInfo["result"];
  readonly isAsync: boolean;
  readonly isPure: boolean;
}

export function inner(scope: Scope, changes: Partial<Scope> = {}): Scope {
  const { scalars, booleans, arrays, functions, references } = { ...scope, ...changes };
  return {
    ...scope,
    ...changes,
    scalars: [...scalars],
    booleans: [...booleans],
    arrays: [...arrays],
    functions: [...functions],
    references: [...references],
  };
}

export function variable(name: string, type: TypeName): Scalar {
  return { firmware: name, reference: `${name}.value`, bits: bitsOf(type), type };
}

export function read({ firmware, reference, bits, isConstant = false }: Scalar): Num {
  return { ...tree("number", [firmware, reference]), bits, isConstant };
}

const WIDTHS = [4, 4, 4, 8, 8, 8, 8, 12, 16, 16, 20, 24, 28, 32];

export function anyType({ dice }: Scope, mostBits = 32): TypeName {
  return `${dice.chance(35) ? "i" : "u"}${dice.pick(WIDTHS.filter((bits) => bits <= mostBits))}`;
}

/** Mostly one of the latest, so that values flow from one statement to the next. */
export function recent<T>({ dice }: Scope, choices: readonly T[]): T | undefined {
  return choices.length === 0
    ? undefined
    : dice.pick(dice.chance(50) ? choices.slice(-3) : choices);
}
