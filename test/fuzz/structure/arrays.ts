// Arrays: literals, spread, patterns, loops over them, and their methods.

import { loop, small } from "../oracle/monitors.ts";
import { atom, compound, fragment, line, type Tree } from "../tree.ts";
import { block, bodyOf } from "./functions.ts";
import { index, pickPath, pickPlace, read } from "./paths.ts";
import {
  action,
  bind,
  definition,
  type Feature,
  hasRoomForBlock,
  type Scope,
  tagged,
  value,
  valueOf,
} from "./scope.ts";
import { loopBody, storable, variable, statements } from "./statements.ts";
import {
  arrayOf,
  type ArrayType,
  BOOLEAN,
  hasName,
  isAssignable,
  isInferred,
  isNumeric,
  isReference,
  isSame,
  NUMBER,
  sortOf,
  spell,
  type Type,
  VOID,
} from "./types.ts";
import { anyType, deeper, expression, number } from "./values.ts";

export function arrayLiteral(scope: Scope, type: ArrayType): Tree {
  const extra = scope.dice.chance(15) ? 1 : 0;
  const items = Array.from({ length: type.length + extra }, () =>
    expression(deeper(scope), type.of),
  );
  return atom(sortOf(type))`[${items}]`;
}

/** An array to work on: one that is in scope, or else a literal. */
export function anyArray(
  scope: Scope,
  wanted: (type: ArrayType) => boolean = () => true,
): [Tree, ArrayType] | undefined {
  const path = pickPath(
    deeper(scope),
    ({ type }) => type.kind === "array" && hasName(type) && wanted(type),
  );
  if (path) return [read(deeper(scope), path), path.type as ArrayType];
  const type = arrayOf(NUMBER, scope.dice.between(2, 3));
  return wanted(type) && scope.dice.chance(15)
    ? [arrayLiteral(deeper(scope), type), type]
    : undefined;
}

/** Applies `make` to an array, if there is one that is wanted. */
function withArray(
  scope: Scope,
  wanted: (type: ArrayType) => boolean,
  make: (items: Tree, type: ArrayType) => Tree | undefined,
): Tree | undefined {
  const found = hasRoomForBlock(scope) ? anyArray(scope, wanted) : undefined;
  return found && make(...found);
}

const any = (): boolean => true;

/** A write to the array that is being gone through, at times. */
function meddling(body: Scope, items: Tree, type: ArrayType): Tree[] {
  if (items.children.length > 0 || body.dice.chance(65)) return [];
  const stored = storable(body, type.of);
  return stored
    ? [tagged("write while iterating", line`${items}[${index(body, type.length)}] = ${stored};`)]
    : [];
}

/** It takes the `leading` parameters, then at times the index and the array. */
export function callback(
  scope: Scope,
  leading: Type[],
  result: Type,
  over?: [Tree, ArrayType],
): Tree {
  const body = { ...bodyOf(scope, result), depth: 1 };
  const names = [...leading, ...scope.dice.times(0, 1, () => NUMBER)].map((type) =>
    bind(body, "e", type),
  );
  if (over && names.length > leading.length && scope.dice.chance(40))
    names.push(bind(body, "e", over[1]));
  const changes = over ? meddling(body, ...over) : [];
  const steps = statements(body, result === VOID ? 1 : 0, 1);
  const children = [...changes, ...steps.children];
  const given = result === VOID ? undefined : expression({ ...body, depth: 2 }, result);
  const text =
    given && children.length === 0
      ? given
      : block({ steps: { ...steps, children }, result: given });
  return compound(
    "fragment",
  )`(${names.join(", ")})${isInferred(result) ? "" : `: ${spell(result)}`} => ${text}`;
}

function search(method: string, sort: "number" | "boolean"): Feature {
  return valueOf(sort, method, sort === "number" ? 2 : 6, (scope) =>
    withArray(scope, any, (items, { of }) => {
      const from = scope.dice.chance(25) ? [number(scope)] : [];
      return atom(sort)`${items}.${method}(${[expression(deeper(scope), of), ...from]})`;
    }),
  );
}

