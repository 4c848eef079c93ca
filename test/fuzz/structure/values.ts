// Expressions of any type, and the features that work on numbers, booleans, enums and `undefined`.

import { small } from "../oracle/monitors.ts";
import { atom, compound, line, type Tree } from "../tree.ts";
import { arrayLiteral } from "./arrays.ts";
import { instance } from "./classes.ts";
import { arrow } from "./functions.ts";
import { pathTo, pickPath, pickPlace, read } from "./paths.ts";
import { recordLiteral } from "./records.ts";
import {
  definition,
  type Feature,
  newName,
  type Scope,
  tryFeatures,
  value,
  valueOf,
} from "./scope.ts";
import {
  arrayOf,
  BOOLEAN,
  functionOf,
  hasName,
  isAssignable,
  isNumeric,
  isReference,
  NUMBER,
  optional,
  promiseOf,
  sortOf,
  type Type,
  VOID,
} from "./types.ts";

const sum = compound("number");
const test = compound("boolean");

export function deeper(scope: Scope): Scope {
  return { ...scope, depth: Math.max(scope.depth - 1, 0) };
}

export function expression(scope: Scope, type: Type): Tree {
  if (scope.depth > 0 && scope.plan.fuel > 0)
    return tryFeatures(scope, "value", type) ?? fresh(scope, type);
  const flat = { ...scope, depth: 0 };
  return (scope.dice.chance(type === NUMBER ? 60 : 80) && pathTo(flat, type)) || fresh(flat, type);
}

export const number = (scope: Scope): Tree => expression(deeper(scope), NUMBER);
export const condition = (scope: Scope): Tree => expression(deeper(scope), BOOLEAN);

/** A literal, or the nearest thing to one. Every type has this. */
export function fresh(scope: Scope, type: Type): Tree {
  const { dice } = scope;
  switch (type.kind) {
    case "number":
      return scope.isPure || dice.chance(75)
        ? atom("number")`${dice.between(0, 9)}`
        : sum`${dice.between(1, 9)} + zero`;
    case "boolean":
      return scope.isPure ? test`${number(scope)} < 4` : test`zero ${dice.pick([">", "<="])} 0`;
    case "enum":
      return atom(sortOf(type))`${type.name}.${dice.pick(type.members)}`;
    case "optional": {
      // A bare `undefined` would make TypeScript narrow the variable to nothing.
      const given = expression(deeper(scope), type.of);
      return dice.chance(30)
        ? given
        : compound(sortOf(type))`${condition(scope)} ? ${given} : undefined`;
    }
    case "array":
      return arrayLiteral(scope, type);
    case "function":
      return arrow(scope, type);
    case "object":
      return type.isRecord ? recordLiteral(scope, type) : instance(scope, type);
    default:
      throw new Error(`A ${type.kind} has no literal.`);
  }
}

/** Mostly the types that the program has declared or has values of, so that things meet. */
export function anyType(scope: Scope, depth = 2): Type {
  const { dice, types, bindings } = scope;
  const held = bindings.filter(
    ({ type, isOnlyReceiver }) => !isOnlyReceiver && isReference(type) && hasName(type),
  );
  const part = (): Type => anyType(scope, depth - 1);
  return dice.oneOf<Type>(
    [depth > 1 ? 6 : 8, () => NUMBER],
    [1, () => (depth > 1 ? BOOLEAN : undefined)],
    [8, () => (types.length > 0 ? dice.pick(types) : undefined)],
    [2, () => (depth > 1 && held.length > 0 ? dice.pick(held).type : undefined)],
    [3, () => (depth > 0 ? arrayOf(part(), dice.between(2, 3)) : undefined)],
    [
      2,
      () =>
        depth > 0
          ? functionOf(
              dice.times(0, 1, () => NUMBER),
              anyResult(scope, 0),
            )
          : undefined,
    ],
    [1, () => (depth > 1 ? optional(part()) : undefined)],
  );
}

