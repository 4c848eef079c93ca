// Shifts. The chip moves one bit at a time, through the carry; whole nibbles move for nothing.

import { bitLength, exactly, rangeOfBinary } from "../../ir/ranges.ts";
import { when } from "./compare.ts";
import type { Emitter } from "./emitter.ts";
import { CARRY, type Cell, literal, type Source, ZERO } from "./operands.ts";
import type { Word } from "./words.ts";
import { compute, constantWord, copy, extend, fillOf, isSigned } from "./words.ts";
import { nibblesFor, nibblesForBits, scratchCopy, unsignedWord, wordOf } from "./words.ts";

/** Moves the nibbles up one bit, taking C in at the bottom and leaving the top bit in it. */
export function rotateLeft(out: Emitter, dest: readonly Cell[], from: readonly Source[]): void {
  dest.forEach((cell, at) => {
    out.load(from[at]);
    out.emit("RLC");
    out.store(cell);
  });
}

/** Moves the nibbles down one bit, taking C in at the top and leaving the lowest bit in it. */
export function rotateRight(out: Emitter, dest: readonly Cell[], from: readonly Source[]): void {
  for (let at = dest.length - 1; at >= 0; at--) {
    out.load(from[at]);
    out.emit("RRC");
    out.store(dest[at]);
  }
}

export function carryFrom(out: Emitter, source: Source, end: "lowest" | "highest"): void {
  if (source === ZERO) {
    out.emit("CLRC");
    return;
  }
  out.load(source);
  out.emit(end === "lowest" ? "RRC" : "RLC");
}

/** The bits of `mask` in `source` rotated right by `by`; the mask is never 0. */
function rotatedBits(out: Emitter, source: Source, by: number, mask: number): void {
  out.load(source);
  for (let turns = by === 3 ? 1 : by; turns > 0; turns--) out.emit(by === 3 ? "RLA" : "RRA");
  out.apply("and", literal(mask));
}

/**
 * `dest` takes the bits of `nibbles` from bit `by` (0-3) up; there is one more of those than of
 * `dest`. Either the first or the last `dest.length` of them may be `dest` itself.
 */
function funnel(out: Emitter, dest: readonly Cell[], nibbles: readonly Source[], by: number): void {
  const [low, high] = [nibbles.slice(0, -1), nibbles.slice(1)];
  if (dest.length === 1 && (low[0] === ZERO || high[0] === ZERO)) {
    const fromLow = high[0] === ZERO;
    rotatedBits(out, fromLow ? low[0] : high[0], by, fromLow ? 15 >> by : ~(15 >> by));
    out.store(dest[0]);
  } else if (by === 1) {
    carryFrom(out, high.at(-1)!, "lowest");
    rotateRight(out, dest, low);
  } else if (by === 3) {
    carryFrom(out, low[0], "highest");
    rotateLeft(out, dest, high);
  } else if (dest.length === 1) {
    // Takes two bits from each side, then swaps the halves.
    out.load(low[0]);
    out.apply("xor", high[0]);
    out.apply("and", literal(0b1100));
    out.apply("xor", high[0]);
    out.emit("RRA");
    out.emit("RRA");
    out.store(dest[0]);
  } else if (dest.length === 2 && (low[0] === ZERO || high[1] === ZERO)) {
    for (const at of low[0] === ZERO ? [1, 0] : [0, 1])
      funnel(out, [dest[at]], [low[at], high[at]], 2);
  } else if (low[0] === ZERO) {
    funnel(out, dest, nibbles, 3);
    funnel(out, dest, [ZERO, ...dest], 3);
  } else {
    const top = high.at(-1)!;
    if (top !== ZERO) rotatedBits(out, top, 1, 1);
    const second = top === ZERO ? top : out.keep();
    funnel(out, dest, nibbles, 1);
    funnel(out, dest, [...dest, second], 1);
  }
}

/** For a count of 4 or more, `dest` must not be the word itself. */
export function shiftLeft(out: Emitter, dest: readonly Cell[], word: Word, count: number): void {
  const whole = Math.min(count >> 2, dest.length);
  const moved = dest.slice(whole);
  if (count % 4 === 0) copy(out, moved, word);
  else if (moved.length > 0)
    funnel(out, moved, [ZERO, ...extend(out, word, moved.length)], 4 - (count % 4));
  for (const cell of dest.slice(0, whole)) out.move(cell, ZERO);
}

/** Only the low `bits` of `dest` need be right. As for `shiftLeft`, beware of counts over 3. */
export function shiftRight(
  out: Emitter,
  dest: readonly Cell[],
  word: Word,
  count: number,
  bits: number = 4 * dest.length,
): void {
  const rest = word.nibbles.slice(count >> 2);
  const by = count % 4;
  const range = rangeOfBinary("shr", word.range, exactly(BigInt(count - by)));
  if (rest.length === 0) return copy(out, dest, { nibbles: [fillOf(out, word)], range });
  const high = { nibbles: rest, range };
  if (by === 0) return copy(out, dest, high);
  if (by === 1 && isSigned(word) && dest.length === rest.length) return halve(out, dest, high);
  const nibbles = extend(out, high, Math.min(dest.length + 1, nibblesForBits(bits + by)));
  funnel(out, dest, nibbles.length > dest.length ? nibbles : [...nibbles, ZERO], by);
}

function halve(out: Emitter, dest: readonly Cell[], word: Word): void {
  carryFrom(out, isSigned(word) ? word.nibbles.at(-1)! : ZERO, "highest");
  rotateRight(out, dest, word.nibbles);
}

/** In temporaries, of which only `limit` nibbles matter. */
export function shifted(
  out: Emitter,
  op: "shl" | "shr",
  word: Word,
  count: number,
  limit: number,
): Word {
  if (count === 0) return word;
  return compute(rangeOfBinary(op, word.range, exactly(BigInt(count))), limit, (dest) =>
    (op === "shl" ? shiftLeft : shiftRight)(out, dest, word, count),
  );
}

/** By a count that only the running program knows; a negative one counts as huge. */
export function shiftBy(
  out: Emitter,
  op: "shl" | "shr",
  word: Word,
  by: Word,
  limit: number,
): Word {
  const width = op === "shl" ? limit : word.nibbles.length;
  const mostUseful = BigInt(4 * width);
  const count = isSigned(by) ? unsignedWord(by.nibbles) : by;
  const most = count.range.max < 16n || count.range.max < mostUseful ? count.range.max : mostUseful;
  const left = scratchCopy(out, "count", count, nibblesFor({ min: 0n, max: most }));
  const ceiling = constantWord(most);
  when(out, "gt", count, ceiling, () => copy(out, left, ceiling));
  const value = scratchCopy(out, "shifted", word, width);

  const done = out.newBlock("shifted");
  const step = out.newBlock("shift");
  const head = out.loop("count", Number(most) + 1);
  out.emit("DECM", left[0]).why = `shifts one bit a round, at most ${most}`;
  if (bitLength(most) > 4) out.emit("DECM", left[1], CARRY);
  out.branch(CARRY, step, done);
  out.start(step);
  if (op === "shl") shiftLeft(out, value, unsignedWord(value), 1);
  else halve(out, value, { nibbles: value, range: word.range });
  out.jump(head);
  out.start(done);
  if (op === "shl") return unsignedWord(value);
  return wordOf(value, rangeOfBinary("shr", word.range, count.range));
}
