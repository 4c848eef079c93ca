// Random statements, and functions made of them.

import {
  anyValue,
  asTarget,
  call,
  condition,
  divisor,
  literal,
  narrow,
  number,
  place,
  shiftCount,
  storable,
} from "./expressions.ts";
import { loop } from "./loops.ts";
import {
  anyType,
  type FunctionInfo,
  inner,
  type Num,
  read,
  recent,
  type Scope,
  type TypeName,
  variable,
} from "./scope.ts";
import { list, statement, type Tree } from "../tree.ts";

export function block(scope: Scope, depth: number, min = 1, max = 3): Tree {
  return list(scope.dice.times(min, max, () => anyStatement(scope, depth)));
}

function anyStatement(scope: Scope, depth: number): Tree {
  const deep = depth > 0 ? 1 : 0;
  return scope.dice.oneOf<Tree>(
    [4, () => declaration(scope)],
    [9, () => assignment(scope)],
    [1, () => booleanAssignment(scope)],
    [3, () => (scope.isPure ? undefined : show(number(scope, 2), scope))],
    [2, () => callStatement(scope)],
    [2, () => idiom(scope)],
    [3, () => counterIdiom(scope)],
    [2, () => leave(scope)],
    [2, () => retarget(scope)],
    [2, () => (scope.isAsync ? statement("await delay(1);") : undefined)],
    [4 * deep, () => branch(scope, depth - 1)],
    [5 * deep, () => loop(scope, (body) => block(body, depth - 1))],
    [deep, () => switchStatement(scope, depth - 1)],
    [deep, () => (scope.result && scope.dice.chance(50) ? closure(scope) : undefined)],
  );
}

export function show(value: Num, { dice }: Scope): Tree {
  const bits = dice.chance(70) && value.bits > 8 ? 32 : dice.pick([4, 8]);
  return statement([`show${bits}($0 as u${bits});`, `show(${bits}, $0);`], value);
}

export function declare(scope: Scope, type: TypeName, value: Tree, isWritten = true): Tree {
  const name = scope.newName("v");
  scope.scalars.push(variable(name, type));
  return statement(
    [`let ${name}${isWritten ? `: ${type}` : ""} = $0;`, `const ${name} = cell("${type}", $0);`],
    value,
  );
}

function declaration(scope: Scope): Tree {
  const { dice } = scope;
  if (dice.chance(15)) {
    const value = condition(scope, 1);
    scope.booleans.push(scope.newName("b"));
    return statement(`let ${scope.booleans.at(-1)} = $0;`, value);
  }
  if (dice.chance(25)) {
    const value = narrow(scope, 2, 40);
    const name = scope.newName("c");
    scope.scalars.push({
      firmware: name,
      reference: name,
      bits: value.bits,
      isConstant: value.isConstant,
    });
    return statement(`const ${name} = $0;`, value);
  }
  // Adding 0 keeps a cast at the top from giving the variable its type.
  if (dice.chance(20))
    return declare(
      scope,
      "i32",
      statement("$0 + $1", storable(scope, "i32", 1), literal(0)),
      false,
    );
  const type = anyType(scope);
  return declare(scope, type, storable(scope, type, 2));
}

function assignment(scope: Scope): Tree | undefined {
  const target = place(scope, 1);
  if (!target) return undefined;
  const assign = (operator: string, value: Num): Tree =>
    statement(`$0 ${operator} $1;`, asTarget(target), value);
  const { dice } = scope;
  return dice.oneOf<Tree>(
    [6, () => assign("=", storable(scope, target.type, dice.between(1, 3)))],
    [
      5,
      () => assign(dice.pick(["+=", "+=", "-=", "&=", "|=", "^="]), number(scope, dice.below(3))),
    ],
    [1, () => assign("*=", narrow(scope, 1, 28))],
    [1, () => assign(dice.pick(["/=", "%="]), divisor(scope, 1))],
    [2, () => assign(dice.pick(["<<=", ">>="]), shiftCount(scope, 0)[0])],
    [2, () => statement(dice.pick(["$0++;", "$0--;", "++$0;", "--$0;"]), asTarget(target))],
  );
}

function booleanAssignment(scope: Scope): Tree | undefined {
  const name = recent(scope, scope.booleans);
  return name ? statement(`${name} = $0;`, condition(scope, 1)) : undefined;
}

function callStatement(scope: Scope): Tree | undefined {
  const made = call(scope, 1, () => true);
  return made && statement("$0;", made[0]);
}

/** Shapes that people write and that the optimiser has rules for, which chance seldom makes. */
function idiom(scope: Scope): Tree | undefined {
  const { dice } = scope;
  const [x, y] = [0, 1].map(() =>
    recent(
      scope,
      scope.scalars.filter(({ type }) => type),
    ),
  );
  if (!x || !y) return undefined;
  const text = dice.pick([
    `$0++; if ($0 ${dice.pick(["===", ">="])} $2) { $0 = $3; $1++; }`,
    "if ($0 < $2) $0++;",
    "if ($0 > $3) $0--;",
    "if ($0 >= $1) $0 -= $1;",
    "$0 = ($0 + $4) % $2;",
    "$1 += $0 % $2; $0 = $0 / $2;",
    "if (($0 & $4) !== $3) $0 = ($0 >> $4) ^ $2; else $0 >>= $4;",
    "if (($0 & $5) !== $3) $0 = ($0 << $4) ^ $2; else $0 <<= $4;",
    "if (($0 & $4) !== $3) $1 += $2; $0 >>= $4;",
  ]);
  const constants = [dice.between(2, 2 ** Math.min(x.bits - 1, 7)), 0, 1, 2 ** (x.bits - 1)];
  return statement(text, ...[read(x), read(y), ...constants.map(literal)].map(asTarget));
}

