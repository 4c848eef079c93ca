// Assigning to a field or an element, on any kind of value.

import type { Span } from "../../../lang/source.ts";
import { didYouMean } from "../../../lang/suggest.ts";
import { NUMBER } from "../../../lang/types.ts";
import type { Operand } from "../../ir/ir.ts";
import { constant } from "../../ir/visit.ts";
import { asReadFrom } from "../emit/cell-types.ts";
import { chosenPlace, noPlace, readCell, writeCell } from "../emit/cells.ts";
import { helpForKind } from "../emit/refusals.ts";
import { asChoiceIfText } from "../emit/select.ts";
import { isSharedCell } from "../emit/storage.ts";
import { assumePresent, checkDefined } from "../emit/traps.ts";
import type { Cell } from "../state/cell.ts";
import { keepAlive } from "../state/events.ts";
import { type Frame, NotConstant } from "../state/frame.ts";
import { invocationAt } from "../state/instance.ts";
import { surroundingsOf } from "../state/obstacles.ts";
import type { ArrayValue, ClassValue, ObjectValue, Place, Slot } from "../values/entities.ts";
import { nameAfterContainer, nameOf, writtenName } from "../values/naming.ts";
import {
  type Choice,
  describe,
  FALSE,
  NOTHING,
  TRUE,
  type Value,
  withoutLiteral,
} from "../values/value.ts";
import { assignElement, elementPlace } from "./arrays.ts";
import { loadElement } from "./elements.ts";
import { rowsOf } from "./entries.ts";
import { keysOf } from "./indexing.ts";
import { missingMember } from "./members.ts";
import {
  declaredFieldType,
  declareField,
  fieldOf,
  isHiddenMember,
  noteUnset,
  ownerOf,
  readSlot,
  setPresence,
} from "./objects.ts";
import { assignCell } from "./overwriting.ts";

export function cellPlace(frame: Frame, cell: Cell, at: Span): Place {
  return {
    type: cell.type ?? (cell.options.isExact ? undefined : NUMBER),
    read: () => readCell(frame, cell, at),
    write: (value, span) => assignCell(frame, cell, value, span),
    isShared: () => isSharedCell(frame, cell),
  };
}

export function memberPlace(frame: Frame, object: Value, given: Value, span: Span): Place {
  const key = assumePresent(frame, asChoiceIfText(frame, given));
  if (object.kind === "unknown") return noPlace(object);
  if (key.kind === "unknown") return noPlace(key);
  if (object.kind === "choice") return chosenMemberPlace(frame, object, key, span);
  if (object.kind === "array" && key.kind !== "string")
    return elementPlace(frame, object, key, span);
  if (object.kind === "native" && object.place) return object.place(frame, key, span);
  if (object.kind === "object" || object.kind === "class") {
    const holder = object.kind === "class" ? object.statics : object;
    const keys = keysOf(frame, holder, key, span);
    if (!keys) return noPlace();
    const places = keys.names.map((name) => slotPlace(frame, holder, object, name, span));
    return chosenPlace(frame, keys.index, places);
  }
  const help =
    object.kind === "array"
      ? "An array's length is fixed; keep a count in a variable."
      : helpForKind(object, "Assign to a variable, a field or an element.");
  const part = key.kind === "string" ? `\`${key.value}\`` : "an element";
  const message = `${part} of ${describe(object)} cannot be changed`;
  return noPlace(frame.error("assign-to-constant", span, message, help));
}

function chosenMemberPlace(frame: Frame, object: Choice, key: Value, span: Span): Place {
  const options = checkDefined(frame, object, "assign to a field or element");
  const rows = rowsOf(frame, object);
  const column = key.kind === "string" ? rows?.records.columns.get(key.value) : undefined;
  if (rows && column) return columnPlace(frame, column, rows.index, span);
  const places = options.map((option) => memberPlace(frame, option, withoutLiteral(key), span));
  return chosenPlace(frame, object.index, places);
}

function columnPlace(frame: Frame, column: ArrayValue, index: Operand, at: Span): Place {
  return {
    type: column.element.type,
    read: () => loadElement(frame, column, index, at),
    write: (value, span) => assignElement(frame, column, index, value, span),
    isShared: () => isSharedCell(frame, column.element),
  };
}

/** `receiver[name]`, searching for a setter from `start`, as `super.name = value` does too. */
export function slotPlace(
  frame: Frame,
  start: ObjectValue | undefined,
  receiver: ObjectValue | ClassValue,
  name: string,
  span: Span,
): Place {
  const object = receiver.kind === "class" ? receiver.statics : receiver;
  if (isHiddenMember(frame, object, name)) return noPlace(missingMember(frame, object, name, span));
  const read = (): Value => readSlot(frame, start, receiver, name, span) ?? NOTHING;
  const title = `\`${nameOf(object) ?? "this"}.${writtenName(name)}\``;
  const refuse = (why: string, help: string): Place =>
    noPlace(frame.error("assign-to-constant", span, `${title} ${why}`, help));
  const found = ownerOf(start, name)?.slots.get(name);
  if (found?.kind === "column")
    return columnPlace(frame, found.column, constant(object.row!.at), span);
  if (found?.kind === "accessor") {
    const { set } = found;
    if (!set) return refuse("has a getter but no setter", "Give it a setter.");
    const write = (value: Value): Value => {
      const useValue = keepAlive(frame, [value], span);
      frame.call(set, invocationAt(frame, span, [value], "value", receiver));
      useValue();
      return value;
    };
    return { read, write, isShared: () => false };
  }
  const cell = fieldOf(object, name) ?? addField(frame, receiver, found, name);
  if (!cell) {
    const help =
      didYouMean(name, object.slots.keys()) ??
      "Every field needs its place in RAM: give it a value where the object is made.";
    const message = `${title} is not a field that can be set`;
    return noPlace(frame.error("unknown-member", span, message, help));
  }
  if (cell.isReadonly && !object.construction)
    return refuse("is readonly", "Leave out `readonly` to change it.");
  return { ...cellPlace(frame, cell, span), read, write: fieldWriter(frame, object, name, cell) };
}

function fieldWriter(frame: Frame, object: ObjectValue, name: string, cell: Cell): Place["write"] {
  return (value, span) => {
    nameAfterContainer(value, object, `.${writtenName(name)}`);
    setPresence(frame, object, name, TRUE);
    const { construction } = object;
    if (!construction || construction.initialised.has(cell))
      return assignCell(frame, cell, value, span);
    const { isConditional, repeats, isInBackground } = surroundingsOf(
      frame,
      construction.startedAt,
    );
    if (isConditional || repeats || isInBackground) noteUnset(frame, object, cell);
    else construction.initialised.add(cell);
    return asReadFrom(cell, writeCell(frame, cell, value, span));
  };
}

/** An optional field that a literal left out, or a subclass's own copy of a static one. */
function addField(
  frame: Frame,
  receiver: ObjectValue | ClassValue,
  inherited: Slot | undefined,
  name: string,
): Cell | undefined {
  const object = receiver.kind === "class" ? receiver.statics : receiver;
  const isInherited = inherited?.kind === "field";
  const type = isInherited ? inherited.cell.type : declaredFieldType(object, name);
  if (object.class || object.row || !(type || isInherited || object.isTransient)) return undefined;
  if (frame.isEvaluating && !object.isTransient) throw new NotConstant();
  const cell = declareField(frame, object, { name, span: object.span, type });
  cell.isReadonly = isInherited && inherited.cell.isReadonly;
  // Where the object is made, the next walk will mark it as missing.
  if (!object.isTransient) setPresence(frame, object, name, FALSE);
  return cell;
}
