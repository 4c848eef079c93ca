// Random loops that always end.

import { asTarget, condition, literal, num, number } from "./expressions.ts";
import { bitsOf, inner, read, recent, type Scalar, type Scope, variable } from "./scope.ts";
import { statement, type Tree } from "../tree.ts";

type MakeBody = (scope: Scope) => Tree;

export function loop(outer: Scope, makeBody: MakeBody): Tree {
  const label = outer.newName("loop");
  const scope = inner(outer, { loops: [...outer.loops, label] });
  const made = scope.dice.oneOf<Tree>(
    [8, () => counted(scope, makeBody)],
    [2, () => overArray(scope, makeBody)],
    [3, () => fuelled(scope, makeBody)],
    [1, () => overBits(scope, makeBody)],
  );
  const [firmware, reference] = [made.firmware, made.reference].map((text) =>
    text.replace("LABEL", `${label}:`),
  );
  return { ...made, firmware, reference };
}

/** Declares a variable that the body may read. `$0` in the texts is its first value. */
function counter(scope: Scope, type: string, max?: number): [Scalar, string, string] {
  const name = scope.newName("i");
  const scalar = { ...variable(name, type), type: undefined, max };
  if (scope.dice.chance(75)) scope.scalars.push(scalar);
  const annotation = type === "i32" ? "" : `: ${type}`;
  return [scalar, `let ${name}${annotation} = $0`, `const ${name} = cell("${type}", $0)`];
}

function counted(scope: Scope, makeBody: MakeBody): Tree {
  const { dice } = scope;
  const lengths = scope.arrays.map(({ lengths: [length] }) => length);
  const count = dice.pick([1, 2, 3, 4, 5, 8, 15, 16, 17, ...lengths, ...lengths]);
  const stride = dice.chance(80) ? 1 : dice.between(2, 5);
  const isUp = dice.chance(70);
  const isFixed = dice.chance(70);
  const low = dice.chance(75) ? 0 : dice.below(count);
  const isStrict = dice.chance(isUp ? 75 : 25);
  const top = isUp && isStrict ? count : count - 1;
  const high = isFixed
    ? literal(top)
    : num("($0 & $1) + $2", 9, number(scope, 0), asTarget(literal(top)), asTarget(literal(0)));
  const [scalar, ...declarations] = counter(
    scope,
    dice.pick(isUp ? ["i32", "i32", "u8"] : ["i32", "i12"]),
    count - 1,
  );
  const test =
    isStrict && isFixed && stride === 1 && dice.chance(25)
      ? "!=="
      : `${isUp ? "<" : ">"}${isStrict ? "" : "="}`;
  const update = stride === 1 ? (isUp ? "++" : "--") : ` ${isUp ? "+" : "-"}= $3`;
  const [firmware, reference] = declarations.map(
    (declared) => `LABEL for (${declared}; $2 ${test} $1; $2${update}) {\n$4\n}`,
  );
  const ends = isUp ? [literal(low), high] : [high, literal(low)];
  return statement(
    [firmware, reference],
    ...[...ends, read(scalar), literal(stride)].map(asTarget),
    makeBody(scope),
  );
}

function overArray(scope: Scope, makeBody: MakeBody): Tree | undefined {
  const array = recent(
    scope,
    scope.arrays.filter(({ lengths, field }) => lengths.length === 1 && !field),
  );
  if (!array) return undefined;
  const name = scope.newName("item");
  scope.scalars.push({ firmware: name, reference: name, bits: bitsOf(array.type) });
  return statement(`LABEL for (const ${name} of ${array.name}) {\n$0\n}`, makeBody(scope));
}

function fuelled(scope: Scope, makeBody: MakeBody): Tree {
  const { dice } = scope;
  const fuel = dice.chance(50)
    ? literal(dice.below(7))
    : num("($0 & $1) + $2", 3, number(scope, 0), asTarget(literal(7)), asTarget(literal(0)));
  const [scalar, ...declarations] = counter(scope, dice.pick(["i32", "i4", "i8"]));
  const form = dice.pick([
    "LABEL while ($1-- > $2) {\n$4\n}",
    "LABEL while ($1 > $2 && $3) {\n$1--;\n$4\n}",
    "LABEL do {\n$4\n} while (--$1 > $2);",
    "LABEL for (;;) {\nif ($1 <= $2) break;\n$1--;\n$4\n}",
  ]);
  const [firmware, reference] = declarations.map((declared) => `{\n${declared};\n${form}\n}`);
  return statement(
    [firmware, reference],
    ...[fuel, read(scalar), literal(0)].map(asTarget),
    condition(scope, 0),
    makeBody(scope),
  );
}

function overBits(scope: Scope, makeBody: MakeBody): Tree {
  const type = scope.dice.pick(["u4", "u8", "u12"]);
  const start = num([`$0 as ${type}`, "$0"], 12, number(scope, 1));
  const [scalar, ...declarations] = counter(scope, type);
  const [operator, by] = scope.dice.pick([
    [">>=", 1],
    [">>=", 3],
    ["<<=", 1],
    ["/=", 10],
  ] as const);
  const [firmware, reference] = declarations.map(
    (declared) => `LABEL for (${declared}; $1 !== $2; $1 ${operator} $3) {\n$4\n}`,
  );
  return statement(
    [firmware, reference],
    ...[start, read(scalar), literal(0), literal(by)].map(asTarget),
    makeBody(scope),
  );
}
