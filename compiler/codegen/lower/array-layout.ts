// How arrays lie in RAM: one plane for each nibble of an element, so that indexing needs no product.

import { PAGE_NIBBLES, PAGE_SPAN, RAM_NIBBLES, RAM_PAGES, RAM_START } from "../../../chip/parts.ts";
import type { RamArray } from "../../ir/ir.ts";
import type { Range } from "../../ir/ranges.ts";
import type { MachinePlace } from "../../machine/machine.ts";
import { cellsOf, type RamCell } from "./operands.ts";
import type { Variables } from "./variables.ts";
import { nibblesFor, powerOfTwoFrom } from "./words.ts";

export const ROW = 16;
/** The rows of a page that lie wholly in RAM. */
const ROW_STARTS = [0x10, 0x20, 0x30];
/** Rows left over for what the linker must also keep together. */
const SPARE_ROWS = 1;
/** With more rows than this, small arrays are kept compact, or they would spread over the pages. */
const FEW_ROWS = 4;
/** Unaligned planes are cut into the longest of these with which the pages can be filled. */
const CHUNK_LIMITS = [PAGE_NIBBLES, PAGE_NIBBLES / 2, PAGE_NIBBLES / 4];

/** As many elements as fit a page. */
export interface Chunk {
  readonly from: number;
  readonly length: number;
  /** For each nibble of an element, its cell in each element. */
  readonly planes: RamCell[][];
}

export interface ArrayLayout {
  readonly array: RamArray;
  readonly range: Range;
  /**
   * "rows": every plane starts a row, so the low nibble of an index is that of its address.
   * "compact": whole elements side by side within one row, at a multiple of a power of two.
   */
  readonly alignment: "rows" | "compact" | "none";
  /** From one element to the next: 1, unless whole elements lie side by side. */
  readonly stride: number;
  readonly chunks: Chunk[];
}

export interface ArrayUse {
  /** At run time. */
  indexed: boolean;
  inAssembly: boolean;
}

export function layOutArrays(
  uses: ReadonlyMap<RamArray, ArrayUse>,
  variables: Variables,
): Map<RamArray, ArrayLayout> {
  const widthOf = (array: RamArray): number => nibblesFor(variables.rangeOf(array));
  const indexed = [...uses.keys()].filter((array) => {
    const use = uses.get(array)!;
    return use.indexed && !use.inAssembly;
  });
  const rows = indexed.reduce(
    (sum, array) => sum + widthOf(array) * Math.ceil(array.length / ROW),
    0,
  );
  const isCompact = (array: RamArray): boolean =>
    rows > FEW_ROWS && array.length <= ROW / 2 && array.length * widthOf(array) <= ROW;
  const inRows = chooseAligned(indexed, widthOf, isCompact);
  const limit =
    CHUNK_LIMITS.find((most) => fitsPages(indexed, inRows, widthOf, most)) ?? PAGE_NIBBLES;
  const layoutOf = (array: RamArray, use: ArrayUse): Omit<ArrayLayout, "array" | "range"> => {
    const width = widthOf(array);
    if (use.inAssembly)
      return { alignment: "none", stride: width, chunks: [interleaved(array, width, variables)] };
    if (!use.indexed)
      return { alignment: "none", stride: 1, chunks: [scattered(array, width, variables)] };
    if (isCompact(array))
      return { alignment: "compact", stride: width, chunks: [compact(array, width, variables)] };
    const chunks = inPlanes(array, width, inRows.has(array), limit, variables);
    return { alignment: inRows.has(array) ? "rows" : "none", stride: 1, chunks };
  };
  return new Map(
    [...uses].map(([array, use]) => [
      array,
      { array, range: variables.rangeOf(array), ...layoutOf(array, use) },
    ]),
  );
}

function chunkLengths(length: number, aligned: boolean, limit: number): number[] {
  // No cutting would make this fit; left whole, it is soon reported by the linker.
  if (length > RAM_NIBBLES) return [length];
  const most = aligned ? ROW * ROW_STARTS.length : limit;
  return Array.from({ length: Math.ceil(length / most) }, (_, at) =>
    Math.min(most, length - at * most),
  );
}

