import { Problem } from "./problem.ts";
import { type BinaryOperator, SELECTORS, type UnaryOperator } from "./statement.ts";

/** As in C; a higher number binds tighter. */
// prettier-ignore
export const PRECEDENCE: Readonly<Record<BinaryOperator, number>> = {
  "||": 1, "&&": 2, "|": 3, "^": 4, "&": 5, "==": 6, "!=": 6, "<": 7, "<=": 7, ">": 7, ">=": 7,
  "<<": 8, ">>": 8, "+": 9, "-": 9, "*": 10, "/": 10, "%": 10,
};

const LONGEST_SHIFT = 63n;

const BINARY: Readonly<Record<BinaryOperator, (a: bigint, b: bigint) => bigint | boolean>> = {
  "||": (a, b) => a !== 0n || b !== 0n,
  "&&": (a, b) => a !== 0n && b !== 0n,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "&": (a, b) => a & b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "<<": (a, b) => a << shiftCount(b),
  ">>": (a, b) => a >> shiftCount(b),
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / divisor(b),
  "%": (a, b) => a % divisor(b),
};

export function applyBinary(operator: BinaryOperator, left: number, right: number): number {
  return exact(Number(BINARY[operator](BigInt(left), BigInt(right))));
}

export function applyUnary(operator: UnaryOperator, operand: number): number {
  if (operator === "-") return 0 - operand;
  if (operator === "~") return exact(-operand - 1);
  if (operator === "!") return operand === 0 ? 1 : 0;
  const { shift, bits } = SELECTORS[operator];
  return (operand >> shift) & ((1 << bits) - 1);
}

function exact(value: number): number {
  if (Number.isSafeInteger(value)) return value;
  throw new Problem("bad-value", "This value needs more than 53 bits.");
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new Problem("bad-value", "This divides by zero.");
  return value;
}

function shiftCount(value: bigint): bigint {
  if (value >= 0n && value <= LONGEST_SHIFT) return value;
  throw new Problem("bad-value", `A shift count is 0 to ${LONGEST_SHIFT}, not ${value}.`);
}
