// Addition, subtraction and the bitwise operators. `dest` may be one of the operands.

import { rangeOfBinary } from "../../ir/ranges.ts";
import type { Emitter } from "./emitter.ts";
import type { Cell, Source } from "./operands.ts";
import { below, CARRY, IS_ZERO, isCell, literal, literalValue, NO_CARRY } from "./operands.ts";
import { compute, constantOf, constantWord, extend, isZero, type Word } from "./words.ts";

export function add(out: Emitter, dest: readonly Cell[], a: Word, b: Word): void {
  if (b.nibbles[0] === dest[0] && a.nibbles[0] !== dest[0]) return add(out, dest, b, a);
  if (extendsByOne(dest, a, b)) return withSignedTop(out, "add", dest, b);
  // As a carry, a bit leaves only increments to do.
  if (isBit(b) && a.nibbles[0] === dest[0]) return addWithCarry(out, dest, a, constantWord(0), b);
  if (bothExtendByOne(dest, a, b)) return withSignFromCarry(out, "add", dest, a, b);
  const left = extend(out, a, dest.length);
  const right = extend(out, b, dest.length);
  let at = 0;
  for (; at < dest.length && (isZero(left[at]) || isZero(right[at])); at++)
    out.move(dest[at], isZero(left[at]) ? right[at] : left[at]);
  if (at === dest.length) return;
  out.emit("CLRC");
  carryChain(out, "add", dest.slice(at), left.slice(at), right.slice(at));
}

/** `bit` is 0 or 1. */
export function addWithCarry(
  out: Emitter,
  dest: readonly Cell[],
  a: Word,
  b: Word,
  bit: Word,
): void {
  const [left, right] = [a, b].map((word) => extend(out, word, dest.length));
  out.load(bit.nibbles[0]);
  out.emit("RRC");
  carryChain(out, "add", dest, left, right);
}

/** Whether `b` is signed, and one nibble short of `a`, which is `dest`. */
function extendsByOne(dest: readonly Cell[], a: Word, b: Word): boolean {
  if (b.range.min >= 0n || b.range.max < 0n || b.nibbles.length !== dest.length - 1) return false;
  return dest.every((cell, at) => cell === a.nibbles[at] && cell !== b.nibbles[at]);
}

/** The top nibble takes the carry and the sign as two steps of 1, which is shorter than a sum. */
function withSignedTop(out: Emitter, form: "add" | "sub", dest: readonly Cell[], b: Word): void {
  const low = dest.slice(0, -1);
  const isAdd = form === "add";
  out.emit(isAdd ? "CLRC" : "SETC");
  carryChain(out, form, low, low, b.nibbles);
  out.emit(isAdd ? "INCM" : "DECM", dest.at(-1), isAdd ? NO_CARRY : CARRY);
  out.load(b.nibbles.at(-1)!);
  out.emit(isAdd ? "DECM" : "INCM", dest.at(-1), below(8)).why = "extends the sign";
}

function bothExtendByOne(dest: readonly Cell[], ...words: Word[]): boolean {
  return words.every(
    ({ nibbles, range }) =>
      range.min < 0n &&
      range.max >= 0n &&
      nibbles.length === dest.length - 1 &&
      nibbles[0] !== dest[0],
  );
}

/** The result has one bit more than its operands: their two signs and the carry, added. */
function withSignFromCarry(
  out: Emitter,
  form: "add" | "sub",
  dest: readonly Cell[],
  a: Word,
  b: Word,
): void {
  out.emit(form === "add" ? "CLRC" : "SETC");
  carryChain(out, form, dest, a.nibbles, b.nibbles);
  out.emit("RRC").why = "extends the sign";
  for (const word of [a, b]) out.apply("xor", word.nibbles.at(-1)!);
  if (form === "sub") out.apply("xor", literal(8));
  out.apply("and", literal(8));
  out.apply("load", literal(15), IS_ZERO);
  out.store(dest.at(-1)!);
}

export function subtract(out: Emitter, dest: readonly Cell[], a: Word, b: Word): void {
  const amount = constantOf(b);
  if (amount !== undefined) return add(out, dest, a, constantWord(-amount));
  if (extendsByOne(dest, a, b)) return withSignedTop(out, "sub", dest, b);
  if (bothExtendByOne(dest, a, b)) return withSignFromCarry(out, "sub", dest, a, b);
  if (constantOf(a) === -1n) return bitwise(out, "xor", dest, b, a);
  const left = extend(out, a, dest.length);
  const right = extend(out, b, dest.length);
  out.emit("SETC");
  carryChain(out, "sub", dest, left, right);
}

/** Adds or subtracts with the carry as it stands. Without `dest`, only the last carry is kept. */
export function carryChain(
  out: Emitter,
  form: "add" | "sub",
  dest: readonly Cell[] | undefined,
  left: readonly Source[],
  right: readonly Source[],
): void {
  left.forEach((first, at) => {
    const second = right[at];
    const value = literalValue(second);
    if (form === "add" && !isCell(first)) {
      out.load(second);
      out.apply("add", first);
    } else {
      out.load(first);
      if (form === "sub" && value !== undefined) out.apply("add", literal(~value));
      else out.apply(form, second);
    }
    if (dest) out.store(dest[at]);
  });
}

export function bitwise(
  out: Emitter,
  form: "and" | "or" | "xor",
  dest: readonly Cell[],
  a: Word,
  b: Word,
): void {
  const left = extend(out, a, dest.length);
  const right = extend(out, b, dest.length);
  const neutral = form === "and" ? 15 : 0;
  dest.forEach((cell, at) => {
    const [first, second] = isCell(left[at]) ? [left[at], right[at]] : [right[at], left[at]];
    const value = literalValue(second);
    if (value === neutral) return out.move(cell, first);
    if (value === 15 - neutral && form !== "xor") return out.move(cell, second);
    out.load(first);
    out.apply(form, second);
    out.store(cell);
  });
}

/** In temporaries, of which only `limit` nibbles matter. */
export function combined(out: Emitter, op: "add" | "sub", a: Word, b: Word, limit: number): Word {
  return compute(rangeOfBinary(op, a.range, b.range), limit, (dest) =>
    (op === "add" ? add : subtract)(out, dest, a, b),
  );
}

const isBit = ({ range }: Word): boolean => range.min === 0n && range.max === 1n;
