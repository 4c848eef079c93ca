// Works out an expression as the language would: exactly, with `/` truncating.
import { InputError, quote } from "../../inputs/input.ts";
import type { Machine } from "../../machine.ts";
import type { Viewpoint } from "../variables.ts";
import { type Item, lookUp, type Simple, stepsOf } from "./names.ts";
import type { Expression } from "./parse.ts";

/** No value of the chip's is nearly as wide. It keeps `1 << 1000000000` from taking all memory. */
const MOST_BITS = 1024n;

const ARITHMETIC: Readonly<Record<string, (a: bigint, b: bigint) => bigint | boolean>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / divisor(b),
  "%": (a, b) => a % divisor(b),
  "**": (a, b) => a ** bitCount(b, a.toString(2).length),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << bitCount(b),
  ">>": (a, b) => a >> bitCount(b),
  ">>>": (a, b) => unsigned(a) >> bitCount(b),
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

function divisor(value: bigint): bigint {
  if (value !== 0n) return value;
  throw new InputError("The expression divides by zero.", "Test the divisor first, with `&&`.");
}

function unsigned(value: bigint): bigint {
  if (value >= 0n) return value;
  throw new InputError(
    "`>>>` needs a left side that is not negative.",
    "Write `>>`, or give the width with a cast such as `as u8`.",
  );
}

function bitCount(count: bigint, each: number = 1): bigint {
  if (count >= 0n && count * BigInt(each) <= MOST_BITS) return count;
  throw new InputError(`${count} is out of range for a shift or a power.`, "Use a small count.");
}

/** Throws an InputError. Without a viewpoint, names mean what they do where the program is. */
export function evaluate(machine: Machine, expression: Expression, from?: Viewpoint): Item {
  return new Evaluator(machine, from).item(expression);
}

export function isTrue(item: Item): boolean {
  const value = known(item);
  return Boolean(typeof value === "object" ? isReference(item) || value.number : value);
}

/** Such as "3", "Learn", "[1, 2, ?]" or "{ lives: 3 }". */
export function textOf(item: Item): string {
  const { value } = item;
  if ("value" in item) return typeof value === "object" ? value.name : String(value ?? "?");
  const parts = partsOf(item);
  if (parts.every(([step], at) => step === `[${at}]`))
    return `[${parts.map(([, part]) => textOf(part)).join(", ")}]`;
  return `{ ${parts.map(([step, part]) => `${labelOf(step)}: ${textOf(part)}`).join(", ")} }`;
}

/** Elements in order of their index, and fields in order of their names. */
export const partsOf = ({ parts }: Item): [step: string, part: Item][] =>
  [...(parts ?? [])].toSorted(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));

export const labelOf = (step: string): string => step.replace(/^\./, "");

const isReference = ({ type }: Item): boolean => type === "reference";

function known(item: Item): NonNullable<Simple> {
  if (item.value !== undefined) return item.value;
  throw "value" in item
    ? new InputError(`${quote(item.path)} has never been written.`, "It has no value yet.")
    : new InputError(`${quote(item.path)} is not a single value.`, "Name one of its parts.");
}

function numberOf(item: Item): bigint {
  const value = known(item);
  if (typeof value !== "string") return typeof value === "object" ? value.number : BigInt(value);
  throw new InputError(`${quote(value)} is not a number.`, "Compare it with `===`.");
}

function areEqual(left: Item, right: Item): boolean {
  const isText = (item: Item) => isReference(item) || typeof item.value === "string";
  if (!isText(left) && !isText(right)) return numberOf(left) === numberOf(right);
  const nameOf = (item: Item) =>
    "value" in item ? textOf({ ...item, value: known(item) }) : item.path;
  return nameOf(left) === nameOf(right);
}

const result = (value: Simple): Item => ({ path: "", value });

class Evaluator {
  constructor(
    private readonly machine: Machine,
    private readonly from: Viewpoint | undefined,
  ) {}

  item(expression: Expression): Item {
    switch (expression.kind) {
      case "literal":
        return result(expression.value);
      case "name":
        return lookUp(this.machine, expression.name, this.from);
      case "member":
        return this.partOf(this.item(expression.object), `.${expression.name}`);
      case "index":
        return this.partOf(this.item(expression.object), `[${this.number(expression.index)}]`);
      case "cast":
        return result(wrapped(this.number(expression.operand), expression.type));
      case "operation":
        return this.operate(expression.operator, expression.operands);
    }
  }

  private number(expression: Expression): bigint {
    return numberOf(this.item(expression));
  }

  private partOf(whole: Item, step: string): Item {
    const { path, parts = new Map<string, Item>() } = this.targetOf(whole);
    const part = parts.get(step);
    if (part) return part;
    if (step === ".length" && parts.has("[0]")) return result(BigInt(parts.size));
    const known = [...parts.keys()].map(labelOf);
    const help = parts.has("[0]")
      ? `It has ${parts.size} elements.`
      : `It has ${known.join(", ") || "no parts in RAM"}.`;
    const names = step.startsWith(".") ? { written: labelOf(step), known } : undefined;
    throw new InputError(`There is no ${quote(path + step)}.`, help, names);
  }

  private targetOf(item: Item): Item {
    if (!isReference(item) || typeof item.value !== "object") return item;
    const [root, ...steps] = stepsOf(item.value.name);
    const start = lookUp(this.machine, root, this.from);
    return steps.reduce((whole, step) => whole.parts?.get(step) ?? item, start);
  }

  private operate(operator: string, operands: readonly Expression[]): Item {
    const [first, second, third] = operands;
    const left = this.item(first);
    if (operator === "?") return this.item(isTrue(left) ? second : third);
    if (operator === "&&") return isTrue(left) ? this.item(second) : left;
    if (operator === "||") return isTrue(left) ? left : this.item(second);
    if (operator === "!") return result(!isTrue(left));
    if (/^[=!]=/.test(operator))
      return result(areEqual(left, this.item(second)) === operator.startsWith("="));
    const a = numberOf(left);
    const others = operands.slice(1).map((operand) => this.number(operand));
    if (operator === "min") return result(others.reduce((x, y) => (y < x ? y : x), a));
    if (operator === "max") return result(others.reduce((x, y) => (y > x ? y : x), a));
    if (operator === "abs") return result(a < 0n ? -a : a);
    if (operator === "~") return result(~a);
    return result(second ? ARITHMETIC[operator](a, others[0]) : ARITHMETIC[operator](0n, a));
  }
}

function wrapped(value: bigint, type: string): bigint {
  const [, sign, bits] =
    /^([iu])(4|8|12|16|20|24|28|32)$/.exec(type === "number" ? "i32" : type) ?? [];
  if (!sign)
    throw new InputError(`${quote(type)} is not a type of number.`, "Use one such as `u8`.");
  return sign === "u" ? BigInt.asUintN(Number(bits), value) : BigInt.asIntN(Number(bits), value);
}
