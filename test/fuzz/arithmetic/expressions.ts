// Random expressions that never fault: divisors are not 0, and indexes and shifts are in range.

import {
  anyType,
  type ArrayInfo,
  bitsOf,
  type FunctionInfo,
  type Num,
  read,
  recent,
  type Scope,
  type TypeName,
} from "./scope.ts";
import { slots, statement, type Text, type Tree, tree } from "../tree.ts";

/** With a sign, and room for one more addition, this keeps every step within 64 bits. */
const MOST_BITS = 60;
const COMPARISONS = ["===", "!==", "<", "<=", ">", ">="];

export function num(text: Text, bits: number, ...children: Tree[]): Num {
  const isConstant = children.every((child) => !("isConstant" in child) || child.isConstant);
  return { ...tree("number", text, ...children), bits, isConstant };
}

export function literal(value: number | bigint): Num {
  const text: Text = value < 0 ? [`(${value})`, `(${value}n)`] : [`${value}`, `${value}n`];
  return num(text, value.toString(2).length);
}

export function anyValue({ dice }: Scope, bits = 32): number {
  const power = 2 ** dice.between(1, bits);
  const size = dice.oneOf(
    [5, () => dice.below(Math.min(17, 2 ** bits))],
    [3, () => power - dice.below(2)],
    [3, () => dice.below(power)],
  );
  return dice.chance(15) ? 0 - size : size;
}

export function valueOfType(scope: Scope, type: TypeName): bigint {
  const value = BigInt(anyValue(scope, bitsOf(type)));
  return type.startsWith("i")
    ? BigInt.asIntN(bitsOf(type), value)
    : BigInt.asUintN(bitsOf(type), value);
}

export function cast(value: Num, type: TypeName): Num {
  return num([`($0 as ${type})`, `wrap("${type}", $0)`], bitsOf(type), value);
}

export function storable(scope: Scope, type: TypeName, depth: number): Num {
  if (scope.dice.chance(10)) return literal(valueOfType(scope, type));
  const value = number(scope, depth);
  return value.isConstant ? cast(value, type) : value;
}

/** A number of at most `bits` bits. */
export function narrow(scope: Scope, depth: number, bits: number): Num {
  const value = number(scope, depth);
  return value.bits <= bits ? value : cast(value, anyType(scope, bits));
}

export function number(scope: Scope, depth: number): Num {
  const { dice } = scope;
  const deep = depth > 0 ? 1 : 0;
  return dice.oneOf<Num>(
    [10 - 7 * deep, () => scalar(scope)],
    [2 - deep, () => literal(anyValue(scope))],
    [2, () => element(scope, depth - 1, scope.arrays)],
    [14 * deep, () => binary(scope, depth - 1)],
    [2 * deep, () => cast(number(scope, depth - 1), anyType(scope))],
    [2 * deep, () => unary(scope, depth - 1)],
    [deep, () => choice(scope, depth - 1)],
    [3 * deep, () => numberCall(scope, depth - 1)],
    [deep, () => postfix(scope, depth - 1)],
  );
}

function scalar(scope: Scope): Num | undefined {
  const chosen = recent(scope, scope.scalars);
  return chosen && read(chosen);
}

export function divisor(scope: Scope, depth: number): Num {
  const { dice } = scope;
  if (dice.chance(55))
    return literal(
      dice.chance(50) ? dice.pick([2, 3, 4, 5, 8, 10, 16, 60, 100]) : anyValue(scope) || 7,
    );
  const value = narrow(scope, depth, 32);
  if (dice.chance(50)) return num(["($0 | 1)", "($0 | 1n)"], value.bits + 1, value);
  return num(["(($0 & 15) + 1)", "(($0 & 15n) + 1n)"], 5, value);
}

/** With the most that it can be. */
export function shiftCount(scope: Scope, depth: number): [Num, number] {
  const { dice } = scope;
  const fixed = dice.chance(40) ? 1 : dice.below(21);
  if (dice.chance(70)) return [literal(fixed), fixed];
  const mask = dice.pick([1, 3, 7, 15]);
  return [num([`($0 & ${mask})`, `($0 & ${mask}n)`], 4, number(scope, depth)), mask];
}

function binary(scope: Scope, depth: number): Num {
  const { dice } = scope;
  const operator = dice.pick([
    "+",
    "+",
    "-",
    "-",
    "&",
    "&",
    "|",
    "^",
    "*",
    "/",
    "%",
    "<<",
    ">>",
    ">>",
    ">>>",
  ]);
  const text = `($0 ${operator} $1)`;
  const a = narrow(scope, depth, operator === "*" || operator === "<<" ? 32 : MOST_BITS - 1);
  if (operator === "/" || operator === "%") {
    const isFloor = operator === "/" && dice.chance(40);
    return num(
      isFloor ? ["Math.floor($0 / $1)", "floorDiv($0, $1)"] : text,
      a.bits + 1,
      a,
      divisor(scope, depth),
    );
  }
  if (operator === "<<" || operator.startsWith(">>")) {
    const [count, most] = shiftCount(scope, depth);
    if (operator !== ">>>") return num(text, a.bits + (operator === "<<" ? most : 0), a, count);
    return num([text, "($0 >> $1)"], 32, cast(a, `u${bitsOf(anyType(scope))}`), count);
  }
  const room = operator === "*" ? MOST_BITS - a.bits : MOST_BITS - 1;
  const b = dice.chance(35)
    ? literal(anyValue(scope, Math.min(32, room - 2)))
    : narrow(scope, depth, room);
  return num(text, operator === "*" ? a.bits + b.bits : Math.max(a.bits, b.bits) + 1, a, b);
}

