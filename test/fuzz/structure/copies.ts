// Objects that are stored by copying their fields, and the functions of `Object`.

import { loop } from "../oracle/monitors.ts";
import { atom, fragment, line, list, type Tree } from "../tree.ts";
import { pathTo } from "./paths.ts";
import {
  action,
  bind,
  type Feature,
  hasRoomForBlock,
  newName,
  type Scope,
  valueOf,
} from "./scope.ts";
import { countedLoop, loopBody, statements } from "./statements.ts";
import { arrayOf, NUMBER, type ObjectType, optional, sortOf, spell } from "./types.ts";
import { condition, deeper, fresh, number } from "./values.ts";

function withObjectType(name: string, make: (scope: Scope, type: ObjectType) => Tree): Feature {
  return action(name, 7, (scope) => {
    const types = scope.types.filter((type) => type.kind === "object");
    if (types.length === 0 || !hasRoomForBlock(scope)) return undefined;
    return make(scope, scope.dice.pick(types));
  });
}

/** Stores a new object in a loop, at times with another name for the old one or the new one. */
function replacing(
  scope: Scope,
  type: ObjectType,
  place: string,
  next: (body: Scope) => Tree,
): Tree {
  const { dice } = scope;
  return countedLoop(scope, (body) => {
    const alias = (): Tree[] =>
      dice.chance(20) ? [line`const ${bind(body, "v", type)} = ${place};`] : [];
    const store = (): Tree =>
      line`${dice.chance(25) ? fragment`if (${condition(body)}) ` : ""}${place} = ${next(body)};`;
    const known = body.bindings.length;
    const steps = [...alias(), store(), ...alias()];
    return list([...steps, ...statements(body, body.bindings.length > known ? 1 : 0, 1).children]);
  });
}

function changed(scope: Scope, type: ObjectType, old: string): Tree {
  return type.isRecord && scope.dice.chance(50)
    ? fragment`{ ...${old}, n: ${number(scope)} }`
    : fresh(deeper(scope), type);
}

/** A literal with the numbers `a` and `b`, in one of the ways to make it. */
function table(scope: Scope): Tree {
  const [a, b] = [number(scope), number(scope)];
  return scope.dice.pick([
    fragment`{ b: ${b}, a: ${a} }`,
    fragment`Object.fromEntries([["a", ${a}], ["b", ${b}]])`,
    fragment`Object.assign({ a: 1, b: ${b} }, { a: ${a} })`,
    fragment`Object.fromEntries(Object.entries({ a: ${a}, b: ${b} }).map(([k, n]) => [k, n ^ 1]))`,
  ]);
}

export const COPIES: Feature[] = [
  withObjectType("array of records", (scope, type) => {
    const { dice } = scope;
    const hasGaps = dice.chance(25);
    const name = newName(scope, "v");
    const first = hasGaps
      ? line`const ${name}: ${spell(arrayOf(optional(type), 2))} = [undefined, undefined];`
      : line`const ${name} = array<${spell(type)}>(2);`;
    const body = loopBody(scope);
    const i = bind(body, "j", NUMBER);
    const filling = loop(
      fragment`for (let ${i} = 0; ${i} < ${hasGaps ? 1 : 2} + zero; ${i}++)`,
      list([line`${name}[${i}] = ${fresh(deeper(body), type)};`]),
    );
    const of = hasGaps ? optional(type) : type;
    scope.bindings.push({ name, type: arrayOf(of, 2), isLasting: scope.runsOnce });
    if (hasGaps || dice.chance(40)) return list([first, filling]);
    const row = (): string => `${name}[${dice.pick(["0", "1", "zero", "zero + 1"])}]`;
    return list([first, filling, replacing(scope, type, row(), (at) => changed(at, type, row()))]);
  }),
  withObjectType("replaced record", (scope, type) => {
    const maker = newName(scope, "f");
    const made = fresh({ ...deeper(scope), canAwait: false, runsOnce: false }, type);
    const name = bind(scope, "v", type, true);
    return list([
      line`const ${maker} = (): ${spell(type)} => (${made});`,
      line`let ${name} = ${maker}();`,
      replacing(scope, type, name, (body) =>
        scope.dice.chance(40) ? fragment`${maker}()` : changed(body, type, name),
      ),
    ]);
  }),
  valueOf("array", "Object.values", 4, (scope, type) => {
    if (type.of !== NUMBER || type.length > 2) return undefined;
    return scope.dice.chance(70)
      ? atom(sortOf(type))`Object.values(${table(scope)})`
      : atom(sortOf(type))`Object.keys(${table(scope)}).map((k) => k.charCodeAt(0))`;
  }),
  valueOf(
    "number",
    "chosen key",
    1,
    (scope) => atom("number")`(${table(scope)})[${condition(scope)} ? "a" : "b"]`,
  ),
  valueOf("object", "Object.assign", 3, (scope, type) => {
    const target = type.isRecord ? pathTo(deeper(scope), type) : undefined;
    return target && atom(sortOf(type))`Object.assign(${target}, { n: ${number(scope)} })`;
  }),
];
