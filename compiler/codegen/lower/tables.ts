// Constant arrays in ROM, read through a data pointer.

import { type Part, PROGRAM_START, WORD_BITS } from "../../../chip/parts.ts";
import type { Table } from "../../ir/ir.ts";
import { type Range, rangeOfOperand, union } from "../../ir/ranges.ts";
import type { RomTable } from "../../machine/machine.ts";
import { add, bitwise } from "./arithmetic.ts";
import type { Emitter } from "./emitter.ts";
import { multiply } from "./multiply.ts";
import { type Cell, literal, ROD, RPT } from "./operands.ts";
import type { Word } from "./words.ts";
import { assumeAtMost, constantWord, nibblesFor, nibblesForBits } from "./words.ts";
import { powerOfTwoFrom, romAddressWord, unsignedWord, wordOf } from "./words.ts";

/** Tables get known, aligned addresses below this one, where RPT3-RPT5 are zero. */
const FIXED_TABLES_END = 0x1000;
const LEAST_ALIGNMENT = 16;

export interface TableLayout {
  readonly rom: RomTable;
  readonly range: Range;
  readonly length: number;
  /** The words of an element: a byte in each, and up to 10 bits in the last. */
  readonly stride: number;
}

export function layOutTables(tables: Iterable<Table>): Map<Table, TableLayout> {
  const layouts = new Map([...tables].map((table) => [table, layOut(table)]));
  const roms = [...layouts.values()].map(({ rom }) => rom);
  let next = PROGRAM_START;
  // Largest first, so that aligning leaves few gaps.
  for (const rom of roms.toSorted((a, b) => b.words.length - a.words.length)) {
    const alignment = powerOfTwoFrom(Math.max(rom.words.length, LEAST_ALIGNMENT));
    const start = Math.ceil(next / alignment) * alignment;
    if (alignment > PROGRAM_START || start + rom.words.length > FIXED_TABLES_END) continue;
    rom.fixedAt = start;
    next = start + rom.words.length;
  }
  return layouts;
}

function layOut({ name, values, declaration }: Table): TableLayout {
  const range = values.map(rangeOfOperand).reduce(union, rangeOfOperand(values[0] ?? NOTHING));
  const width = nibblesFor(range);
  const endsInTwoBits =
    width % 2 === 1 && range.min >= 0n && range.max >> BigInt(4 * width - 2) === 0n;
  const stride = Math.max(1, endsInTwoBits ? width >> 1 : (width + 1) >> 1);
  const words = values.flatMap((value) =>
    Array.from({ length: stride }, (_, at) => {
      const shift = 8 * at;
      const bits = Math.min(at === stride - 1 ? WORD_BITS : 8, 4 * width - shift);
      if (value.kind === "address")
        return { target: value.block, offset: value.offset, shift, bits };
      return Number(BigInt.asUintN(bits, value.value >> BigInt(shift)));
    }),
  );
  const rom = { name, words, alignment: 1, span: declaration?.span };
  return { rom, range, length: values.length, stride };
}

const NOTHING = { kind: "constant", value: 0n } as const;

/** The nibbles of RPT that this part has. */
export function addressCells(part: Part): Cell[] {
  return RPT.slice(0, nibblesForBits(part.addressBits));
}

/** Loads data pointer `pointer` from RPT. */
export function loadPointer(out: Emitter, pointer: number): void {
  selectPointer(out, pointer);
  out.emit("LDPR");
}

export function selectPointer(out: Emitter, pointer: number): void {
  out.load(literal(pointer));
  out.emit("CHNO");
}

/** Sets RPT to the address of an element. */
export function addressElement(out: Emitter, layout: TableLayout, index: Word, part: Part): void {
  const { rom, length, stride } = layout;
  const cells = addressCells(part);
  const element = assumeAtMost(index, Math.max(0, length - 1));
  const offset =
    stride === 1 ? element : multiply(out, element, constantWord(stride), cells.length);
  out.explain(`points RPT into the table ${rom.name}`, () => {
    if (rom.fixedAt === undefined) add(out, cells, offset, romAddressWord(rom, 0));
    else bitwise(out, "or", cells, offset, constantWord(rom.fixedAt));
  });
}

/** Reads the element at the selected data pointer, and moves the pointer past it. */
export function readElement(out: Emitter, { range, stride, rom }: TableLayout): Word {
  const nibbles = Array.from({ length: stride }, (_, at) =>
    readWord(out, at === stride - 1 ? 3 : 2, rom),
  ).flat();
  return wordOf(nibbles, range);
}

export function readWholeWord(out: Emitter): Word {
  return assumeAtMost(unsignedWord(readWord(out, 3)), 2 ** WORD_BITS - 1);
}

function readWord(out: Emitter, count: number, rom?: RomTable): Cell[] {
  const read = out.emit("RDNI");
  read.why = "reads a ROM word into A, ROD1 and ROD2";
  read.table = rom;
  const low = out.keep("word");
  const rest = ROD.slice(0, count - 1).map((cell) => {
    out.load(cell);
    // The manual does not say what the spare bits of ROD2 read as.
    if (cell === ROD[1]) out.apply("and", literal(3));
    return out.keep("word");
  });
  return [low, ...rest];
}