/** All of them if they fit so; otherwise those that waste most of their rows give way first. */
function chooseAligned(
  arrays: RamArray[],
  widthOf: (array: RamArray) => number,
  isCompact: (array: RamArray) => boolean,
): Set<RamArray> {
  // One that fits a page only without rows is better whole.
  const isSplitByRows = ({ length }: RamArray): boolean =>
    length > ROW * ROW_STARTS.length && length <= PAGE_NIBBLES;
  const aligned = new Set(arrays.filter((array) => !isCompact(array) && !isSplitByRows(array)));
  const filled = ({ length }: RamArray): number => length / (ROW * Math.ceil(length / ROW));
  for (const array of arrays.toSorted((a, b) => filled(a) - filled(b))) {
    if (fitsPages(arrays, aligned, widthOf, PAGE_NIBBLES)) break;
    aligned.delete(array);
  }
  return aligned;
}

/** First fit, largest first, as if no two arrays could share their RAM. */
function fitsPages(
  arrays: RamArray[],
  aligned: ReadonlySet<RamArray>,
  widthOf: (array: RamArray) => number,
  limit: number,
): boolean {
  const pieces = [{ rows: SPARE_ROWS, size: 0 }];
  for (const array of arrays) {
    if (pieces.length > RAM_PAGES * PAGE_NIBBLES) return false;
    for (const length of chunkLengths(array.length, aligned.has(array), limit)) {
      const rows = aligned.has(array) ? Math.ceil(length / ROW) : 0;
      const piece = { rows, size: rows > 0 ? rows * ROW : length };
      pieces.push(...Array.from({ length: widthOf(array) }, () => piece));
    }
  }
  const pages = Array.from({ length: RAM_PAGES }, () => ({
    rows: ROW_STARTS.length,
    size: PAGE_NIBBLES,
  }));
  return pieces
    .toSorted((a, b) => b.size - a.size)
    .every(({ rows, size }) => {
      const page = pages.find((room) => room.rows >= rows && room.size >= size);
      if (!page) return false;
      page.rows -= rows;
      page.size -= size;
      return true;
    });
}

function planeName({ name }: RamArray, plane: number, width: number): string {
  return width === 1 ? name : `${name}_${plane}`;
}

function inPlanes(
  array: RamArray,
  width: number,
  aligned: boolean,
  limit: number,
  variables: Variables,
): Chunk[] {
  const lengths = chunkLengths(array.length, aligned, limit);
  return lengths.map((length, at) => {
    const from = at * lengths[0];
    const planes = Array.from({ length: width }, (_, plane) => {
      const name = planeName(array, plane, width) + (at > 0 ? `_from${from}` : "");
      const object = variables.objectFor(array, name, length);
      if (aligned) object.starts = ROW_STARTS.slice(0, 4 - Math.ceil(length / ROW));
      return cellsOf(object);
    });
    return { from, length, planes };
  });
}

/** Nothing indexes it, so each nibble may go anywhere. */
function scattered(array: RamArray, width: number, variables: Variables): Chunk {
  const { length } = array;
  const planes = Array.from({ length: width }, (_, plane) =>
    Array.from({ length }, (_element, index) =>
      cellsOf(variables.objectFor(array, `${planeName(array, plane, width)}_at${index}`, 1)),
    ).flat(),
  );
  return { from: 0, length, planes };
}

function interleaved(array: RamArray, width: number, variables: Variables): Chunk {
  const cells = cellsOf(variables.objectFor(array, array.name, array.length * width));
  const planes = Array.from({ length: width }, (_, plane) =>
    cells.filter((_cell, at) => at % width === plane),
  );
  return { from: 0, length: array.length, planes };
}

function compact(array: RamArray, width: number, variables: Variables): Chunk {
  const chunk = interleaved(array, width, variables);
  const { object } = chunk.planes[0][0].nibble;
  const step = powerOfTwoFrom(object.size);
  const multiples = Array.from({ length: PAGE_SPAN / step }, (_, at) => at * step);
  object.starts = multiples.filter((start) => start >= RAM_START);
  return chunk;
}

/** An index out of range, which has no meaning, gives the nearest element. */
export function elementCells({ chunks, array }: ArrayLayout, wanted: number): RamCell[] {
  const index = Math.max(0, Math.min(wanted, array.length - 1));
  const { from, planes } = chunks[Math.floor(index / chunks[0].length)];
  return planes.map((plane) => plane[index - from]);
}

export function placesOf(layout: ArrayLayout): MachinePlace[] {
  return Array.from({ length: layout.array.length }, (_, index) => {
    const nibbles = elementCells(layout, index).map((cell) => cell.nibble);
    const bits = Math.min(4 * nibbles.length, layout.array.type.bits);
    return { nibbles, bits, signed: layout.range.min < 0n };
  });
}