export function anyResult(scope: Scope, depth = 2): Type {
  const { dice } = scope;
  if (scope.plan.waits && !scope.isPure && dice.chance(40))
    return promiseOf(dice.pick([NUMBER, VOID]));
  return dice.oneOf<Type>([3, () => NUMBER], [1, () => VOID], [depth, () => anyType(scope, depth)]);
}

/** A number, or a member of an enum. */
function operand(scope: Scope): Tree {
  const enums = scope.types.filter(({ kind }) => kind === "enum");
  if (enums.length === 0 || scope.dice.chance(50)) return number(scope);
  return expression(deeper(scope), scope.dice.pick(enums));
}

export const VALUES: Feature[] = [
  value("", 16, pathTo),
  value("", 6, fresh),
  value("", 8, (scope, type) => {
    const path = pickPath(scope, (each) => each.calls > 0 && isAssignable(each.type, type));
    return path && read(scope, path);
  }),
  value("?:", 4, (scope, type) => {
    const [one, other] = [0, 1].map(() => expression(deeper(scope), type));
    return compound(sortOf(type))`${condition(scope)} ? ${one} : ${other}`;
  }),
  value("??", 8, (scope, type) => {
    const path = pickPath(
      scope,
      (each) => each.type.kind === "optional" && isAssignable(each.type.of, type),
    );
    return (
      path && compound(sortOf(type))`${read(scope, path)} ?? ${expression(deeper(scope), type)}`
    );
  }),
  valueOf("number", "", 8, (scope) =>
    small(sum`${operand(scope)} ${scope.dice.pick(["+", "+", "+", "-", "^"])} ${operand(scope)}`),
  ),
  valueOf("number", "assignment as a value", 6, (scope) => {
    const [place] = pickPlace(deeper(scope), (type) => type === NUMBER) ?? [];
    if (!place) return undefined;
    const sign = scope.dice.pick(["=", "+=", "++", "--"]);
    if (sign === "++") return small(sum`++${place}`);
    return small(sign === "--" ? sum`${place}--` : sum`${place} ${sign} ${number(scope)}`);
  }),
  valueOf("number", "|| on numbers", 1, (scope) => {
    const left = pathTo(deeper(scope), NUMBER);
    return left && sum`${left} ${scope.dice.pick(["||", "&&"])} ${number(scope)}`;
  }),
  valueOf("number", "32-bit idiom", 1, (scope) =>
    scope.dice.chance(20) ? sum`(${number(scope)} << 28) >> 28` : undefined,
  ),
  valueOf("number", "Math", 1, (scope) =>
    small(
      atom("number")`Math.${scope.dice.pick(["min", "max"])}(${number(scope)}, ${number(scope)})`,
    ),
  ),
  valueOf("boolean", "", 12, (scope) => {
    const path = pickPath(scope, ({ type }) => isNumeric(type));
    return path && test`${read(scope, path)} ${scope.dice.pick(["<", ">", ">="])} ${number(scope)}`;
  }),
  valueOf(
    "boolean",
    "&& and ||",
    4,
    (scope) => test`${condition(scope)} ${scope.dice.pick(["&&", "||"])} ${condition(scope)}`,
  ),
  valueOf("boolean", "=== undefined", 8, (scope) => {
    const path = pickPath(scope, ({ type }) => type.kind === "optional");
    return path && test`${read(scope, path)} ${scope.dice.pick(["===", "!=="])} undefined`;
  }),
  valueOf("boolean", "identity", 14, (scope) => {
    const one = pickPath(scope, ({ type }) => isReference(type));
    const other = one && pickPath(scope, ({ type }) => isAssignable(type, one.type));
    return (
      other && test`${read(scope, one)} ${scope.dice.pick(["===", "!=="])} ${read(scope, other)}`
    );
  }),
  definition("enum", 2, (scope) => {
    const name = newName(scope, "E");
    const members = ["A", "B", "C"];
    scope.types.push({ kind: "enum", name, members });
    const first = scope.dice.pick(["", " = 5", " = 13", " = -1"]);
    return line`enum ${name} { A${first}, B${scope.dice.pick(["", " = 10"])}, C }`;
  }),
];
