// Where each variable lies: a cell for each nibble, or one bit of a cell of booleans.

import type { IrFunction, Operand, RamArray, Variable } from "../../ir/ir.ts";
import { type Range, rangeOfType } from "../../ir/ranges.ts";
import type { MachinePlace, RamObject } from "../../machine/machine.ts";
import type { Usage } from "../../ir/usage.ts";
import type { Emitter } from "./emitter.ts";
import { cellsOf, literal, newCell, NO_CARRY, type RamCell } from "./operands.ts";
import { shifted } from "./shift.ts";
import type { Word } from "./words.ts";
import { constantOf, constantWord, nibblesFor, romAddressWord, wordOf } from "./words.ts";

/** Packing costs a word at each access, so a function's own booleans are packed only in a crowd. */
const MANY_BOOLEANS = 8;

export interface PackedBit {
  readonly cell: RamCell;
  readonly bit: number;
}

export class Variables {
  readonly packedCells: RamCell[] = [];
  private readonly cells = new Map<Variable, RamCell[]>();
  private readonly bits = new Map<Variable, PackedBit>();

  constructor(
    private readonly usage: Usage,
    private readonly release: boolean,
  ) {
    for (const group of this.booleansToPack()) {
      if (group.length < 2) continue;
      group.forEach((variable, at) => {
        if (at % 4 === 0) this.packedCells.push(newCell("flags"));
        const cell = this.packedCells.at(-1)!;
        cell.nibble.object.source ??= variable;
        cell.nibble.object.watched ||= this.isWatched(variable);
        this.bits.set(variable, { cell, bit: at % 4 });
      });
    }
  }

  /** The main program's and the interrupt routine's, apart: a packed write is not atomic. */
  private booleansToPack(): Variable[][] {
    const sides = [new Set<Variable>(), new Set<Variable>()];
    const crowds = [new Set<Variable>(), new Set<Variable>()];
    for (const [fn, { mentions }] of this.usage.functions) {
      const side = Number(this.usage.interruptSide.has(fn));
      for (const variable of mentions.keys()) {
        const { type, shared, declaration } = variable;
        if (type.bits !== 1 || type.signed || shared || this.usage.isOpaque(variable)) continue;
        if (!this.usage.isLocal(variable)) sides[side].add(variable);
        else if (declaration && (fn.kind === "reset" || mentions.size > MANY_BOOLEANS))
          crowds[side].add(variable);
      }
    }
    return sides.map((own, side) => [
      ...[...own].filter((variable) => !sides[1 - side].has(variable)),
      ...(crowds[side].size >= MANY_BOOLEANS ? crowds[side] : []),
    ]);
  }

  isWatched({ declaration }: Variable | RamArray): boolean {
    return !this.release && declaration !== undefined && !declaration.span.file.isLibrary;
  }

  rangeOf(storage: Variable | RamArray): Range {
    return (!this.usage.isOpaque(storage) && storage.range) || rangeOfType(storage.type);
  }

  /** What every object of this variable or array has in common. */
  objectFor(storage: Variable | RamArray, name: string, size: number): RamObject {
    const { shared, uninitialised, fixedAt } = storage;
    const watched = this.isWatched(storage);
    return { name, size, shared, uninitialised, fixedAt, watched, source: storage };
  }

  packedBit(variable: Variable): PackedBit | undefined {
    return this.bits.get(variable);
  }

  /** Of a variable that is not packed. */
  cellsOf(variable: Variable): RamCell[] {
    let cells = this.cells.get(variable);
    if (!cells) {
      const { name } = variable;
      const count = nibblesFor(this.rangeOf(variable));
      cells =
        count === 1 || this.usage.isOpaque(variable)
          ? cellsOf(this.objectFor(variable, name, count))
          : Array.from({ length: count }, (_, at) =>
              cellsOf(this.objectFor(variable, `${name}_${at}`, 1)),
            ).flat();
      this.cells.set(variable, cells);
    }
    return cells;
  }

  /** One nibble that the interrupt routine may touch at any time: read it once, write it once. */
  isRacy(variable: Variable, fn: IrFunction): boolean {
    return this.usage.isVolatile(variable, fn) && this.cellsOf(variable).length === 1;
  }

  read(out: Emitter, operand: Operand, fn: IrFunction): Word {
    if (operand.kind === "constant") return constantWord(operand.value);
    if (operand.kind === "address") return romAddressWord(operand.block, operand.offset);
    const packed = this.bits.get(operand);
    if (packed) return shifted(out, "shr", readInPlace(out, packed), packed.bit, 1);
    const cells = this.cellsOf(operand);
    if (!this.isRacy(operand, fn)) return wordOf(cells, this.rangeOf(operand));
    out.load(cells[0]);
    return wordOf([out.keep()], this.rangeOf(operand));
  }

  placeOf(variable: Variable): MachinePlace {
    const packed = this.bits.get(variable);
    if (packed) return { nibbles: [packed.cell.nibble], shift: packed.bit, bits: 1, signed: false };
    const nibbles = this.cellsOf(variable).map((cell) => cell.nibble);
    const bits = Math.min(4 * nibbles.length, variable.type.bits);
    return { nibbles, bits, signed: this.rangeOf(variable).min < 0n };
  }

  /** Those that have been given a place. */
  all(): Variable[] {
    return [...this.bits.keys(), ...this.cells.keys()];
  }
}

/** The bit where it stands: zero or not. */
export function readInPlace(out: Emitter, { cell, bit }: PackedBit): Word {
  out.load(cell);
  out.apply("and", literal(1 << bit));
  return { nibbles: [out.keep()], range: { min: 0n, max: 1n << BigInt(bit) } };
}

/** Stores the lowest bit of `value`. */
export function writeBit(out: Emitter, { cell, bit }: PackedBit, value: Word): void {
  const known = constantOf(value);
  if (known === undefined) {
    out.load(value.nibbles[0]);
    out.emit("RRC");
  }
  out.load(cell);
  if (known === undefined || (known & 1n) === 0n) out.apply("and", literal(~(1 << bit)));
  if (known === undefined) out.apply("or", literal(1 << bit), NO_CARRY);
  else if ((known & 1n) === 1n) out.apply("or", literal(1 << bit));
  out.store(cell);
}

export function toggleBit(out: Emitter, { cell, bit }: PackedBit): void {
  out.load(cell);
  out.apply("xor", literal(1 << bit));
  out.store(cell);
}
