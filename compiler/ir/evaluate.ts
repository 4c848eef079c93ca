// The exact meaning of the IR's operators.

import type { BinaryOperator, Comparison } from "./ir.ts";

/** Beyond every type's width, so a longer shift gives the same value once it is stored. */
export const LONGEST_SHIFT = 512n;

export function evaluateBinary(op: BinaryOperator, a: bigint, b: bigint): bigint {
  switch (op) {
    case "add":
      return a + b;
    case "sub":
      return a - b;
    case "mul":
      return a * b;
    case "div":
      return b === 0n ? 0n : a / b;
    case "floorDiv":
      if (b === 0n) return 0n;
      return a % b !== 0n && a < 0n !== b < 0n ? a / b - 1n : a / b;
    case "mod":
      return b === 0n ? a : a % b;
    case "and":
      return a & b;
    case "or":
      return a | b;
    case "xor":
      return a ^ b;
    case "shl":
      return a << shiftCount(b);
    case "shr":
      return a >> shiftCount(b);
  }
}

function shiftCount(count: bigint): bigint {
  if (count < 0n) return 0n;
  return count > LONGEST_SHIFT ? LONGEST_SHIFT : count;
}

export function evaluateComparison(test: Comparison, a: bigint, b: bigint): boolean {
  switch (test) {
    case "eq":
      return a === b;
    case "ne":
      return a !== b;
    case "lt":
      return a < b;
    case "le":
      return a <= b;
    case "gt":
      return a > b;
    case "ge":
      return a >= b;
  }
}

/** The test that holds exactly when this one fails. */
export const NEGATED: Readonly<Record<Comparison, Comparison>> = {
  eq: "ne",
  ne: "eq",
  lt: "ge",
  le: "gt",
  gt: "le",
  ge: "lt",
};

/** The same test with its operands exchanged. */
export const SWAPPED: Readonly<Record<Comparison, Comparison>> = {
  eq: "eq",
  ne: "ne",
  lt: "gt",
  le: "ge",
  gt: "lt",
  ge: "le",
};

export function isCommutative(op: BinaryOperator): boolean {
  return op === "add" || op === "mul" || op === "and" || op === "or" || op === "xor";
}
