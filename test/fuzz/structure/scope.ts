// What the generator knows at one place in a program, and how it picks features there.

import type { Dice } from "../../support/dice.ts";
import type { Tree } from "../tree.ts";
import type { ObjectType, Type } from "./types.ts";

export interface Binding {
  readonly name: string;
  readonly type: Type;
  readonly isWritable?: boolean;
  /** It is declared by code that runs once, so what it holds may be stored anywhere. */
  readonly isLasting?: boolean;
  /** Like `super`, it is no value by itself. */
  readonly isOnlyReceiver?: boolean;
}

/** A maker gives nothing where it does not apply. */
export type Feature = { readonly name: string; readonly weight: number } & (
  | { readonly role: "value"; make(scope: Scope, type: Type): Tree | undefined }
  | { readonly role: "statement" | "definition"; make(scope: Scope): Tree | undefined }
);

/** What holds for a whole program. */
export interface Plan {
  readonly features: readonly Feature[];
  readonly waits: boolean;
  /** It may keep objects that are made more than once, which takes a heap. */
  readonly isDaring: boolean;
  /** Once it is spent, only the simplest things are made. */
  fuel: number;
  names: number;
}

export interface Scope {
  readonly dice: Dice;
  readonly plan: Plan;
  readonly bindings: Binding[];
  /** The enums, interfaces and classes. */
  readonly types: Type[];
  /** How much deeper expressions and blocks may nest. */
  readonly depth: number;
  readonly nesting: number;
  readonly runsOnce: boolean;
  readonly canAwait: boolean;
  /** It has no input and no output, so the compiler can run it. */
  readonly isPure?: boolean;
  /** The labels of the loops that it is in; "" for one that has none. */
  readonly loops: readonly string[];
  /** What `return` takes, inside a function. */
  readonly result?: Type;
  /** The class whose private members can be seen. */
  readonly inside?: ObjectType;
  /** The members that an override must not use, since they may call it. */
  readonly hidden?: readonly string[];
}

export function value(
  name: string,
  weight: number,
  make: (scope: Scope, type: Type) => Tree | undefined,
): Feature {
  return { role: "value", name, weight, make };
}

/** A feature that gives values of one kind of type. */
export function valueOf<Kind extends Type["kind"]>(
  kind: Kind,
  name: string,
  weight: number,
  make: (scope: Scope, type: Type & { kind: Kind }) => Tree | undefined,
): Feature {
  return value(name, weight, (scope, type) =>
    type.kind === kind ? make(scope, type as Type & { kind: Kind }) : undefined,
  );
}

export function action(
  name: string,
  weight: number,
  make: (scope: Scope) => Tree | undefined,
): Feature {
  return { role: "statement", name, weight, make };
}

/** A statement that brings in a function or a type. A program is built around a few of these. */
export function definition(
  name: string,
  weight: number,
  make: (scope: Scope) => Tree | undefined,
): Feature {
  return { role: "definition", name, weight, make };
}

/** Tries the program's features of one role in a random order, by weight, until one applies. */
export function tryFeatures(
  scope: Scope,
  role: Feature["role"],
  type?: Type,
  among = scope.plan.features,
): Tree | undefined {
  const left = among.filter((feature) => feature.role === role);
  let total = left.reduce((sum, { weight }) => sum + weight, 0);
  scope.plan.fuel--;
  while (total > 0) {
    let roll = scope.dice.below(total);
    const at = left.findIndex(({ weight }) => (roll -= weight) < 0);
    const [feature] = left.splice(at, 1);
    const made = feature.make(scope, type!);
    if (made) return tagged(feature.name, made);
    total -= feature.weight;
  }
  return undefined;
}

export function tagged(feature: string, node: Tree): Tree {
  return { feature, ...node };
}

export function newName({ plan }: Scope, prefix: string): string {
  return `${prefix}${plan.names++}`;
}

/** Declares a name in the scope, and gives it. */
export function bind(scope: Scope, prefix: string, type: Type, isWritable = false): string {
  const name = newName(scope, prefix);
  scope.bindings.push({ name, type, isWritable, isLasting: scope.runsOnce });
  return name;
}

/** The scope of a block. */
export function inner(scope: Scope, changes: Partial<Scope> = {}): Scope {
  const { bindings, types, nesting } = scope;
  return { ...scope, bindings: [...bindings], types: [...types], nesting: nesting - 1, ...changes };
}

export function hasRoomForBlock({ nesting, plan }: Scope): boolean {
  return nesting > 0 && plan.fuel > 0;
}
