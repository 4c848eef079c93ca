// Fractions, strings and recursion: what only the compiler can hold, though the run may choose among it.

import { small } from "../oracle/monitors.ts";
import { atom, compound, fragment, line, list, type Tree } from "../tree.ts";
import { action, bind, type Feature, newName, type Scope, valueOf } from "./scope.ts";
import { arrayOf, NUMBER } from "./types.ts";
import { condition, deeper, number } from "./values.ts";

const part = compound("fragment");

function rounded({ dice }: Scope, fraction: Tree): Tree {
  const how = dice.pick(["round", "floor", "ceil", "trunc"]);
  return small(atom("number")`Math.${how}(${fraction})`);
}

function constantFraction(scope: Scope): Tree {
  const { dice, depth } = scope;
  if (depth === 0 || dice.chance(30)) return fragment`${dice.pick([0.1, 0.5, 1.05, 2.5, 7])}`;
  const [one, other] = [0, 1].map(() => constantFraction(deeper(scope)));
  return dice.chance(50)
    ? part`${one} ${dice.pick(["+", "-", "*", "/"])} ${other}`
    : fragment`Math.${dice.pick(["sin", "cos", "abs", "atan", "cbrt", "sign"])}(${one})`;
}

/** The chip is exact and Node is not, so only what is exact in floating point too is worked on further. */
function exactFraction(scope: Scope): Tree {
  const { dice } = scope;
  const factor = (): number => dice.pick([0.25, 0.5, 0.75, 1.5]);
  const next = (): Tree => exactFraction(deeper(scope));
  const nests = scope.depth > 0 ? 1 : 0;
  return dice.oneOf<Tree>(
    [2, () => part`${number(scope)} * ${factor()}`],
    [2, () => part`${number(scope)} / ${dice.pick([2, 4, -2])}`],
    [1, () => part`${number(scope)} * [${factor()}, ${factor()}][${part`${number(scope)} & 1`}]`],
    [nests, () => part`${next()} ${dice.pick(["+", "-", "*"])} ${next()}`],
    [nests, () => part`${condition(scope)} ? ${next()} : ${factor()}`],
    [nests, () => fragment`Math.${dice.pick(["min", "max"])}(${next()}, ${factor()})`],
  );
}

function fraction(scope: Scope): Tree {
  return scope.dice.chance(30)
    ? part`${number(scope)} / ${part`${number(scope)} | 1`}`
    : exactFraction(scope);
}

const WORDS = ['"a"', '"go"', '"Win"', '" b a"', '"12"'];
const STRING_METHODS = [
  "toUpperCase()",
  "trim()",
  "slice(1)",
  'padStart(3, "0")',
  "repeat(2)",
  'replace("a", "oo")',
  'split("").join("-")',
];

function string(scope: Scope, depth = 2): Tree {
  const { dice } = scope;
  const word = (): string => dice.pick(WORDS);
  if (depth === 0) return fragment`${word()}`;
  const next = (): Tree => string(scope, depth - 1);
  return dice.oneOf<Tree>(
    [3, () => part`${condition(scope)} ? ${next()} : ${word()}`],
    [1, () => fragment`[${next()}, ${word()}][${part`${number(scope)} & 1`}]`],
    [3, () => fragment`${next()}.${dice.pick(STRING_METHODS)}`],
    [1, () => part`${next()} + ${next()}`],
    [1, () => fragment`[${next()}, ${dice.below(20)}].join(${dice.pick(["", '""'])})`],
    [1, () => fragment`String(${dice.below(20)})`],
  );
}

export const CONSTANTS: Feature[] = [
  valueOf("number", "constant fraction", 1, (scope) => rounded(scope, constantFraction(scope))),
  valueOf("number", "rounded quotient", 2, (scope) => rounded(scope, fraction(scope))),
  valueOf("boolean", "compared fraction", 3, (scope) => {
    const [sign, limit] = [
      ["<", "<=", ">", ">="],
      [0.5, 0.7, 1.5, -0.25],
    ];
    return compound(
      "boolean",
    )`${fraction(scope)} ${scope.dice.pick(sign)} ${scope.dice.pick(limit)}`;
  }),
  valueOf("number", "string", 2, (scope) => {
    const measure = scope.dice.pick(["length", 'indexOf("a")', 'split("a").length']);
    return atom("number")`${string(scope)}.${measure}`;
  }),
  valueOf("boolean", "string", 3, (scope) =>
    scope.dice.chance(50)
      ? compound("boolean")`${string(scope)} ${scope.dice.pick(["<", ">="])} ${string(scope, 1)}`
      : atom("boolean")`${string(scope)}.${scope.dice.pick(["includes", "endsWith"])}("a")`,
  ),
  action("recursion", 1, (scope) => {
    const { dice } = scope;
    const name = newName(scope, "f");
    const again = fragment`${name}(n - ${dice.between(1, 2)})`;
    const step = small(part`${again} + ${dice.chance(40) ? again : "n"}`);
    const last = number({ ...scope, canAwait: false });
    const result = bind(scope, "v", arrayOf(NUMBER, 2));
    return list([
      line`const ${name} = (n: number): number => n < 1 ? ${last} : ${step};`,
      line`const ${result} = [${name}(${dice.below(4)}), ${name}(${dice.below(3)})];`,
    ]);
  }),
];
