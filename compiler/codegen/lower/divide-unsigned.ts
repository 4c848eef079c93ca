// Unsigned division, by the method that suits the operands' ranges.

import { bitLength, rangeOfBinary } from "../../ir/ranges.ts";
import { add, bitwise, subtract } from "./arithmetic.ts";
import { branchOn, when } from "./compare.ts";
import type { Emitter } from "./emitter.ts";
import type { Cell, Source } from "./operands.ts";
import { below, CARRY, literal, NO_CARRY, ZERO } from "./operands.ts";
import { rotateLeft, shifted } from "./shift.ts";
import type { Word } from "./words.ts";
import { compute, constantOf, constantWord, copy, extend, newCells } from "./words.ts";
import { scratchCopy, unsignedWord, wordOf } from "./words.ts";

export interface Division {
  readonly quotient: Word;
  readonly remainder: Word;
}

interface Nibbles {
  readonly quotient: readonly Source[];
  readonly remainder: readonly Source[];
}

/** Up to these quotients, taking the divisor off again and again beats going bit by bit. */
const FEW_SUBTRACTIONS = { againstShort: 7n, againstLong: 15n };

export const isPowerOfTwo = (value: bigint): boolean => value > 0n && (value & (value - 1n)) === 0n;

export function divideUnsigned(out: Emitter, a: Word, b: Word): Division {
  const quotientRange = rangeOfBinary("div", a.range, b.range);
  const remainderRange = rangeOfBinary("mod", a.range, b.range);
  if (quotientRange.max === 0n) return { quotient: constantWord(0), remainder: a };
  const divisor = constantOf(b);
  if (divisor !== undefined && isPowerOfTwo(divisor)) {
    const width = a.nibbles.length;
    const mask = constantWord(divisor - 1n);
    return {
      quotient: shifted(out, "shr", a, bitLength(divisor) - 1, width),
      remainder: compute(remainderRange, width, (dest) => bitwise(out, "and", dest, a, mask)),
    };
  }
  const { quotient, remainder } = byBestMethod(out, a, b, quotientRange.max);
  return {
    quotient: wordOf(quotient, quotientRange),
    remainder: wordOf(remainder, remainderRange),
  };
}

function byBestMethod(out: Emitter, a: Word, b: Word, mostQuotient: bigint): Nibbles {
  const divisor = Number(constantOf(b) ?? Infinity);
  const isShort = divisor < (divisor % 2 === 0 ? 16 : 8);
  const few = isShort ? FEW_SUBTRACTIONS.againstShort : FEW_SUBTRACTIONS.againstLong;
  if (b.range.min > 0n && mostQuotient === 1n) return subtractOnce(out, a, b);
  if (b.range.min > 0n && mostQuotient <= few)
    return subtractRepeatedly(out, a, b, Number(mostQuotient));
  const width = a.nibbles.length;
  const results = out.routines.call(out, {
    name: `divide${4 * width}by${constantOf(b) ?? `${4 * b.nibbles.length}bits`}`,
    why: "divides by shifting and subtracting, one bit a round",
    inputs: [a, b],
    body: (body, [dividend, by]) => {
      const { quotient, remainder } = isShort
        ? divideShort(body, dividend, divisor)
        : divideLong(body, dividend, by);
      return [...extend(body, unsignedWord(quotient), width), ...remainder];
    },
  });
  return { quotient: results.slice(0, width), remainder: results.slice(width) };
}

function subtractOnce(out: Emitter, a: Word, b: Word): Nibbles {
  const quotient = scratchCopy(out, "quotient", constantWord(0), 1);
  const remainder = scratchCopy(out, "remainder", a, a.nibbles.length);
  const rest = { nibbles: remainder, range: a.range };
  when(out, "ge", rest, b, () => {
    subtract(out, remainder, rest, b);
    out.emit("INCM", quotient[0]);
  });
  return { quotient, remainder };
}

