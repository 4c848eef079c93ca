// Arrays of booleans, four to a nibble. Each lies in an ordinary array of nibbles, its carrier.

import type { RamArray } from "../../ir/ir.ts";
import type { MachinePlace } from "../../machine/machine.ts";
import { type ArrayLayout, type ArrayUse, elementCells } from "./array-layout.ts";
import { FIRST_POINTER, loadElement, storeElement } from "./arrays.ts";
import { compareInto } from "./compare.ts";
import type { Emitter } from "./emitter.ts";
import { fillArray } from "./fill.ts";
import { CARRY, IS_ZERO, literal, NO_CARRY, type Source } from "./operands.ts";
import { shifted } from "./shift.ts";
import type { Variables } from "./variables.ts";
import type { Word } from "./words.ts";
import { assumeAtMost, constantOf, constantWord, newCells, nibblesFor } from "./words.ts";
import { unsignedWord } from "./words.ts";

const SHORTEST_PACKED = 8;
/** Packing makes an access five times slower, so a release build does without while RAM is ample. */
const AMPLE = { length: 48, arrayNibbles: 160 };

/** Replaces the arrays to pack by their carriers, and gives the carrier of each. */
export function chooseCarriers(
  uses: Map<RamArray, ArrayUse>,
  variables: Variables,
  release: boolean,
): Map<RamArray, RamArray> {
  const arrays = [...uses.keys()];
  const total = arrays.reduce(
    (sum, array) => sum + array.length * nibblesFor(variables.rangeOf(array)),
    0,
  );
  const carriers = new Map<RamArray, RamArray>();
  for (const array of arrays) {
    const { type, length, shared } = array;
    const use = uses.get(array)!;
    if (type.bits !== 1 || type.signed || shared || use.inAssembly || length < SHORTEST_PACKED)
      continue;
    if (release && use.indexed && length <= AMPLE.length && total <= AMPLE.arrayNibbles) continue;
    const nibbles = { bits: 4, signed: false };
    const carrier = { ...array, type: nibbles, range: undefined, length: Math.ceil(length / 4) };
    carriers.set(array, carrier);
    uses.delete(array);
    uses.set(carrier, use);
  }
  return carriers;
}

export function loadBit(out: Emitter, carrier: ArrayLayout, index: Word): Word {
  const nibbles = onBit(out, carrier, "test", [index], (body, at, mask) => {
    body.load(loadElement(body, carrier, at, 1, FIRST_POINTER).nibbles[0]);
    body.apply("and", mask);
    const [bit] = newCells("bit", 1);
    compareInto(body, bit, "ne", unsignedWord([body.keep()]), constantWord(0));
    return [bit];
  });
  return { nibbles, range: { min: 0n, max: 1n } };
}

export function storeBit(out: Emitter, carrier: ArrayLayout, index: Word, value: Word): void {
  onBit(out, carrier, "set", [index, value], (body, at, mask, bit) => {
    const [old] = loadElement(body, carrier, at, 1, FIRST_POINTER).nibbles;
    body.load(bit.nibbles[0]);
    body.emit("RRC");
    body.load(old);
    body.apply("or", mask);
    body.apply("xor", mask, CARRY);
    storeElement(body, carrier, at, unsignedWord([body.keep()]), FIRST_POINTER);
    return [];
  });
}

export function fillBits(out: Emitter, carrier: ArrayLayout, value: Word): void {
  out.load(value.nibbles[0]);
  out.apply("and", literal(1));
  out.apply("load", literal(15), IS_ZERO);
  fillArray(out, carrier, unsignedWord([out.keep()]));
}

function onBit(
  out: Emitter,
  carrier: ArrayLayout,
  action: string,
  [index, ...others]: Word[],
  access: (out: Emitter, at: Word, mask: Source, value: Word) => Source[],
): Source[] {
  const known = constantOf(index);
  if (known !== undefined)
    return access(out, constantWord(known >> 2n), literal(1 << Number(known & 3n)), others[0]);
  const { array } = carrier;
  return out.routines.call(out, {
    name: `${array.name}_${action}`,
    subject: array,
    why: `${array.name} keeps four booleans in each nibble`,
    inputs: [assumeAtMost(index, 4 * array.length - 1), ...others],
    body: (body, [at, value]) =>
      access(body, shifted(body, "shr", at, 2, at.nibbles.length), maskOf(body, at), value),
  });
}

/** 1 << (index & 3). */
function maskOf(out: Emitter, index: Word): Source {
  out.load(index.nibbles[0]);
  out.emit("RRC");
  out.apply("and", literal(1));
  out.load(literal(1));
  out.apply("load", literal(4), IS_ZERO);
  out.emit("RLA", undefined, NO_CARRY);
  return out.keep("mask");
}

export function placesOfBits({ length }: RamArray, carrier: ArrayLayout): MachinePlace[] {
  return Array.from({ length }, (_, index) => ({
    nibbles: [elementCells(carrier, index >> 2)[0].nibble],
    shift: index & 3,
    bits: 1,
    signed: false,
  }));
}
