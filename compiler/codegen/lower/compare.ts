// Comparisons, as branches and as values.

import { SWAPPED } from "../../ir/evaluate.ts";
import type { Comparison } from "../../ir/ir.ts";
import { decideComparison, union } from "../../ir/ranges.ts";
import { inverseOf } from "../../machine/effects.ts";
import type { MachineBlock, Skip } from "../../machine/machine.ts";
import { carryChain } from "./arithmetic.ts";
import type { Emitter } from "./emitter.ts";
import type { Cell, Source } from "./operands.ts";
import { above, below, CARRY, equalTo, IS_ZERO, literal, literalValue, ZERO } from "./operands.ts";
import type { Word } from "./words.ts";
import { constantOf, constantWord, extend, isSigned, isZero } from "./words.ts";
import { literalsOf, nibblesFor, truncate, unsignedWord } from "./words.ts";

const NONE = constantWord(0);

/** Any comparison is one of two, or its opposite; a constant is on the right. */
interface Question {
  readonly test: "eq" | "ge";
  readonly a: Word;
  readonly b: Word;
  readonly negated: boolean;
}

function questionFor(test: Comparison, a: Word, b: Word): Question {
  const limit = constantOf(b);
  if (limit === undefined && constantOf(a) !== undefined) return questionFor(SWAPPED[test], b, a);
  // The chip can turn a test of order round, but not one of equality.
  if (
    limit === a.range.max &&
    limit > 0n &&
    !isSigned(a) &&
    a.nibbles.length === 1 &&
    (test === "eq" || test === "ne")
  )
    return { test: "ge", a, b, negated: test === "ne" };
  if (test === "eq" || test === "ne") return { test: "eq", a, b, negated: test === "ne" };
  if (test === "gt" || test === "le") {
    if (limit === undefined) return questionFor(SWAPPED[test], b, a);
    return questionFor(test === "gt" ? "ge" : "lt", a, constantWord(limit + 1n));
  }
  if (limit === 1n && !isSigned(a) && a.nibbles.length > 1)
    return { test: "eq", a, b: NONE, negated: test === "ge" };
  return { test: "ge", a, b, negated: test === "lt" };
}

/** Ends the current block. */
export function branchOn(
  out: Emitter,
  test: Comparison,
  left: Word,
  right: Word,
  ifTrue: MachineBlock,
  ifFalse: MachineBlock,
): void {
  const known = decideComparison(test, left.range, right.range);
  if (known !== undefined) return out.jump(known ? ifTrue : ifFalse);
  const question = questionFor(test, left, right);
  const [yes, no] = question.negated ? [ifFalse, ifTrue] : [ifTrue, ifFalse];
  const { a, b } = question;
  if (question.test === "eq") return out.branch(testEqual(out, a, b, no), yes, no);
  const isLopsided = !isSigned(a) && a.nibbles.length > 1 && (constantOf(b) ?? 16n) < 16n;
  if (isLopsided) out.leaveUnless(testEqual(out, unsignedWord(a.nibbles.slice(1)), NONE, yes), yes);
  out.branch(testAtLeast(out, isLopsided ? truncate(a, 1) : a, b, true), yes, no);
}

export function when(out: Emitter, test: Comparison, a: Word, b: Word, body: () => void): void {
  out.when((yes, no) => branchOn(out, test, a, b, yes, no), body);
}

/** `dest` becomes 1 or 0. */
export function compareInto(out: Emitter, dest: Cell, test: Comparison, a: Word, b: Word): void {
  const known = decideComparison(test, a.range, b.range);
  if (known !== undefined) return out.move(dest, literal(Number(known)));
  const question = questionFor(test, a, b);
  const skip =
    question.test === "eq"
      ? testEqualByZero(out, question.a, question.b)
      : testAtLeast(out, question.a, question.b, false);
  out.load(ZERO);
  if (skip === CARRY && !question.negated) out.emit("RLC");
  else out.apply("load", literal(1), question.negated ? skip : inverseOf(skip));
  out.store(dest);
}