/** Subtracts until it borrows, then adds the divisor back. */
function subtractRepeatedly(out: Emitter, a: Word, b: Word, mostQuotient: number): Nibbles {
  const width = Math.max(a.nibbles.length, b.nibbles.length);
  const quotient = scratchCopy(out, "quotient", constantWord(-1), 1);
  const remainder = scratchCopy(out, "remainder", a, width);
  const rest = unsignedWord(remainder);
  const head = out.loop("subtract", mostQuotient + 1);
  out.emit("INCM", quotient[0]).why = "divides by counting subtractions";
  subtract(out, remainder, rest, b);
  out.leaveUnless(NO_CARRY, head);
  add(out, remainder, rest, b);
  return { quotient, remainder };
}

/** With C = 0: takes `amount` off A if it goes, and leaves in C whether it did. */
function reduce(out: Emitter, amount: number): void {
  out.apply("add", literal(-amount), below(amount));
}

/** For a constant divisor so small that twice the remainder fits A, where it stays. */
function divideShort(out: Emitter, a: Word, divisor: number): Nibbles {
  const low = scratchCopy(out, "quotient", a, a.nibbles.length - 1);
  const top = scratchCopy(out, "quotient", constantWord(0), 1);
  const [remainder] = scratchCopy(out, "remainder", unsignedWord(a.nibbles.slice(-1)), 1);
  const step = (amount: number, quotient: Cell[]): void => {
    out.emit("CLRC");
    out.load(remainder);
    reduce(out, amount);
    out.store(remainder);
    if (quotient === top && divisor > 7) out.emit("INCM", top[0], NO_CARRY);
    else rotateLeft(out, quotient, quotient);
  };
  for (let bit = bitLength(BigInt(Math.floor(15 / divisor))) - 1; bit >= 0; bit--)
    step(divisor << bit, top);
  out.repeat("divide", 4 * low.length, () => {
    if (divisor % 2 === 0) {
      // Half the divisor, taken off before the doubling, keeps the remainder within four bits.
      step(divisor / 2, low);
      rotateLeft(out, [remainder], [remainder]);
    } else {
      out.emit("CLRC");
      rotateLeft(out, [...low, remainder], [...low, remainder]);
      reduce(out, divisor);
      out.store(remainder);
      out.emit("INCM", low[0], NO_CARRY);
    }
  });
  return { quotient: [...low, ...top], remainder: [remainder] };
}

/** The dividend leaves the quotient's nibbles for the remainder's as the quotient comes in. */
function divideLong(out: Emitter, a: Word, b: Word): Nibbles {
  const mayBeZero = b.range.min === 0n;
  // So many of the dividend's top nibbles are less than any divisor, and need no rounds.
  const ahead = mayBeZero ? 0 : (bitLength(b.range.min) - 1) >> 2;
  const quotient = scratchCopy(out, "quotient", a, a.nibbles.length - ahead);
  const remainder = newCells(
    "remainder",
    Math.max(b.nibbles.length, mayBeZero ? quotient.length : 0),
  );
  copy(out, remainder, unsignedWord([...a.nibbles.slice(quotient.length), ZERO]));
  const done = out.newBlock("divided");
  if (mayBeZero) {
    when(out, "eq", b, constantWord(0), () => {
      copy(out, remainder, unsignedWord(quotient));
      copy(out, quotient, constantWord(0));
      out.jump(done);
      out.start(out.newBlock("unreached"));
    });
  }
  const rest = remainder.slice(0, b.nibbles.length);
  const limit = 1n << BigInt(4 * rest.length);
  const mayOverflow = a.range.max >= limit && 2n * b.range.max > limit;
  out.repeat("divide", 4 * quotient.length, () => {
    out.emit("CLRC");
    rotateLeft(out, [...quotient, ...rest], [...quotient, ...rest]);
    out.when(
      (goes, tooSmall) => {
        if (mayOverflow) {
          const within = out.newBlock("compare");
          out.branch(CARRY, goes, within);
          out.start(within);
        }
        branchOn(out, "ge", unsignedWord(rest), b, goes, tooSmall);
      },
      () => {
        subtract(out, rest, unsignedWord(rest), b);
        out.emit("INCM", quotient[0]);
      },
    );
  });
  out.enter(done);
  return { quotient, remainder };
}