function unary(scope: Scope, depth: number): Num {
  const value = narrow(scope, depth, MOST_BITS - 1);
  return num(scope.dice.pick(["(-$0)", "(~$0)", "Math.abs($0)"]), value.bits + 1, value);
}

function choice(scope: Scope, depth: number): Num {
  const [a, b] = [number(scope, depth), number(scope, depth)];
  const bits = Math.max(a.bits, b.bits);
  if (scope.dice.chance(40))
    return num(`Math.${scope.dice.pick(["min", "max"])}($0, $1)`, bits, a, b);
  return {
    ...num("($0 ? $1 : $2)", bits, condition(scope, depth), a, b),
    isConstant: a.isConstant || b.isConstant,
  };
}

function postfix(scope: Scope, depth: number): Num | undefined {
  const target = place(scope, depth);
  return target && num(`($0${scope.dice.pick(["++", "--"])})`, target.bits, asTarget(target));
}

/** Marks it so that the reducer never puts a mere value in its stead. */
export function asTarget(target: Num): Tree {
  return { ...target, sort: "statement" };
}

/** Something that can be assigned. */
export function place(scope: Scope, depth: number): (Num & { type: TypeName }) | undefined {
  const arrays = scope.arrays.filter(({ isWritable }) => isWritable);
  if (arrays.length > 0 && scope.dice.chance(30)) return element(scope, depth, arrays);
  const chosen = recent(
    scope,
    scope.scalars.filter(({ type }) => type),
  );
  return chosen && { ...read(chosen), type: chosen.type! };
}

function element(
  scope: Scope,
  depth: number,
  arrays: ArrayInfo[],
): (Num & { type: TypeName }) | undefined {
  const array = depth < -1 ? undefined : recent(scope, arrays);
  if (!array) return undefined;
  const indexes = array.lengths.map((length) => index(scope, length, depth));
  const text = array.name + indexes.map((_, at) => `[$${at}]`).join("") + (array.field ?? "");
  return {
    ...num(text, bitsOf(array.type), ...indexes),
    isConstant: !array.isWritable,
    type: array.type,
  };
}

export function index(scope: Scope, length: number, depth: number): Num {
  const { dice } = scope;
  const counter = scope.scalars.findLast(({ max }) => max !== undefined && max < length);
  if (counter && dice.chance(70)) {
    const offset = dice.below(length - counter.max!);
    return offset > 0 && dice.chance(50)
      ? num("$0 + $1", 9, read(counter), literal(offset))
      : read(counter);
  }
  if (dice.chance(20)) return literal(dice.below(length));
  const value = number(scope, depth);
  if (dice.chance(50)) return num("$0 % $1", 8, cast(value, "u8"), literal(length));
  return num("$0 & $1", 8, value, literal(2 ** Math.floor(Math.log2(length)) - 1));
}

export function call(
  scope: Scope,
  depth: number,
  isWanted: (fn: FunctionInfo) => boolean,
): [Tree, FunctionInfo] | undefined {
  const fn = recent(
    scope,
    scope.functions.filter((each) => isWanted(each) && (scope.isAsync || !each.isAsync)),
  );
  if (!fn) return undefined;
  const args = fn.parameters.map((parameter) => {
    if (typeof parameter === "string") return storable(scope, parameter, depth);
    const fitting = scope.arrays.filter((array) => isAlike(array, parameter));
    return statement(scope.dice.pick(fitting).name);
  });
  const text = `${fn.name}(${slots(args.length)})`;
  return [tree("number", fn.isAsync ? `(await ${text})` : text, ...args), fn];
}

export function isAlike(a: ArrayInfo, b: ArrayInfo): boolean {
  return (
    a.type === b.type &&
    a.lengths.join() === b.lengths.join() &&
    a.isWritable === b.isWritable &&
    !a.field
  );
}

function numberCall(scope: Scope, depth: number): Num | undefined {
  const made = call(scope, depth, ({ result }) => result !== "void" && result !== "boolean");
  return made && { ...made[0], bits: bitsOf(made[1].result), isConstant: false };
}

export function condition(scope: Scope, depth: number): Tree {
  const { dice } = scope;
  const deep = depth > 0 ? 1 : 0;
  const compare = (b: Num): Tree =>
    tree("boolean", `($0 ${dice.pick(COMPARISONS)} $1)`, number(scope, depth), b);
  const pair = (operator: string): Tree =>
    tree(
      "boolean",
      `($0 ${operator} $1)`,
      condition(scope, depth - 1),
      condition(scope, depth - 1),
    );
  return dice.oneOf<Tree>(
    [5, () => compare(number(scope, depth - 1))],
    [6, () => compare(literal(anyValue(scope, 8)))],
    [
      2,
      () =>
        tree(
          "boolean",
          "(($0 & $1) !== $2)",
          number(scope, 0),
          literal(2 ** dice.below(16)),
          literal(0),
        ),
    ],
    [3, () => (scope.booleans.length > 0 ? tree("boolean", dice.pick(scope.booleans)) : undefined)],
    [1, () => tree("boolean", "(!$0)", number(scope, depth - 1))],
    [3 * deep, () => pair(dice.pick(["&&", "&&", "||", "||", "===", "!=="]))],
    [deep, () => tree("boolean", "(!$0)", condition(scope, depth - 1))],
    [3 * deep, () => booleanCall(scope, depth - 1)],
  );
}

function booleanCall(scope: Scope, depth: number): Tree | undefined {
  const made = call(scope, depth, ({ result }) => result === "boolean");
  return made && { ...made[0], sort: "boolean" };
}
