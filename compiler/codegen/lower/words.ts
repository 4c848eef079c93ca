// Values of any width, as lists of nibbles.

import type { IntType } from "../../ir/ir.ts";
import { bitLength, exactly, type Range, rangeOfType } from "../../ir/ranges.ts";
import type { RomTarget } from "../../machine/machine.ts";
import type { Emitter } from "./emitter.ts";
import type { Cell, RamCell, Source } from "./operands.ts";
import { below, IS_ZERO, literal, literalValue, newCell, ZERO } from "./operands.ts";

/** Lowest nibble first; two's complement if the range has negative values. */
export interface Word {
  readonly nibbles: readonly Source[];
  readonly range: Range;
}

export const nibblesForBits = (bits: number): number => (bits + 3) >> 2;

export const powerOfTwoFrom = (least: number): number => 2 ** (32 - Math.clz32(least - 1));

export function nibblesFor({ min, max }: Range): number {
  return nibblesForBits(Math.max(bitLength(min), bitLength(max)) + Number(min < 0n)) || 1;
}

export const isSigned = (word: Word): boolean => word.range.min < 0n;

export function constantOf({ range }: Word): bigint | undefined {
  return range.min === range.max ? range.min : undefined;
}

export function literalsOf(value: bigint, count: number): Source[] {
  return Array.from({ length: count }, (_, at) => literal(Number((value >> BigInt(4 * at)) & 15n)));
}

export function constantWord(value: bigint | number): Word {
  const range = exactly(BigInt(value));
  return { nibbles: literalsOf(range.min, nibblesFor(range)), range };
}

/** Drops the nibbles that the range does not need. */
export function wordOf(nibbles: readonly Source[], range: Range): Word {
  if (range.min === range.max) return constantWord(range.min);
  return { nibbles: nibbles.slice(0, nibblesFor(range)), range };
}

export function unsignedWord(nibbles: readonly Source[]): Word {
  return { nibbles, range: rangeOfType({ bits: 4 * nibbles.length, signed: false }) };
}

export function romAddressWord(target: RomTarget, offset: number): Word {
  return unsignedWord(
    [0, 1, 2, 3, 4, 5].map((part) => ({ kind: "romAddress", target, offset, part })),
  );
}

/** A word that agrees with this one in its low `count` nibbles, and has no more than those. */
export function truncate(word: Word, count: number): Word {
  if (word.nibbles.length <= count) return word;
  const value = constantOf(word);
  if (value !== undefined) return constantWord(BigInt.asUintN(4 * count, value));
  return unsignedWord(word.nibbles.slice(0, count));
}

/** For a word that is taken to lie from 0 to `max`, as an index does. */
export function assumeAtMost(word: Word, max: number): Word {
  const limit = BigInt(max);
  const { range } = word;
  if (range.min >= 0n && range.max <= limit) return word;
  return wordOf(word.nibbles, { min: 0n, max: range.max < limit ? range.max : limit });
}

export function newCells(name: string, count: number): RamCell[] {
  return Array.from({ length: count }, (_, at) => newCell(count === 1 ? name : `${name}_${at}`));
}

/** The nibble that repeats for ever above the word. It may change A and Z, but not C. */
export function fillOf(out: Emitter, word: Word): Source {
  if (!isSigned(word)) return ZERO;
  if (word.range.max < 0n) return literal(15);
  out.load(word.nibbles.at(-1)!);
  out.apply("and", literal(8));
  out.apply("load", literal(15), IS_ZERO).why = "extends the sign";
  return out.keep("sign");
}

/** Exactly `count` nibbles, cut or extended. */
export function extend(out: Emitter, word: Word, count: number): Source[] {
  const nibbles = word.nibbles.slice(0, count);
  if (nibbles.length === count) return nibbles;
  return nibbles.concat(Array<Source>(count - nibbles.length).fill(fillOf(out, word)));
}

export function copy(out: Emitter, dest: readonly Cell[], word: Word): void {
  const shared = Math.min(dest.length, word.nibbles.length);
  const overlaps = dest.some((cell, at) => word.nibbles.includes(cell, at + 1));
  const from = overlaps ? scratchCopy(out, "temp", word, shared) : word.nibbles;
  for (let at = 0; at < shared; at++) out.move(dest[at], from[at]);
  if (shared === dest.length) return;
  const fill = fillOf(out, { nibbles: dest.slice(0, shared), range: word.range });
  for (const cell of dest.slice(shared)) out.move(cell, fill);
}

/** Copies the word to `count` temporaries, which the caller may change. */
export function scratchCopy(out: Emitter, name: string, word: Word, count: number): RamCell[] {
  const cells = newCells(name, count);
  copy(out, cells, word);
  return cells;
}

/** Has `fill` compute a value of this range in temporaries, of which only `limit` matter. */
export function compute(range: Range, limit: number, fill: (dest: Cell[]) => void): Word {
  const needed = nibblesFor(range);
  const cells = newCells("temp", Math.min(needed, limit));
  fill(cells);
  return needed <= limit ? wordOf(cells, range) : unsignedWord(cells);
}

/** Makes the spare bits of a value's top nibble zeros, or copies of its sign. */
export function wrapTop(out: Emitter, top: Cell, { bits, signed }: IntType): void {
  const used = bits % 4;
  if (used === 0) return;
  const mask = (1 << used) - 1;
  out.load(top);
  out.apply("and", literal(mask));
  if (signed) out.apply("or", literal(~mask), below(1 << (used - 1)));
  out.store(top);
}

export const isZero = (source: Source): boolean => literalValue(source) === 0;
