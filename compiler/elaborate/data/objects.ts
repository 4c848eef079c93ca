// Objects: a cell for each field.

import type { Span } from "../../../lang/source.ts";
import type { Type } from "../../../lang/types.ts";
import { constant } from "../../ir/visit.ts";
import { adoptCast } from "../emit/cell-types.ts";
import { readCell, writeCell } from "../emit/cells.ts";
import { truthOf } from "../emit/comparisons.ts";
import { choose } from "../emit/select.ts";
import { Cell } from "../state/cell.ts";
import { keepAlive, noteMaking } from "../state/events.ts";
import { EVER, Fact } from "../state/fact.ts";
import type { Frame } from "../state/frame.ts";
import { invocationAt } from "../state/instance.ts";
import { obstaclesOf, positionOf } from "../state/obstacles.ts";
import { freshId } from "../state/scope.ts";
import type { ClassValue, ObjectValue, Slot } from "../values/entities.ts";
import { nameAfterContainer, writtenName } from "../values/naming.ts";
import { FALSE, NOTHING, PENDING, TRUE, type Value } from "../values/value.ts";
import { loadElement } from "./elements.ts";

export interface Entry {
  readonly name: string;
  readonly value: Value;
  readonly span: Span;
  readonly type?: Type;
  /** A boolean, for a field that the object has only on some runs. */
  readonly isPresent?: Value;
}

export function newObject(frame: Frame, span: Span): ObjectValue {
  const { isEvaluating: isTransient } = frame;
  return { kind: "object", id: freshId(), span, slots: new Map(), seenAs: new Set(), isTransient };
}

/** The object that this code makes. `key` tells it from others in the same scope. */
export function allocateObject(
  frame: Frame,
  key: unknown,
  span: Span,
  of?: ClassValue,
): ObjectValue {
  const object = frame.scope.once(key, () => newObject(frame, span));
  if (of) [object.class, object.prototype] = [of, of.methods];
  object.obstacles = obstaclesOf(frame);
  noteMaking(frame, object, span, object.obstacles);
  return object;
}

export function addSlot({ walk }: Frame, object: ObjectValue, name: string, slot: Slot): void {
  if (object.searchedIn === walk && !object.slots.has(name) && !object.isTransient)
    walk.needsAnother = true;
  object.slots.set(name, slot);
}

export function fieldOf(object: ObjectValue, name: string): Cell | undefined {
  const slot = object.slots.get(name);
  return slot?.kind === "field" ? slot.cell : undefined;
}

export function declareField(
  frame: Frame,
  object: ObjectValue,
  { name, span, type }: Omit<Entry, "value">,
  isExact?: boolean,
): Cell {
  let cell = fieldOf(object, name);
  if (cell) return cell;
  cell = new Cell({
    role: "field",
    name,
    span,
    within: object,
    type,
    isExact,
    isMutable: true,
    startsAtReset: span.file.isLibrary,
    isCompileTime: object.isTransient,
  });
  addSlot(frame, object, name, { kind: "field", cell });
  return cell;
}

export function initialiseField(
  frame: Frame,
  object: ObjectValue,
  entry: Entry,
  isExact?: boolean,
): Cell {
  const { name, value, span, isPresent } = entry;
  const cell = declareField(frame, object, entry, isExact);
  nameAfterContainer(value, object, `.${writtenName(name)}`);
  adoptCast(cell, value);
  writeCell(frame, cell, value, span);
  object.construction?.initialised.add(cell);
  setPresence(frame, object, name, isPresent ?? TRUE);
  return cell;
}

/** Only a field that is missing on some runs has a cell for this. */
export function setPresence(frame: Frame, object: ObjectValue, name: string, value: Value): void {
  const slot = object.slots.get(name);
  if (slot?.kind !== "field" || (!slot.presence && value === TRUE)) return;
  if (!slot.presence) {
    const { span, isCompileTime } = slot.cell.options;
    const options = { name, span, isCompileTime, isMutable: true, isHidden: true };
    slot.presence = new Cell({ role: "field", ...options });
    frame.walk.needsAnother ||= !isCompileTime;
  }
  writeCell(frame, slot.presence, value, slot.cell.options.span);
}

