// Reading and writing arrays in RAM, through XMD0 and XMD1.

import { SFR } from "../../../chip/registers.ts";
import type { MachineOperand } from "../../machine/machine.ts";
import { add, bitwise, combined } from "./arithmetic.ts";
import { type ArrayLayout, type Chunk, elementCells, ROW } from "./array-layout.ts";
import { branchOn } from "./compare.ts";
import type { Emitter } from "./emitter.ts";
import { multiply } from "./multiply.ts";
import type { Cell, RamCell, Source } from "./operands.ts";
import { addressNibbles, literal, RPT, ZERO } from "./operands.ts";
import type { Word } from "./words.ts";
import { assumeAtMost, constantOf, constantWord, extend, newCells } from "./words.ts";
import { unsignedWord, wordOf } from "./words.ts";

/** A window on RAM, and the two nibbles of RPT that aim it. */
export interface Pointer {
  readonly register: MachineOperand;
  readonly cells: readonly Cell[];
}

export const POINTERS: readonly Pointer[] = [
  { register: { kind: "register", address: SFR.XMD0 }, cells: RPT.slice(0, 2) },
  { register: { kind: "register", address: SFR.XMD1 }, cells: RPT.slice(2, 4) },
];

/** One for each plane, or one for all. */
export type Pointers = readonly Pointer[];
export const FIRST_POINTER: Pointers = POINTERS.slice(0, 1);

/** Gives the element's low `limit` nibbles. */
export function loadElement(
  out: Emitter,
  layout: ArrayLayout,
  index: Word,
  limit: number,
  pointers: Pointers,
): Word {
  const known = constantOf(index);
  if (known !== undefined) return wordOf(elementCells(layout, Number(known)), layout.range);
  const width = layout.chunks[0].planes.length;
  const count = Math.min(limit, width);
  const cells = onElement(out, layout, `read${count}`, [index], (body, [at]) => {
    const value = newCells("element", count);
    forEachPlane(body, layout, at, count, pointers, (plane, pointer, cell) => {
      body.emit("MVTA", pointer.register).through = cell.nibble.object;
      body.store(value[plane]);
    });
    return value;
  });
  return count === width ? wordOf(cells, layout.range) : unsignedWord(cells);
}

export function storeElement(
  out: Emitter,
  layout: ArrayLayout,
  index: Word,
  value: Word,
  pointers: Pointers,
): void {
  const known = constantOf(index);
  const width = layout.chunks[0].planes.length;
  const nibbles = extend(out, value, width);
  if (known !== undefined) {
    elementCells(layout, Number(known)).forEach((cell, at) => out.move(cell, nibbles[at]));
    return;
  }
  onElement(out, layout, "write", [index, unsignedWord(nibbles)], (body, [at, stored]) => {
    forEachPlane(body, layout, at, width, pointers, (plane, pointer, cell) => {
      body.load(stored.nibbles[plane]);
      body.emit("MVAT", pointer.register).through = cell.nibble.object;
    });
    return [];
  });
}

/** An array that spans pages takes so much code to reach that its accesses share it. */
function onElement(
  out: Emitter,
  layout: ArrayLayout,
  action: string,
  [index, ...others]: Word[],
  body: (out: Emitter, inputs: Word[]) => Source[],
): Source[] {
  const { array } = layout;
  const inputs = [assumeAtMost(index, array.length - 1), ...others];
  if (layout.chunks.length === 1) return body(out, inputs);
  const why = `${array.name} lies on several pages, so this finds the page first`;
  return out.routines.call(out, {
    name: `${array.name}_${action}`,
    subject: array,
    why,
    inputs,
    body,
  });
}

function forEachPlane(
  out: Emitter,
  layout: ArrayLayout,
  index: Word,
  count: number,
  pointers: Pointers,
  access: (plane: number, pointer: Pointer, first: RamCell) => void,
): void {
  const done = out.newBlock("reached");
  for (const chunk of layout.chunks) {
    const end = chunk.from + chunk.length;
    const further = end < layout.array.length ? out.newBlock("further") : undefined;
    if (further) {
      const here = out.newBlock("page");
      branchOn(out, "lt", index, constantWord(end), here, further);
      out.start(here);
    }
    const offset = offsetIn(out, layout, chunk, index);
    chunk.planes.slice(0, count).forEach(([first], plane) => {
      const pointer = pointers[plane] ?? pointers[0];
      out.explain(`points RPT at an element of ${layout.array.name}`, () => {
        if (layout.alignment === "compact" && plane > 0) out.emit("INCM", pointer.cells[0]);
        else aim(out, pointer, first, offset, layout);
      });
      access(plane, pointer, first);
    });
    out.jump(done);
    if (further) out.start(further);
  }
  out.start(done);
}

function offsetIn(out: Emitter, { stride }: ArrayLayout, chunk: Chunk, index: Word): Word {
  const from = constantWord(chunk.from);
  const within = chunk.from === 0 ? index : combined(out, "sub", index, from, 2);
  const element = assumeAtMost(within, chunk.length - 1);
  return stride === 1 ? element : multiply(out, element, constantWord(stride), 2);
}

export function aim(
  out: Emitter,
  pointer: Pointer,
  first: RamCell,
  offset: Word,
  { alignment }: ArrayLayout,
): void {
  const [low, symbolicRow] = addressNibbles(first.nibble);
  const { starts } = first.nibble.object;
  const row = starts?.length === 1 ? literal(starts[0] / ROW) : symbolicRow;
  const start = [alignment === "rows" ? ZERO : low, row];
  if (alignment === "none" || offset.nibbles.length > 1)
    return add(out, pointer.cells, offset, unsignedWord(start));
  out.move(pointer.cells[1], row);
  bitwise(out, "or", pointer.cells.slice(0, 1), offset, unsignedWord(start));
}
