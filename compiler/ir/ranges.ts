// Intervals of integers, and how the IR's types and operators act on them.

import { evaluateBinary, NEGATED } from "./evaluate.ts";
import type { BinaryOperator, Comparison, IntType, Operand } from "./ir.ts";
import { MAX_BITS, WIDE } from "./ir.ts";

/** Both ends are included, and it is never empty. */
export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

export const ADDRESS_TYPE: IntType = { bits: 24, signed: false };

/** Ends are cut off here, far outside every type, so that no computation on them grows huge. */
const FARTHEST = 1n << 1024n;

const typeRanges: Range[] = [];

export function rangeOfType({ bits, signed }: IntType): Range {
  return (typeRanges[2 * bits + Number(signed)] ??= signed
    ? { min: -(1n << BigInt(bits - 1)), max: (1n << BigInt(bits - 1)) - 1n }
    : { min: 0n, max: (1n << BigInt(bits)) - 1n });
}

export function exactly(value: bigint): Range {
  return { min: value, max: value };
}

/** What an operand's type alone says about it. */
export function rangeOfOperand(operand: Operand): Range {
  if (operand.kind === "constant") return exactly(operand.value);
  return rangeOfType(operand.kind === "address" ? ADDRESS_TYPE : operand.type);
}

/** How many bits the value has, not counting a sign bit. */
export function bitLength(value: bigint): number {
  const magnitude = value < 0n ? ~value : value;
  return magnitude <= 0xffffffffn
    ? 32 - Math.clz32(Number(magnitude))
    : magnitude.toString(2).length;
}

/** The type of fewest bits that holds the range, or WIDE if that is over MAX_BITS. */
export function typeFor({ min, max }: Range): IntType {
  const signed = min < 0n;
  const bits = Math.max(1, Math.max(bitLength(min), bitLength(max)) + Number(signed));
  return bits > MAX_BITS ? WIDE : { bits, signed };
}

export function wrap(value: bigint, type: IntType): bigint {
  return type.signed ? BigInt.asIntN(type.bits, value) : BigInt.asUintN(type.bits, value);
}

/** What the values of `range` become when they are stored in `type`. */
export function wrapRange(range: Range, type: IntType): Range {
  const all = rangeOfType(type);
  if (contains(all, range)) return range;
  const min = wrap(range.min, type);
  const max = min + (range.max - range.min);
  return max <= all.max && range.min > -FARTHEST && range.max < FARTHEST ? { min, max } : all;
}

export function contains(outer: Range, inner: Range): boolean {
  return outer.min <= inner.min && inner.max <= outer.max;
}

export function fits(range: Range, type: IntType): boolean {
  return contains(rangeOfType(type), range);
}

/** The least range that holds both: `a` itself if that does. */
export function union(a: Range, b: Range): Range {
  if (contains(a, b)) return a;
  return contains(b, a) ? b : { min: least(a.min, b.min), max: greatest(a.max, b.max) };
}

export function intersect(a: Range, b: Range): Range | undefined {
  if (contains(b, a)) return a;
  const min = greatest(a.min, b.min);
  const max = least(a.max, b.max);
  return min <= max ? { min, max } : undefined;
}

/** Holds every exact result. Negative shift counts are left out, since they have no meaning. */
export function rangeOfBinary(op: BinaryOperator, a: Range, b: Range): Range {
  if (a.min === a.max && b.min === b.max) return corners(op, a, b);
  switch (op) {
    case "add":
      return { min: a.min + b.min, max: a.max + b.max };
    case "sub":
      return { min: a.min - b.max, max: a.max - b.min };
    case "mul":
    case "shl":
    case "shr":
      return corners(op, a, b);
    case "div":
    case "floorDiv":
      return rangeOfQuotient(op, a, b);
    case "mod":
      return rangeOfRemainder(a, b);
    default:
      return rangeOfBitwise(op, a, b);
  }
}

/** For an operator that is monotonic in each operand. */
function corners(op: BinaryOperator, a: Range, b: Range): Range {
  const p = evaluateBinary(op, a.min, b.min);
  const q = evaluateBinary(op, a.min, b.max);
  const r = evaluateBinary(op, a.max, b.min);
  const s = evaluateBinary(op, a.max, b.max);
  return {
    min: cutOff(least(least(p, q), least(r, s))),
    max: cutOff(greatest(greatest(p, q), greatest(r, s))),
  };
}

function cutOff(value: bigint): bigint {
  return greatest(-FARTHEST, least(value, FARTHEST));
}

function rangeOfQuotient(op: BinaryOperator, a: Range, b: Range): Range {
  const parts: Range[] = [];
  if (b.min < 0n) parts.push(corners(op, a, { min: b.min, max: least(b.max, -1n) }));
  if (b.max > 0n) parts.push(corners(op, a, { min: greatest(b.min, 1n), max: b.max }));
  if (b.min <= 0n && b.max >= 0n) parts.push(exactly(0n));
  return parts.reduce(union);
}

function rangeOfRemainder(a: Range, b: Range): Range {
  const mayBeZero = b.min <= 0n && b.max >= 0n;
  const limit = mayBeZero ? FARTHEST : greatest(-b.min, b.max) - 1n;
  return { min: least(0n, greatest(a.min, -limit)), max: greatest(0n, least(a.max, limit)) };
}

function rangeOfBitwise(op: "and" | "or" | "xor", a: Range, b: Range): Range {
  const bits = Math.max(bitLength(a.min), bitLength(a.max), bitLength(b.min), bitLength(b.max));
  const ones = (1n << BigInt(bits)) - 1n;
  if (op === "and") {
    if (a.min >= 0n) return { min: 0n, max: b.min >= 0n ? least(a.max, b.max) : a.max };
    return b.min >= 0n ? { min: 0n, max: b.max } : { min: ~ones, max: greatest(a.max, b.max) };
  }
  if (a.min < 0n || b.min < 0n) return { min: ~ones, max: ones };
  return { min: op === "or" ? greatest(a.min, b.min) : 0n, max: least(ones, a.max + b.max) };
}

/** The values of `a` for which `a test b` can hold; undefined if there are none. */
export function satisfying(test: Comparison, a: Range, b: Range): Range | undefined {
  switch (test) {
    case "eq":
      return intersect(a, b);
    case "ne":
      if (b.min !== b.max) return a;
      if (a.min === b.min) return atLeast(a, b.min + 1n);
      return a.max === b.min ? atMost(a, b.min - 1n) : a;
    case "lt":
      return atMost(a, b.max - 1n);
    case "le":
      return atMost(a, b.max);
    case "gt":
      return atLeast(a, b.min + 1n);
    case "ge":
      return atLeast(a, b.min);
  }
}

function atMost(range: Range, max: bigint): Range | undefined {
  if (range.max <= max) return range;
  return range.min <= max ? { min: range.min, max } : undefined;
}

function atLeast(range: Range, min: bigint): Range | undefined {
  if (range.min >= min) return range;
  return range.max >= min ? { min, max: range.max } : undefined;
}

/** The outcome of a comparison, if the ranges settle it. */
export function decideComparison(test: Comparison, a: Range, b: Range): boolean | undefined {
  if (!satisfying(test, a, b)) return false;
  return satisfying(NEGATED[test], a, b) ? undefined : true;
}

export function least(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

export function greatest(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}
