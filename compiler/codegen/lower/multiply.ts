// Multiplication: shifts and adds, written out for a constant and looped for a variable.

import { exactly, rangeOfBinary } from "../../ir/ranges.ts";
import { add, combined, subtract } from "./arithmetic.ts";
import { when } from "./compare.ts";
import type { Emitter } from "./emitter.ts";
import { CARRY, type Source, ZERO } from "./operands.ts";
import { rotateRight, shifted } from "./shift.ts";
import type { Word } from "./words.ts";
import { constantOf, constantWord, extend, isSigned, nibblesFor } from "./words.ts";
import { scratchCopy, truncate, unsignedWord, wordOf } from "./words.ts";

/** A product that would take more words than this, written out, calls the loop instead. */
const MOST_INLINE_WORDS = 80;

/** Plus or minus the multiplicand, shifted left. */
interface Term {
  readonly shift: number;
  readonly op: "add" | "sub";
}

/** Only `limit` nibbles of the product matter. */
export function multiply(out: Emitter, left: Word, right: Word, limit: number): Word {
  if (constantOf(left) !== undefined && constantOf(right) === undefined)
    return multiply(out, right, left, limit);
  const range = rangeOfBinary("mul", left.range, right.range);
  const width = Math.min(limit, nibblesFor(range));
  const [a, b] = [truncate(left, width), truncate(right, width)];
  const factor = constantOf(right);
  const terms = factor === undefined ? undefined : cheapestTerms(factor, width);
  const nibbles =
    terms && wordsFor(terms, width) <= MOST_INLINE_WORDS
      ? extend(out, sumOfTerms(out, a, terms, width), width)
      : multiplyByLoop(out, a, b, width);
  return width === nibblesFor(range) ? wordOf(nibbles, range) : unsignedWord(nibbles);
}

function cheapestTerms(factor: bigint, width: number): Term[] {
  const plain = termsOf(factor, width, false);
  const signed = termsOf(factor, width, true);
  return wordsFor(signed, width) < wordsFor(plain, width) ? signed : plain;
}

/** With `maySubtract`, a run of ones becomes two terms: 0111 is 1000 - 1. */
function termsOf(factor: bigint, width: number, maySubtract: boolean): Term[] {
  const terms: Term[] = [];
  for (let shift = 0, rest = factor; shift < 4 * width; shift++, rest >>= 1n) {
    if ((rest & 1n) === 0n) continue;
    const subtracts = maySubtract && (rest & 2n) !== 0n;
    terms.push({ shift, op: subtracts ? "sub" : "add" });
    if (subtracts) rest += 1n;
  }
  return terms;
}

function wordsFor(terms: readonly Term[], width: number): number {
  const doublings = Math.max(0, ...terms.map(({ shift }) => shift % 4));
  const adds = terms.reduce((sum, { shift }) => sum + 3 * (width - (shift >> 2)) + 1, 0);
  return adds + (doublings - 1) * 3 * width;
}

/** Horner's rule over the four bit positions, since shifts by whole nibbles are free. */
function sumOfTerms(out: Emitter, word: Word, terms: readonly Term[], width: number): Word {
  let sum = constantWord(0);
  let position = 3;
  const order = (term: Term): number => 2 * (term.shift % 4) + Number(term.op === "add");
  for (const { shift, op } of terms.toSorted((x, y) => order(y) - order(x))) {
    const isFirst = constantOf(sum) === 0n;
    if (!isFirst) sum = shifted(out, "shl", sum, position - (shift % 4), width);
    position = shift % 4;
    const term = {
      nibbles: [...Array<Source>(shift >> 2).fill(ZERO), ...word.nibbles],
      range: rangeOfBinary("shl", word.range, exactly(BigInt(shift - position))),
    };
    sum = isFirst && op === "add" ? term : combined(out, op, sum, term, width);
  }
  return shifted(out, "shl", sum, position, width);
}

function multiplyByLoop(out: Emitter, a: Word, b: Word, width: number): Source[] {
  // Signs matter only to the nibbles above an operand.
  const inputs = [a, b]
    .map((word) =>
      isSigned(word) && word.nibbles.length < width
        ? { nibbles: word.nibbles, range: { min: word.range.min, max: 0n } }
        : unsignedWord(word.nibbles),
    )
    .toSorted((x, y) => y.nibbles.length - x.nibbles.length);
  const product = out.routines.call(out, {
    name: `multiply${inputs.map((word) => 4 * word.nibbles.length).join("x")}`,
    why: "multiplies by shifting and adding, one bit a round",
    inputs,
    body: (body, [multiplicand, multiplier]) => shiftAndAdd(body, multiplicand, multiplier),
  });
  return product.slice(0, width);
}

/** The multiplier leaves the low half of the product as the product comes in from above. */
function shiftAndAdd(out: Emitter, a: Word, b: Word): Source[] {
  const zero = constantWord(0);
  const high = scratchCopy(out, "productHigh", zero, a.nibbles.length);
  const low = scratchCopy(out, "productLow", b, b.nibbles.length);
  const product = [...low, ...high];
  out.repeat("multiply", 4 * low.length, () => {
    out.load(low[0]);
    out.emit("RRC");
    out.when(
      (yes, no) => out.branch(CARRY, yes, no),
      () => add(out, high, unsignedWord(high), unsignedWord(a.nibbles)),
    );
    rotateRight(out, product, product);
  });
  // Read as unsigned, a negative operand is too large by a power of 16.
  for (const [word, other] of [
    [a, b],
    [b, a],
  ]) {
    const excess = product.slice(word.nibbles.length);
    if (isSigned(word))
      when(out, "lt", word, zero, () =>
        subtract(out, excess, unsignedWord(excess), unsignedWord(other.nibbles)),
      );
  }
  return product;
}