export function makeObject(
  frame: Frame,
  key: unknown,
  entries: readonly Entry[],
  { span, isExact, of }: { span: Span; isExact?: boolean; of?: ClassValue },
): ObjectValue {
  const values = entries.map(({ value }) => value);
  const useValues = keepAlive(frame, values, span);
  const object = allocateObject(frame, key, span, of);
  useValues();
  for (const entry of entries) initialiseField(frame, object, entry, isExact);
  const given = new Set(entries.map(({ name }) => name));
  for (const [name, slot] of object.slots) {
    if (slot.kind !== "field" || given.has(name)) continue;
    // Other code assigns this optional field later.
    writeCell(frame, slot.cell, NOTHING, span);
    setPresence(frame, object, name, FALSE);
  }
  return object;
}

/**
 * Runs what sets the fields of a class's instance, or its static ones. A field is first given
 * undefined only if some run may leave it unset, so that most fields can be constants.
 */
export function constructing(frame: Frame, object: ObjectValue, body: () => void): void {
  const fields = (): Cell[] =>
    [...object.slots.values()].flatMap((slot) =>
      slot.kind === "field" && !slot.presence ? [slot.cell] : [],
    );
  const cleared = new Set(fields().filter((cell) => cell.mayBeUnset?.get(frame.walk)));
  for (const cell of cleared) writeCell(frame, cell, cell.whenUnset, cell.options.span);
  for (const [name, slot] of object.slots)
    if (slot.kind === "field" && slot.presence) setPresence(frame, object, name, FALSE);
  const initialised = new Set<Cell>();
  object.construction = { startedAt: positionOf(frame), initialised };
  body();
  for (const cell of fields()) {
    if (initialised.has(cell)) continue;
    noteUnset(frame, object, cell);
    if (!cleared.has(cell) && !cell.wasStoredIn(frame.walk))
      writeCell(frame, cell, cell.whenUnset, cell.options.span);
  }
  object.construction = undefined;
}

/** For a field that is read, or assigned on only some runs, while its object is being made. */
export function noteUnset(frame: Frame, { construction }: ObjectValue, cell: Cell): void {
  if (!construction || construction.initialised.has(cell)) return;
  if (cell.options.isCompileTime) {
    if (cell.current === PENDING) cell.current = cell.whenUnset;
    return;
  }
  if (!cell.mayBeUnset) frame.walk.needsAnother = true;
  (cell.mayBeUnset ??= new Fact(EVER)).add(frame.walk, true);
}

/** The type that a field has in one of the types that the object has been seen as. */
export function declaredFieldType({ seenAs }: ObjectValue, name: string): Type | undefined {
  const shapes = [...seenAs].filter((type) => type.kind === "object");
  return shapes
    .map(({ fields, otherFields }) => fields.get(name)?.type ?? otherFields)
    .find(Boolean);
}

/** The first object in the prototype chain that has a slot of this name. */
export function ownerOf(object: ObjectValue | undefined, name: string): ObjectValue | undefined {
  return !object || object.slots.has(name) ? object : ownerOf(object.prototype, name);
}

/** What the library does not declare is its own, and may change from release to release. */
export function isHiddenMember(frame: Frame, object: ObjectValue, name: string): boolean {
  const isLibrarys = object.class?.node.span.file.isLibrary ?? false;
  return isLibrarys && !frame.isLibrary && !frame.walk.build.program.publicMembers.has(name);
}

/**
 * `receiver[name]`, searching from `start`; undefined if there is no such slot. A method comes back
 * without its object.
 */
export function readSlot(
  frame: Frame,
  start: ObjectValue | undefined,
  receiver: Value,
  name: string,
  span: Span,
): Value | undefined {
  const owner = ownerOf(start, name);
  const slot = owner?.slots.get(name);
  if (!owner || !slot) {
    if (start) start.searchedIn = frame.walk;
    return undefined;
  }
  switch (slot.kind) {
    case "method":
      return slot.closure;
    case "accessor":
      if (!slot.get) return NOTHING;
      return frame.call(slot.get, invocationAt(frame, span, [], "value", receiver));
    case "column":
      return loadElement(frame, slot.column, constant(owner.row!.at), span);
    case "field": {
      noteUnset(frame, owner, slot.cell);
      const read = (): Value => readCell(frame, slot.cell, span);
      if (!slot.presence || !ownerOf(owner.prototype, name)) return read();
      const isOwn = truthOf(frame, readCell(frame, slot.presence, span), span);
      return choose(frame, isOwn, read, () =>
        readSlot(frame, owner.prototype, receiver, name, span)!,
      );
    }
  }
}
