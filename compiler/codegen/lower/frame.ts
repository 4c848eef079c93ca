// The state of one function's lowering, and the reading and writing of its variables.

import type { IntType, IrFunction, Operand, ProbePart, Variable } from "../../ir/ir.ts";
import { fits, type Range } from "../../ir/ranges.ts";
import type { MachinePlace, MachineProbe } from "../../machine/machine.ts";
import type { Division } from "./divide-unsigned.ts";
import { divide } from "./divide.ts";
import type { Emitter } from "./emitter.ts";
import type { Cell, Source } from "./operands.ts";
import { PointerChoice } from "./pointer-choice.ts";
import type { Context, Side } from "./program.ts";
import { writeBit } from "./variables.ts";
import type { Word } from "./words.ts";
import { copy, extend, fillOf, newCells, nibblesFor, nibblesForBits } from "./words.ts";
import { scratchCopy, unsignedWord, wrapTop } from "./words.ts";

export class Frame {
  readonly pointers: PointerChoice;
  /** The last division, for as long as its operands keep their values. */
  private last: { a: Operand; b: Operand; division: Division } | undefined;

  constructor(
    readonly out: Emitter,
    readonly fn: IrFunction,
    readonly context: Context,
    readonly side: Side,
  ) {
    this.pointers = new PointerChoice(fn, context.arrays);
  }

  read(operand: Operand): Word {
    return this.context.variables.read(this.out, operand, this.fn);
  }

  /** How many nibbles of a value the variable keeps. */
  widthOf(variable: Variable): number {
    return nibblesFor(this.context.variables.rangeOf(variable));
  }

  write(dest: Variable, value: Word): void {
    const packed = this.context.variables.packedBit(dest);
    if (!packed) return this.assign(dest, value.range, (cells) => copy(this.out, cells, value));
    this.noteWrite(dest);
    writeBit(this.out, packed, value);
  }

  /** Has `fill` compute the low nibbles of a value of this range, and wraps that into `dest`. */
  assign(dest: Variable, range: Range, fill: (cells: readonly Cell[]) => void): void {
    const { out, fn } = this;
    const { variables } = this.context;
    const packed = variables.packedBit(dest);
    const isDirect = !packed && !variables.isRacy(dest, fn);
    const cells = isDirect ? variables.cellsOf(dest) : newCells("temp", 1);
    const low = cells.slice(0, nibblesFor(range));
    fill(low);
    this.noteWrite(dest);
    if (packed) return writeBit(out, packed, unsignedWord(cells));
    if (low.length < cells.length) {
      const above = fillOf(out, { nibbles: low, range });
      for (const cell of cells.slice(low.length)) out.move(cell, above);
    }
    if (cells.length === nibblesForBits(dest.type.bits) && !fits(range, dest.type))
      wrapTop(out, cells.at(-1)!, dest.type);
    if (!isDirect) out.move(variables.cellsOf(dest)[0], cells[0]);
  }

  /** The low `count` nibbles of the value as it would be stored in `type`. */
  wrapped(value: Word, type: IntType, count: number): Source[] {
    if (type.bits >= 4 * count || fits(value.range, type)) return extend(this.out, value, count);
    const cells = scratchCopy(this.out, "temp", value, count);
    wrapTop(this.out, cells[count - 1], type);
    return cells;
  }

  /** One division serves a quotient and a remainder of the same operands. */
  divide(a: Operand, b: Operand, words: readonly Word[]): Division {
    if (this.last && isSame(this.last.a, a) && isSame(this.last.b, b)) return this.last.division;
    const division = divide(this.out, words[0], words[1]);
    const mayChange = [a, b].some((operand) => operand.kind === "variable" && operand.shared);
    this.last = mayChange ? undefined : { a, b, division };
    return division;
  }

  forgetDivision(): void {
    this.last = undefined;
  }

  private noteWrite(variable: Variable): void {
    if (this.last?.a === variable || this.last?.b === variable) this.forgetDivision();
  }

  probe(parts: readonly ProbePart[]): MachineProbe {
    return {
      parts: parts.map((part) =>
        typeof part === "string" ? part : { place: this.placeOf(part.value), format: part.format },
      ),
    };
  }

  private placeOf(operand: Operand): MachinePlace {
    if (operand.kind === "constant") return { constant: operand.value };
    if (operand.kind === "variable") return this.context.variables.placeOf(operand);
    const word = this.read(operand);
    const cells = scratchCopy(this.out, "address", word, word.nibbles.length);
    return { nibbles: cells.map((cell) => cell.nibble), bits: 4 * cells.length, signed: false };
  }
}

function isSame(a: Operand, b: Operand): boolean {
  return a === b || (a.kind === "constant" && b.kind === "constant" && a.value === b.value);
}
