// Lists that grow or are cut to a length that only the run knows, tuples, and typed arrays.

import { loop, small } from "../oracle/monitors.ts";
import { compound, fragment, line, list, type Tree } from "../tree.ts";
import { anyArray, callback } from "./arrays.ts";
import {
  action,
  bind,
  type Feature,
  hasRoomForBlock,
  inner,
  newName,
  type Scope,
  tagged,
  value,
} from "./scope.ts";
import { countedLoop, loopBody, statements } from "./statements.ts";
import { BOOLEAN, isSame, NUMBER, sortOf, spell, type Type, VOID } from "./types.ts";
import { anyType, condition, deeper, expression, number } from "./values.ts";

const below = (scope: Scope, limit: 2 | 4): Tree =>
  compound("fragment")`${number(scope)} & ${limit - 1}`;

/** A list that may be empty, with the type of its elements. */
function cutList(scope: Scope, wanted?: Type, steps = 2): [Tree, Type] | undefined {
  const { dice } = scope;
  if (steps === 0) {
    const found = anyArray(scope, ({ of }) => !wanted || isSame(of, wanted));
    return found && [found[0], found[1].of];
  }
  const [items, of] = cutList(scope, wanted, dice.below(steps)) ?? [];
  if (!items || !of) return undefined;
  const item = (): Tree => expression(deeper(scope), of);
  const call = (method: string, ...given: Tree[]): Tree =>
    tagged(method, fragment`${items}.${method}(${given})`);
  const isFlat = of.kind !== "array" && of.kind !== "optional";
  const made = dice.oneOf<Tree>(
    [4, () => call("filter", callback(scope, [of], BOOLEAN))],
    [3, () => call("slice", ...dice.times(1, 2, () => number(scope)))],
    [1, () => call("map", callback(scope, [of], of))],
    [1, () => call("concat", fragment`[${item()}]`)],
    [1, () => (isFlat ? tagged("flat", fragment`[${items}, [${item()}]].flat()`) : undefined)],
    [1, () => call("flatMap", fragment`(e) => ${dice.pick(["[e, e]", "[e]", "zero ? [] : [e]"])}`)],
  );
  return [made, of];
}

/** A statement that looks at a list of any length. */
function useOfList(scope: Scope, items: Tree, of: Type): Tree {
  const { dice } = scope;
  const keep = (type: Type, made: Tree): Tree => line`const ${bind(scope, "v", type)} = ${made};`;
  return dice.oneOf<Tree>(
    [2, () => keep(NUMBER, fragment`${items}.length`)],
    [2, () => keep(of, element(scope, items, of))],
    [1, () => keep(NUMBER, fragment`${items}.findIndex(${callback(scope, [of], BOOLEAN)})`)],
    [1, () => line`${items}.forEach(${callback(scope, [of], VOID)});`],
    [
      3,
      () => {
        const body = loopBody(scope);
        const head = fragment`for (const ${bind(body, "e", of)} of ${items})`;
        return loop(head, statements(body, 1, 1));
      },
    ],
  );
}

function element(scope: Scope, items: Tree, of: Type): Tree {
  const found = scope.dice.chance(50)
    ? fragment`${items}[${below(scope, 4)}]`
    : fragment`${items}.at(${number(scope)})`;
  return compound(sortOf(of))`${found} ?? ${expression(deeper(scope), of)}`;
}

function withRoom(name: string, weight: number, make: (scope: Scope) => Tree | undefined): Feature {
  return action(name, weight, (scope) => (hasRoomForBlock(scope) ? make(scope) : undefined));
}

export const LISTS: Feature[] = [
  withRoom("cut list", 6, (scope) => {
    const found = cutList(scope);
    return found && useOfList(scope, ...found);
  }),
  value("element or fallback", 2, (scope, wanted) => {
    const found = hasRoomForBlock(scope) && cutList(deeper(scope), wanted, scope.dice.below(2));
    return found ? element(scope, ...found) : undefined;
  }),
  withRoom("push", 4, (scope) => {
    const { dice } = scope;
    const [name, of] = [newName(scope, "l"), anyType(scope, 1)];
    const push = (at: Scope): Tree =>
      line`${dice.chance(35) ? fragment`if (${condition(at)}) ` : ""}${name}.push(${expression(deeper(at), of)});`;
    const pushes = dice.times(1, 3, () => {
      if (dice.chance(75)) return push(scope);
      const body = inner(scope);
      const i = bind(body, "j", NUMBER);
      return loop(fragment`for (let ${i} = 0; ${i} < 2; ${i}++)`, list([push(body)]));
    });
    const uses = (at: Scope): Tree => list([useOfList(at, fragment`${name}`, of)]);
    return list([
      line`const ${name}: (${spell(of)})[] = [];`,
      ...pushes,
      dice.chance(80) ? uses(scope) : countedLoop(scope, uses),
    ]);
  }),
  action("tuple", 1, (scope) => {
    const name = newName(scope, "p");
    const types = [anyType(scope, 1), scope.dice.pick([NUMBER, BOOLEAN])];
    const tuple = (): Tree => fragment`[${types.map((type) => expression(deeper(scope), type))}]`;
    const [rows, row] = [[tuple(), tuple()], below(scope, 2)];
    const change = line`${name}[${below(scope, 2)}][1] = ${expression(deeper(scope), types[1])};`;
    return list([
      line`const ${name}: [${types.map((type) => spell(type)).join(", ")}][] = [${rows}];`,
      ...scope.dice.times(0, 1, () => change),
      line`const [${types.map((type) => bind(scope, "v", type)).join(", ")}] = ${name}[${row}];`,
    ]);
  }),
  action("typed array", 1, (scope) => {
    const { dice } = scope;
    const name = newName(scope, "b");
    const kind = dice.pick(["Uint8Array", "Int8Array", "Uint16Array", "Int16Array"]);
    const first = dice.chance(50) ? fragment`2` : fragment`[${number(scope)}, ${number(scope)}]`;
    const changes = dice.times(1, 2, () =>
      dice.oneOf<Tree>(
        [
          3,
          () =>
            line`${name}[${below(scope, 2)}] ${dice.pick(["=", "+=", "-="])} ${number(scope)} * 50;`,
        ],
        [1, () => line`${name}.${dice.pick(["sort", "reverse"])}();`],
        [1, () => line`${name}.set([${number(scope)}], 1);`],
      ),
    );
    const seen = small(fragment`${name}[${below(scope, 2)}] % 100`);
    return list([
      line`const ${name} = new ${kind}(${first});`,
      ...changes,
      line`const ${bind(scope, "v", NUMBER)} = ${seen};`,
    ]);
  }),
];