function query(method: string, sort: "number" | "boolean"): Feature {
  return valueOf(sort, method, sort === "number" ? 2 : 6, (scope) =>
    withArray(
      scope,
      any,
      (items, type) =>
        atom(sort)`${items}.${method}(${callback(scope, [type.of], BOOLEAN, [items, type])})`,
    ),
  );
}

/** An element that may not be there, with something to fall back on. */
function lookup(method: string, argument: (scope: Scope, type: ArrayType) => Tree): Feature {
  return value(method, 2, (scope, wanted) =>
    withArray(
      scope,
      ({ of }) => isAssignable(of, wanted),
      (items, type) =>
        compound(
          sortOf(wanted),
        )`${items}.${method}(${argument(scope, type)}) ?? ${expression(deeper(scope), wanted)}`,
    ),
  );
}

/** A method that changes an array and gives it back: as a value, and as a statement. */
function inPlace(
  method: string,
  given: (scope: Scope, type: ArrayType) => Tree[] | undefined,
): Feature[] {
  const call = (scope: Scope, wanted: (type: ArrayType) => boolean): Tree | undefined =>
    withArray(scope, wanted, (items, type) => {
      const list = given(scope, type);
      return list && atom(sortOf(type))`${items}.${method}(${list})`;
    });
  return [
    valueOf("array", method, 2, (scope, wanted) =>
      call(scope, (type) => isAssignable(type, wanted)),
    ),
    action(method, 2, (scope) => {
      const made = call(scope, any);
      return made && line`${made};`;
    }),
  ];
}

/** A new array that is made from one with the same elements, and at least `spare` more than is wanted. */
function derived(
  name: string,
  spare: number,
  make: (scope: Scope, items: Tree, of: Type) => Tree,
): Feature {
  return valueOf("array", name, 8, (scope, wanted) =>
    withArray(
      scope,
      ({ of, length }) => isSame(of, wanted.of) && length >= wanted.length + spare,
      (items) => ({
        ...make(scope, items, wanted.of),
        sort: sortOf(wanted),
      }),
    ),
  );
}

function forOf(
  name: string,
  weight: number,
  head: (body: Scope, items: Tree, of: Type) => Tree,
): Feature {
  return action(name, weight, (scope) =>
    withArray(scope, any, (items, type) => {
      const body = loopBody(scope);
      const first = head(body, items, type.of);
      const changes = meddling(body, items, type);
      const steps = statements(body, 1, 2);
      return loop(first, { ...steps, children: [...changes, ...steps.children] });
    }),
  );
}

