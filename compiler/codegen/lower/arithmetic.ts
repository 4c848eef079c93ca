// Addition, subtraction and the bitwise operators. `dest` may be one of the operands.

import { rangeOfBinary } from "../../ir/ranges.ts";
import type { Emitter } from "./emitter.ts";
import { type Cell, isCell, literal, literalValue, type Source } from "./operands.ts";
import { compute, constantOf, constantWord, extend, isZero, type Word } from "./words.ts";

export function add(out: Emitter, dest: readonly Cell[], a: Word, b: Word): void {
  if (isBit(a) && !isBit(b)) return add(out, dest, b, a);
  const left = extend(out, a, dest.length);
  if (isBit(b) && left[0] === dest[0]) {
    // As a carry, the bit leaves only increments to do.
    out.load(b.nibbles[0]);
    out.emit("RRC");
    return carryChain(out, "add", dest, left, extend(out, constantWord(0), dest.length));
  }
  const right = extend(out, b, dest.length);
  let at = 0;
  for (; at < dest.length && (isZero(left[at]) || isZero(right[at])); at++)
    out.move(dest[at], isZero(left[at]) ? right[at] : left[at]);
  if (at === dest.length) return;
  out.emit("CLRC");
  carryChain(out, "add", dest.slice(at), left.slice(at), right.slice(at));
}

export function subtract(out: Emitter, dest: readonly Cell[], a: Word, b: Word): void {
  const amount = constantOf(b);
  if (amount !== undefined) return add(out, dest, a, constantWord(-amount));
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