/** The nibbles to compare: those that are to be zero, and the other pairs. */
function pairUp(out: Emitter, a: Word, b: Word): { zeros: Source[]; pairs: Source[][] } {
  const count = nibblesFor(union(a.range, b.range));
  // A constant in the word's range is told apart by the word's own nibbles.
  const width = constantOf(b) === undefined ? count : a.nibbles.length;
  const right = extend(out, b, width);
  const all = extend(out, a, width).map((nibble, at) =>
    isZero(nibble) ? [right[at], nibble] : [nibble, right[at]],
  );
  return {
    zeros: all.filter((pair) => isZero(pair[1])).map((pair) => pair[0]),
    pairs: all.filter((pair) => !isZero(pair[1])),
  };
}

/** Leaves for `differ` at the first difference; the last is for the skip that it gives. */
function testEqual(out: Emitter, a: Word, b: Word, differ: MachineBlock): Skip {
  const { zeros, pairs } = pairUp(out, a, b);
  const [first, second] = pairs.pop() ?? [zeros.shift()!, ZERO];
  for (const pair of pairs) out.leaveUnless(testNibble(out, pair[0], pair[1]), differ);
  if (zeros.length === 0) return testNibble(out, first, second);
  out.load(first);
  if (!isZero(second)) out.apply("xor", second);
  for (const nibble of zeros) out.apply("or", nibble);
  return IS_ZERO;
}

function testNibble(out: Emitter, first: Source, second: Source): Skip {
  const value = literalValue(second);
  out.load(first);
  if (value !== undefined) return equalTo(value);
  out.apply("xor", second);
  return IS_ZERO;
}

/** Without a jump, and with the answer in Z. */
function testEqualByZero(out: Emitter, a: Word, b: Word): Skip {
  const { zeros, pairs } = pairUp(out, a, b);
  const [first, second] = pairs.pop() ?? [zeros.shift()!, ZERO];
  for (const pair of pairs) {
    out.load(pair[0]);
    out.apply("xor", pair[1]);
    zeros.push(out.keep());
  }
  out.load(first);
  out.apply("xor", second);
  for (const nibble of zeros) out.apply("or", nibble);
  return IS_ZERO;
}

function testAtLeast(out: Emitter, a: Word, b: Word, mayTestA: boolean): Skip {
  const limit = constantOf(b);
  if (limit !== undefined) return testAtLeastConstant(out, a, limit, mayTestA);
  const range = union(a.range, b.range);
  const count = nibblesFor(range);
  const [left, right] = [a, b].map((word) => extend(out, word, count));
  const top = literalValue(right[count - 1]);
  out.emit("SETC");
  if (range.min < 0n && top !== undefined) {
    carryChain(out, "sub", undefined, left.slice(0, -1), right.slice(0, -1));
    loadWithSignFlipped(out, left[count - 1]);
    out.apply("add", literal(~(top ^ 8)));
    return CARRY;
  }
  carryChain(out, "sub", undefined, left, right);
  if (range.min >= 0n) return CARRY;
  out.emit("RRC").why = "the unsigned order is the wrong way round if the signs differ";
  out.apply("xor", left[count - 1]);
  out.apply("xor", right[count - 1]);
  if (mayTestA) return above(7);
  out.emit("RLC");
  return CARRY;
}

function testAtLeastConstant(out: Emitter, a: Word, limit: bigint, mayTestA: boolean): Skip {
  const count = a.nibbles.length;
  if (limit === 0n && mayTestA) {
    out.load(a.nibbles[count - 1]);
    return below(8);
  }
  const biased = isSigned(a) ? limit + (8n << BigInt(4 * count - 4)) : limit;
  const digits = literalsOf(biased, count);
  const from = digits.findIndex((digit) => !isZero(digit));
  const loadTop = (): void =>
    isSigned(a) ? loadWithSignFlipped(out, a.nibbles[count - 1]) : out.load(a.nibbles[count - 1]);
  if (from === count - 1 && mayTestA) {
    loadTop();
    return above(literalValue(digits[from])! - 1);
  }
  const negated = literalsOf(-biased, count);
  out.emit("CLRC");
  carryChain(out, "add", undefined, a.nibbles.slice(from, -1), negated.slice(from, -1));
  loadTop();
  out.apply("add", negated[count - 1]);
  return CARRY;
}

/** Signed values are in unsigned order once their top bits are inverted. */
function loadWithSignFlipped(out: Emitter, top: Source): void {
  out.load(top);
  out.apply("xor", literal(8)).why = "puts signed values in unsigned order";
}