export const ARRAYS: Feature[] = [
  definition("", 6, (scope) =>
    variable(scope, arrayOf(anyType(scope, 1), scope.dice.between(2, 4))),
  ),
  valueOf("array", "array()", 2, (_, type) =>
    type.of === NUMBER ? atom(sortOf(type))`array<i8>(${type.length})` : undefined,
  ),
  valueOf("array", "Array.from", 4, (scope, type) => {
    if (!hasRoomForBlock(scope)) return undefined;
    const body = { ...bodyOf(scope, type.of), depth: 2 };
    const i = bind(body, "j", NUMBER);
    return atom(
      sortOf(type),
    )`Array.from({ length: ${type.length} }, (_, ${i}): ${spell(type.of)} => ${expression(body, type.of)})`;
  }),
  valueOf("array", "map", 10, (scope, wanted) =>
    withArray(
      scope,
      ({ length }) => length >= wanted.length,
      (items, type) =>
        atom(sortOf(wanted))`${items}.map(${callback(scope, [type.of], wanted.of, [items, type])})`,
    ),
  ),
  derived("slice", 0, (_, items) => fragment`${items}.slice()`),
  derived("slice", 1, ({ dice }, items) => fragment`${items}.slice(${dice.pick(["1", "0, -1"])})`),
  derived(
    "concat",
    -1,
    (scope, items, of) => fragment`${items}.concat([${expression(deeper(scope), of)}])`,
  ),
  derived("array spread", -1, (scope, items, of) => {
    const item = expression(deeper(scope), of);
    return scope.dice.chance(50)
      ? fragment`[...${items}, ${item}]`
      : fragment`[${item}, ...${items}]`;
  }),
  ...inPlace("reverse", () => []),
  ...inPlace("fill", (scope, { of }) => {
    const stored = storable(scope, of);
    return stored && [stored, ...scope.dice.times(0, 2, () => number(scope))];
  }),
  ...inPlace("copyWithin", (scope) => scope.dice.times(2, 3, () => number(scope))),
  // The engine decides which pairs are compared, so the comparison has no effects.
  ...inPlace("sort", ({ dice }, { of }) => {
    if (of.kind === "object" && of.isRecord) return [fragment`(a, b) => a.n - b.n`];
    return isNumeric(of)
      ? [fragment`(a, b) => ${dice.pick(["a - b", "b - a", "(a & 1) - (b & 1)"])}`]
      : undefined;
  }),
  search("indexOf", "number"),
  search("lastIndexOf", "number"),
  search("includes", "boolean"),
  query("findIndex", "number"),
  query("some", "boolean"),
  query("every", "boolean"),
  lookup("at", (scope, { length }) =>
    scope.dice.chance(70)
      ? index(scope, length)
      : scope.dice.chance(50)
        ? fragment`-1`
        : number(scope),
  ),
  lookup("find", (scope, { of }) => callback(scope, [of], BOOLEAN)),
  valueOf("number", "length", 1, (scope) =>
    withArray(scope, any, (items) => atom("number")`${items}.length`),
  ),
  valueOf("number", "reduce without a start", 4, (scope) =>
    withArray(
      scope,
      ({ of }) => isNumeric(of),
      (items) =>
        compound(
          "number",
        )`${small(fragment`${items}.reduce((a, b) => ${small(fragment`a + b`)})`)} + 0`,
    ),
  ),
  value("reduce", 3, (scope, wanted) => {
    if (isReference(wanted) && !scope.plan.isDaring) return undefined;
    return withArray(scope, any, (items, type) => {
      const combine = callback(scope, [wanted, type.of], wanted, [items, type]);
      return atom(
        sortOf(wanted),
      )`${items}.${scope.dice.pick(["reduce", "reduceRight"])}<${spell(wanted)}>(${combine}, ${expression(deeper(scope), wanted)})`;
    });
  }),
  action("forEach", 4, (scope) =>
    withArray(
      scope,
      any,
      (items, type) => line`${items}.forEach(${callback(scope, [type.of], VOID, [items, type])});`,
    ),
  ),
  forOf("for of", 5, (body, items, of) => fragment`for (const ${bind(body, "e", of)} of ${items})`),
  forOf(
    "keys",
    1,
    (body, items) => fragment`for (const ${bind(body, "j", NUMBER)} of ${items}.keys())`,
  ),
  forOf(
    "entries",
    3,
    (body, items, of) =>
      fragment`for (const [${bind(body, "j", NUMBER)}, ${bind(body, "e", of)}] of ${items}.entries())`,
  ),
  action("array pattern", 3, (scope) =>
    withArray(
      scope,
      ({ length }) => length > 1,
      (items, { of, length }) => {
        const fallback = expression(deeper(scope), of);
        const first = scope.dice.chance(20) ? "" : bind(scope, "v", of);
        const second = scope.dice.oneOf<Tree>(
          [2, () => fragment`${bind(scope, "v", of)}`],
          [
            1,
            () => tagged("default in a pattern", fragment`${bind(scope, "v", of)} = ${fallback}`),
          ],
          [
            2,
            () =>
              tagged("rest of an array", fragment`...${bind(scope, "v", arrayOf(of, length - 1))}`),
          ],
        );
        return line`const [${first}, ${second}] = ${items};`;
      },
    ),
  ),
  action("swap", 3, (scope) => {
    const flat = { ...scope, depth: 0 };
    const mayMove = (type: Type): boolean =>
      hasName(type) && (!isReference(type) || scope.runsOnce || scope.plan.isDaring);
    const one = pickPlace(flat, mayMove);
    const other = one && pickPlace(flat, (type) => isSame(type, one[1]));
    return other && line`[${one[0]}, ${other[0]}] = [${other[0]}, ${one[0]}];`;
  }),
];
