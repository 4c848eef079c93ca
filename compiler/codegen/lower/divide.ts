// Division with signs. Every division gives both quotient and remainder; what is unused is dropped.

import { bitLength, greatest, type Range, rangeOfBinary } from "../../ir/ranges.ts";
import { subtract } from "./arithmetic.ts";
import { branchOn, when } from "./compare.ts";
import { type Division, divideUnsigned, isPowerOfTwo } from "./divide-unsigned.ts";
import type { Emitter } from "./emitter.ts";
import type { Cell, Source } from "./operands.ts";
import { shifted } from "./shift.ts";
import type { Word } from "./words.ts";
import { constantOf, constantWord, extend, isSigned, nibblesFor } from "./words.ts";
import { scratchCopy, unsignedWord, wordOf } from "./words.ts";

const ZERO = constantWord(0);

/** Truncates toward zero. */
export function divide(out: Emitter, a: Word, b: Word): Division {
  if (!isSigned(a) && !isSigned(b)) return divideUnsigned(out, a, b);
  const divisor = constantOf(b);
  if (divisor !== undefined && isPowerOfTwo(divisor)) return divideSigned(out, a, b);
  const width = a.nibbles.length;
  const results = out.routines.call(out, {
    name: `divideSigned${4 * a.nibbles.length}`,
    why: "divides the magnitudes, then puts the signs back",
    inputs: [a, b],
    body: (body, [dividend, by]) => {
      const { quotient, remainder } = divideSigned(body, dividend, by);
      return [...extend(body, remainder, width), ...quotient.nibbles];
    },
  });
  return {
    quotient: wordOf(results.slice(width), rangeOfBinary("div", a.range, b.range)),
    remainder: wordOf(results.slice(0, width), rangeOfBinary("mod", a.range, b.range)),
  };
}

function divideSigned(out: Emitter, a: Word, b: Word): Division {
  const magnitudes = divideUnsigned(out, magnitude(out, a), magnitude(out, b));
  const signed = (word: Word, range: Range, signs: Word[]): Word => {
    const cells = scratchCopy(out, "signed", word, nibblesFor(range));
    when(out, "lt", productSign(out, signs), ZERO, () => negate(out, cells));
    return wordOf(cells, range);
  };
  return {
    quotient: signed(magnitudes.quotient, rangeOfBinary("div", a.range, b.range), [a, b]),
    remainder: signed(magnitudes.remainder, rangeOfBinary("mod", a.range, b.range), [a]),
  };
}

/** A word that is negative when an odd number of these are. */
function productSign(out: Emitter, words: Word[]): Word {
  const signed = words.filter(isSigned);
  if (signed.length < 2) return signed[0] ?? ZERO;
  const [first, second] = signed.map((word): Source => word.nibbles.at(-1)!);
  out.load(first);
  out.apply("xor", second);
  return { nibbles: [out.keep("sign")], range: { min: -8n, max: 7n } };
}

function magnitude(out: Emitter, word: Word): Word {
  if (!isSigned(word)) return word;
  const { min, max } = word.range;
  if (min === max) return constantWord(-min);
  const cells = scratchCopy(out, "magnitude", word, word.nibbles.length);
  when(out, "lt", word, ZERO, () => negate(out, cells));
  return wordOf(cells, { min: max < 0n ? -max : 0n, max: greatest(-min, max) });
}

function negate(out: Emitter, cells: Cell[]): void {
  subtract(out, cells, ZERO, unsignedWord(cells));
}

/** `truncated` gives the truncating division of the same operands. */
export function floorDivide(out: Emitter, a: Word, b: Word, truncated: () => Division): Word {
  const divisor = constantOf(b);
  if (divisor !== undefined && isPowerOfTwo(divisor))
    return shifted(out, "shr", a, bitLength(divisor) - 1, a.nibbles.length);
  const { quotient, remainder } = truncated();
  if (!isSigned(a) && !isSigned(b)) return quotient;
  const range = rangeOfBinary("floorDiv", a.range, b.range);
  const cells = scratchCopy(out, "floor", quotient, nibblesFor(range));
  // It was rounded up if the remainder and the divisor have opposite signs.
  out.when(
    (roundedUp, exact) => {
      const [negative, other, positive] = ["below", "other", "above"].map((hint) =>
        out.newBlock(hint),
      );
      branchOn(out, "lt", remainder, ZERO, negative, other);
      out.start(negative);
      branchOn(out, "gt", b, ZERO, roundedUp, exact);
      out.start(other);
      branchOn(out, "lt", b, ZERO, positive, exact);
      out.start(positive);
      branchOn(out, "ne", remainder, ZERO, roundedUp, exact);
    },
    () => subtract(out, cells, unsignedWord(cells), constantWord(1)),
  );
  return wordOf(cells, range);
}
