// Constant fractions, which are JavaScript's own numbers.

import { portableMath } from "./portable-math.ts";

/** The numerator and denominator of the simplest ratio that JavaScript would round to `value`. */
export function simplestRatio(value: number): [bigint, bigint] {
  let scale = 1n;
  let scaled = Math.abs(value);
  for (; !Number.isInteger(scaled); scaled *= 2) scale *= 2n;
  // The convergents of the continued fraction, each closer than the last.
  let [top, bottom] = [BigInt(scaled), scale];
  let [numerator, denominator, lastNumerator, lastDenominator] = [1n, 0n, 0n, 1n];
  do {
    const whole = top / bottom;
    [top, bottom] = [bottom, top % bottom];
    [numerator, lastNumerator] = [whole * numerator + lastNumerator, numerator];
    [denominator, lastDenominator] = [whole * denominator + lastDenominator, denominator];
  } while (bottom !== 0n && Number(numerator) / Number(denominator) !== Math.abs(value));
  return [value < 0 ? -numerator : numerator, denominator];
}

export function greatestCommonDivisor(a: bigint, b: bigint): bigint {
  if (b !== 0n) return greatestCommonDivisor(b, a % b);
  return a < 0n ? -a : a;
}

const REAL_OPERATORS = {
  "+": (a: number, b: number) => a + b,
  "-": (a: number, b: number) => a - b,
  "*": (a: number, b: number) => a * b,
  "/": (a: number, b: number) => a / b,
  "%": (a: number, b: number) => a % b,
  "**": (a: number, b: number) => portableMath("pow", [a, b]),
};
export type RealOperator = keyof typeof REAL_OPERATORS;

/** The others work on bits, and drop any fraction first. */
export function keepsFractions(operator: string): operator is RealOperator {
  return operator in REAL_OPERATORS;
}

export function realResult(operator: RealOperator, a: number, b: number): number {
  return REAL_OPERATORS[operator](a, b);
}
