// JavaScript leaves the last bit of `Math.sin`, `**` and their kin to each engine, and one bit can
// change a ROM. These are worked out in decimal to well beyond a double's precision, then rounded.

import { Decimal } from "decimal.js";

const Precise = Decimal.clone({ precision: 24 });

/** Enough of a double's own digits to tell how near to zero `Math.sin(Math.PI)` is. */
const ARGUMENT_DIGITS = 40;

/** The functions of `Math` that IEEE 754 does not fix exactly, with decimal.js's name for each. */
const APPROXIMATE = {
  sin: "sin",
  cos: "cos",
  tan: "tan",
  asin: "asin",
  acos: "acos",
  atan: "atan",
  atan2: "atan2",
  sinh: "sinh",
  cosh: "cosh",
  tanh: "tanh",
  asinh: "asinh",
  acosh: "acosh",
  atanh: "atanh",
  exp: "exp",
  log: "ln",
  log2: "log2",
  log10: "log10",
  cbrt: "cbrt",
  hypot: "hypot",
  pow: "pow",
} as const;

const EXACT_FUNCTIONS = "abs ceil clz32 floor fround imul max min round sign sqrt trunc".split(" ");

/** Each walk asks again, and a table has hundreds of entries. */
const answers = new Map<string, number>();
const MOST_ANSWERS_KEPT = 100_000;
/** Beyond this the hyperbolic functions overflow a double, and decimal.js would take hours to see it. */
const LARGEST_HYPERBOLIC = 720;

export const MATH_FUNCTIONS: readonly string[] = [
  ...EXACT_FUNCTIONS,
  ...Object.keys(APPROXIMATE),
  "expm1",
  "log1p",
];

export function portableMath(name: string, args: readonly number[]): number {
  const engines = (Math[name as "max"] as (...values: number[]) => number)(...args);
  if (EXACT_FUNCTIONS.includes(name) || !Number.isFinite(engines)) return engines;
  if (name === "tanh" && Math.abs(args[0]) > LARGEST_HYPERBOLIC) return Math.sign(args[0]);
  const key = `${name} ${args.join()}`;
  if (answers.size > MOST_ANSWERS_KEPT) answers.clear();
  if (!answers.has(key)) answers.set(key, precisely(name, args).toNumber());
  return answers.get(key)!;
}

function precisely(name: string, args: readonly number[]): Decimal {
  const [first, ...rest] = args.map((arg) => new Precise(arg.toPrecision(ARGUMENT_DIGITS)));
  if (name === "expm1") return first.exp().minus(1);
  if (name === "log1p") return first.plus(1).ln();
  const compute = Precise[APPROXIMATE[name as "pow"]] as (...values: Decimal[]) => Decimal;
  return compute.call(Precise, first, ...rest);
}