function counterIdiom(scope: Scope): Tree | undefined {
  const { dice } = scope;
  const counter = scope.scalars.findLast(({ max }) => max !== undefined && max <= 20);
  const target = counter && place(scope, 0);
  if (!counter || !target) return undefined;
  const text = dice.pick([
    "$0 += $1 * $2;",
    "$0 ^= $1 << $2;",
    "$0 ^= $1 << ($4 - $2);",
    "$0 -= $1 >> ($2 + $3);",
    "$0 += $1 >> $2;",
    "if (($1 >> $2) & $3) $0++;",
  ]);
  return statement(
    text,
    asTarget(target),
    narrow(scope, 0, 32),
    asTarget(read(counter)),
    asTarget(literal(1)),
    asTarget(literal(counter.max!)),
  );
}

function leave(scope: Scope): Tree | undefined {
  const { dice, loops, result } = scope;
  if (loops.length > 0 && dice.chance(70)) {
    const label = dice.chance(40) ? ` ${dice.pick(loops)}` : "";
    return statement(`if ($0) ${dice.pick(["break", "continue"])}${label};`, condition(scope, 1));
  }
  return result && statement("if ($0) $1", condition(scope, 1), returnStatement(scope));
}

function returnStatement(scope: Scope): Tree {
  const result = scope.result!;
  if (result === "void") return statement("return;");
  if (result === "boolean") return statement("return $0;", condition(scope, 2));
  return statement(["return $0;", `return wrap("${result}", $0);`], storable(scope, result, 2));
}

function retarget(scope: Scope): Tree | undefined {
  const reference = recent(scope, scope.references);
  if (!reference) return undefined;
  const [a, b] = [0, 1].map(() => scope.dice.pick(reference.targets));
  return statement(`${reference.name} = $0 ? ${a} : ${b};`, condition(scope, 0));
}

function branch(scope: Scope, depth: number): Tree {
  const arm = (): Tree => block(inner(scope), depth, 1, 2);
  if (scope.dice.chance(50)) return statement("if ($0) {\n$1\n}", condition(scope, 2), arm());
  const [test, first, second] = [condition(scope, 1), arm(), arm()];
  if (scope.dice.chance(70))
    return statement("if ($0) {\n$1\n} else {\n$2\n}", test, first, second);
  const common = assignment(scope) ?? list([]);
  const text = scope.dice.pick([
    "if ($0) {\n$3\n$1\n} else {\n$3\n$2\n}",
    "if ($0) {\n$1\n$3\n} else {\n$2\n$3\n}",
  ]);
  return statement(text, test, first, second, common);
}

function switchStatement(scope: Scope, depth: number): Tree {
  const { dice } = scope;
  const isDense = dice.chance(60);
  const first = dice.pick([0, 0, 0, 1, -3, 14]);
  const values = new Set(dice.times(2, 9, (at) => (isDense ? first + at : anyValue(scope, 8))));
  const arm = (label: string, ...labels: Tree[]): Tree =>
    statement(
      `${label}: {\n$0\n}${dice.chance(75) ? " break;" : ""}`,
      list(dice.times(0, 1, () => anyStatement(inner(scope), depth - 1))),
      ...labels,
    );
  const arms = [...values].map((value) => arm("case $1", asTarget(literal(value))));
  if (dice.chance(60)) arms.splice(dice.below(arms.length + 1), 0, arm("default"));
  const value = number(scope, 1);
  const selector = dice.chance(70)
    ? statement("($0 & $1) + $2", value, literal(7), literal(first))
    : value;
  return statement("switch ($0) {\n$1\n}", selector, list(arms));
}

export function anyResult(scope: Scope): FunctionInfo["result"] {
  return scope.dice.oneOf([6, () => anyType(scope)], [1, () => "boolean"], [2, () => "void"]);
}

/** `(parameters): result ARROW { body }`, without what goes before it. */
export function functionText(scope: Scope, fn: FunctionInfo, depth: number, arrow = ""): Tree {
  const { result, isAsync, isPure } = fn;
  const body = inner(scope, { loops: [], result, isAsync, isPure });
  const [typed, plain, cells]: string[][] = [[], [], []];
  for (const parameter of fn.parameters) {
    const name = scope.newName("p");
    plain.push(name);
    if (typeof parameter === "string") {
      typed.push(`${name}: ${parameter}`);
      cells.push(`${name} = cell("${parameter}", ${name});`);
      body.scalars.push(variable(name, parameter));
    } else {
      typed.push(`${name}: ${parameter.isWritable ? "" : "readonly "}${parameter.type}[]`);
      body.arrays.push({ ...parameter, name });
    }
  }
  return statement(
    [
      `(${typed.join(", ")}): ${isAsync ? `Promise<${result}>` : result}${arrow} {\n$0\n$1\n}`,
      `(${plain.join(", ")})${arrow} {\n${cells.join(" ")}\n$0\n$1\n}`,
    ],
    block(body, depth, 0, 3),
    returnStatement(body),
  );
}

function closure(scope: Scope): Tree {
  const parameters = scope.dice.times(0, 1, () => anyType(scope));
  const fn = {
    name: scope.newName("g"),
    parameters,
    result: anyResult(scope),
    isAsync: false,
    isPure: scope.isPure,
  };
  const text = functionText(scope, fn, 0, " =>");
  scope.functions.push(fn);
  return statement(`const ${fn.name} = $0;`, text);
}
