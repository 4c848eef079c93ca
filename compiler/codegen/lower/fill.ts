// Filling an array with one value.

import type { MachineFunction, RamObject } from "../../machine/machine.ts";
import { type ArrayLayout, ROW } from "./array-layout.ts";
import { aim, POINTERS } from "./arrays.ts";
import type { Emitter } from "./emitter.ts";
import { CARRY, literal, NO_CARRY, type RamCell, type Source } from "./operands.ts";
import { constantWord, extend, type Word } from "./words.ts";

/** With more cells than this, a loop is shorter than a store for each. */
const MOST_STORES = { onePlane: 9, twoPlanes: 14 };

const objectOf = (plane: readonly RamCell[]): RamObject => plane[0].nibble.object;

export function fillArray(out: Emitter, layout: ArrayLayout, value: Word): void {
  const nibbles = extend(out, value, layout.chunks[0].planes.length);
  const objects = new Set(layout.chunks.flatMap(({ planes }) => planes.map(objectOf)));
  const renews = [...objects].filter((object) => object.size > 1);
  if (renews.length > 0) out.emit("NOP").renews = renews;
  for (const { planes, length } of layout.chunks)
    for (let at = 0; at < planes.length;) {
      const isPair =
        layout.alignment === "rows" &&
        nibbles[at + 1] === nibbles[at] &&
        2 * length > MOST_STORES.twoPlanes;
      const together = planes.slice(at, at + (isPair ? 2 : 1));
      const isWhole = objectOf(planes[at]).size === length;
      if (isPair || (isWhole && length > MOST_STORES.onePlane)) {
        fillByLoop(out, together, nibbles[at], layout);
      } else {
        out.load(nibbles[at]);
        for (const cell of planes[at]) out.store(cell);
      }
      at += together.length;
    }
}

/** One plane through each window. */
function fillByLoop(out: Emitter, planes: RamCell[][], source: Source, layout: ArrayLayout): void {
  const { length } = planes[0];
  const pointers = POINTERS.slice(0, planes.length);
  const isInRows = layout.alignment === "rows";
  // Only a whole row ends on a carry going up; going down, any number of elements does.
  const goesDown = isInRows && length !== ROW;
  const first = constantWord(goesDown ? length - 1 : 0);
  planes.forEach((plane, at) => aim(out, pointers[at], plane[0], first, layout));
  const write = (): void => {
    out.load(source);
    planes.forEach((plane, at) => {
      const through = objectOf(plane);
      Object.assign(out.emit("MVAT", pointers[at].register), {
        through,
        why: `fills ${through.name}`,
      });
    });
  };
  if (!isInRows) {
    return out.repeat("fill", length, () => {
      write();
      out.emit("INCM", pointers[0].cells[0]);
      out.emit("INCM", pointers[0].cells[1], NO_CARRY);
    });
  }
  const laterRows = Math.ceil(length / ROW) - 1;
  out.load(literal(laterRows));
  const rows = out.keep("rows");
  const head = out.loop("fill", length);
  write();
  for (const { cells } of pointers) out.emit(goesDown ? "DECM" : "INCM", cells[0]);
  out.leaveUnless(goesDown ? NO_CARRY : CARRY, head);
  if (laterRows === 0) return;
  for (const { cells } of pointers) out.emit("DECM", cells[1]);
  out.emit("DECM", rows);
  out.leaveUnless(NO_CARRY, head);
}

/**
 * A fill starts with a NOP, which no pass moves or drops, to tell the linker that the array's
 * contents are dead. Once the passes are done, a neighbour can carry that note instead.
 */
export function dropFillMarks({ blocks }: MachineFunction): void {
  for (const { instructions } of blocks)
    for (let at = instructions.length - 1; at >= 0; at--) {
      const { mnemonic, renews } = instructions[at];
      if (mnemonic !== "NOP" || !renews) continue;
      const host = instructions[at + 1] ? at + 1 : at - 1;
      const neighbour = instructions[host];
      if (!neighbour || (host < at && !["MVLA", "MVAM"].includes(neighbour.mnemonic))) continue;
      instructions[host] = { ...neighbour, renews: [...renews, ...(neighbour.renews ?? [])] };
      instructions.splice(at, 1);
    }
}
