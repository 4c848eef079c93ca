// `player = { ...player, team }` and `list = list.map(f)`. The new record or array is copied over the
// variable's first one, so no run-time reference is needed. If `lifetime/` finds that the program
// could tell, the assignment goes back to storing a reference.

import type { Span } from "../../../lang/source.ts";
import { NUMBER, type Type } from "../../../lang/types.ts";
import { constant } from "../../ir/visit.ts";
import { asReadFrom } from "../emit/cell-types.ts";
import { writeCell } from "../emit/cells.ts";
import { dispatch } from "../emit/select.ts";
import type { Cell } from "../state/cell.ts";
import { keepAlive } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import { decide } from "../state/shape.ts";
import { joinContents, needsRam } from "../values/content.ts";
import type { ArrayValue, ObjectValue, Slot } from "../values/entities.ts";
import { isEntity, possibilitiesOf, type Value } from "../values/value.ts";
import { isConstantArray, loadElement, storeElement } from "./elements.ts";
import { fieldOf } from "./objects.ts";
import { noteOverwrite, readAllFields } from "./records.ts";

/** A reference that has gained new targets in this many walks is made from its own last value. */
const GROWTHS_BEFORE_COPYING = 3;

/** An assignment to a variable or field. A new record or array may be copied over the one that it replaces. */
export function assignCell(frame: Frame, cell: Cell, given: Value, span: Span): Value {
  const target = storageToOverwrite(frame, cell, given, span);
  if (target?.kind === "array") copyElements(frame, given, target, span);
  else if (target) {
    const fields = readAllFields(frame, given, span);
    const useFields = keepAlive(frame, [...fields.values()], span);
    noteOverwrite(frame, target, given, span);
    useFields();
    for (const [name, field] of fields) writeCell(frame, fieldOf(target, name)!, field, span);
  }
  const stored = writeCell(frame, cell, target ?? given, span);
  cell.use.isAssigned = true;
  return asReadFrom(cell, stored);
}

function copyElements(frame: Frame, source: Value, target: ArrayValue, span: Span): void {
  const read = (array: Value, at: number): Value =>
    loadElement(frame, array as ArrayValue, constant(at), span);
  const elements = target.items.map((_, at) =>
    source.kind === "choice"
      ? dispatch(frame, source, (array) => read(array, at))
      : read(source, at),
  );
  const useElements = keepAlive(frame, elements, span);
  noteOverwrite(frame, target, source, span);
  useElements();
  target.isInRam.add(frame.walk, true);
  elements.forEach((element, at) => storeElement(frame, target, constant(at), element, span));
}

/** What the cell held first, if the new value is like it and is worth copying over it. */
function storageToOverwrite(
  frame: Frame,
  cell: Cell,
  source: Value,
  span: Span,
): ObjectValue | ArrayValue | undefined {
  const { walk } = frame;
  const { byCopy, byReference } = walk.build.shape;
  const target = cell.wasStoredIn(walk) ? cell.use.firstValue : undefined;
  if (target?.kind !== "object" && target?.kind !== "array") return undefined;
  if (frame.isLibrary || byReference.has(span)) return undefined;
  const sources = possibilitiesOf(source);
  const isNew = (each: Value): boolean =>
    each !== target && isEntity(each) && each.obstacles !== undefined;
  if (!sources.every((each) => isNew(each) && hasSameLayout(frame, each, target))) return undefined;
  // Constant records are better left in ROM, with a reference that picks one, unless each walk
  // finds another that is made from the last.
  const feedsItself = cell.growths >= GROWTHS_BEFORE_COPYING;
  if (feedsItself || sources.some((each) => takesRam(frame, each))) decide(walk, byCopy, span);
  return byCopy.has(span) ? target : undefined;
}

function takesRam(frame: Frame, value: Value): boolean {
  if (value.kind === "array") return !isConstantArray(frame, value);
  const slots = value.kind === "object" ? [...value.slots.values()] : [];
  return slots.some((slot) => slot.kind === "field" && needsRam(slot.cell.get(frame.walk)));
}

function hasSameLayout(frame: Frame, source: Value, target: ObjectValue | ArrayValue): boolean {
  if (source.kind === "array" && target.kind === "array")
    return (
      [source, target].every(
        (array) => !array.growth && !array.records && !array.isMixed && !array.isReadonly,
      ) &&
      source.items.length === target.items.length &&
      source.isTyped === target.isTyped &&
      widthOf(source.element) === widthOf(target.element)
    );
  if (source.kind !== "object" || target.kind !== "object") return false;
  target.searchedIn = frame.walk;
  return (
    source.class === target.class &&
    source.slots.size === target.slots.size &&
    [...source.slots].every(([name, slot]) => isCopyable(frame, slot, target.slots.get(name)))
  );
}

function widthOf({ type }: Cell): Type {
  return type?.kind === "int" || type?.kind === "enum" ? type : NUMBER;
}

function isCopyable({ walk }: Frame, from: Slot, to: Slot | undefined): boolean {
  if (from.kind !== "field" || to?.kind !== "field" || from.presence || to.presence) return false;
  const both = joinContents(from.cell.get(walk), to.cell.get(walk));
  return both.kind !== "clash" && widthOf(from.cell) === widthOf(to.cell);
}
