// An object's own fields as a list, for `...`, `Object.keys` and their kin.

import type { Span } from "../../../lang/source.ts";
import type { Type } from "../../../lang/types.ts";
import type { Operand } from "../../ir/ir.ts";
import { readCell } from "../emit/cells.ts";
import { isUndefined, noteTestForUndefined, truthOf } from "../emit/comparisons.ts";
import { choose, dispatch, negated, valueOfTest } from "../emit/select.ts";
import { lookUp } from "../emit/tables.ts";
import { keepAlive } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import type { ObjectValue, Records } from "../values/entities.ts";
import { isPrivateSlot } from "../values/naming.ts";
import {
  bool,
  type Choice,
  constantOf,
  describe,
  int,
  NOTHING,
  possibilitiesOf,
  TRUE,
  type Value,
} from "../values/value.ts";
import { loadElement } from "./elements.ts";
import { type Entry, isHiddenMember, readSlot } from "./objects.ts";

/** In JavaScript's order: whole numbers first, and then the rest as they were made. */
export function ownNames(frame: Frame, object: ObjectValue): string[] {
  object.searchedIn = frame.walk;
  const names = [...object.slots.keys()].filter(
    (name) => !isPrivateSlot(name) && !isHiddenMember(frame, object, name),
  );
  const isIndex = (name: string): boolean => /^(0|[1-9]\d{0,8})$/.test(name);
  const indexes = names.filter(isIndex).toSorted((a, b) => Number(a) - Number(b));
  return [...indexes, ...names.filter((name) => !isIndex(name))];
}

/** A boolean: whether the object has the field just now. */
export function hasOwn(frame: Frame, object: Value, name: string, span: Span): Value {
  const slot = object.kind === "object" ? object.slots.get(name) : undefined;
  if (slot?.kind === "field" && slot.presence) return readCell(frame, slot.presence, span);
  if (object.kind !== "object" || !object.row?.records.optional.has(name))
    return bool(slot !== undefined);
  const value = readSlot(frame, object, object, name, span)!;
  return valueOfTest(frame, negated(isUndefined(frame, value, span)));
}

/** The fields that `...value` copies, with getters called. `skipped` names are not read. */
export function entriesOf(
  frame: Frame,
  value: Value,
  span: Span,
  skipped: ReadonlySet<string> = new Set(),
): Entry[] {
  const options = possibilitiesOf(value);
  const odd = options.find(({ kind }) => !["object", "nothing", "unknown", "bool"].includes(kind));
  if (odd) {
    const help = odd.kind === "array" ? "Spread an array inside `[ ]`." : "Spread an object.";
    frame.error("type-mismatch", span, `${describe(odd)} has no fields to copy`, help);
    return [];
  }
  noteTestForUndefined(frame, value);
  const objects = options.filter((option) => option.kind === "object");
  const names = new Set(objects.flatMap((object) => ownNames(frame, object)));
  const each = (use: (option: Value) => Value): Value =>
    value.kind === "choice" ? dispatch(frame, value, use) : use(value);
  const rows = value.kind === "choice" && !options.includes(NOTHING) && rowsOf(frame, value);
  const useObject = keepAlive(frame, [value], span);
  const earlier: (() => void)[] = [];
  const entries = [...names].flatMap((name): Entry[] => {
    if (skipped.has(name)) return [];
    useObject();
    const column = rows ? rows.records.columns.get(name) : undefined;
    const read = (option: Value): Value =>
      option.kind === "object" && option.slots.has(name)
        ? readSlot(frame, option, option, name, span)!
        : NOTHING;
    const field = rows && column ? loadElement(frame, column, rows.index, span) : each(read);
    earlier.push(keepAlive(frame, [field], span));
    const isPresent =
      rows && column
        ? valueOfTest(
            frame,
            !rows.records.optional.has(name) || negated(isUndefined(frame, field, span)),
          )
        : each((option) => hasOwn(frame, option, name, span));
    if (constantOf(isPresent) === 0n) return [];
    const types = new Set(objects.map((object) => typeOfField(object, name)));
    const type = types.size === 1 ? [...types][0] : undefined;
    const isAlways = constantOf(isPresent) === 1n;
    return [{ name, value: field, span, type, isPresent: isAlways ? undefined : isPresent }];
  });
  for (const use of earlier) use();
  return entries;
}

function typeOfField({ slots }: ObjectValue, name: string): Type | undefined {
  const slot = slots.get(name);
  if (slot?.kind === "column") return slot.column.element.type;
  return slot?.kind === "field" ? slot.cell.type : undefined;
}

/** What a field is after `later` has been spread over `earlier`. */
export function overlaid(frame: Frame, earlier: Entry | undefined, later: Entry): Entry {
  if (!earlier || !later.isPresent) return later;
  const isPresent = truthOf(frame, later.isPresent, later.span);
  const either = (mine: () => Value, other: Value): Value =>
    choose(frame, isPresent, mine, () => other);
  return {
    ...later,
    value: either(() => later.value, earlier.value),
    type: earlier.type === later.type ? later.type : undefined,
    isPresent: earlier.isPresent && either(() => TRUE, earlier.isPresent),
  };
}

/** If every object that the reference may mean is a row of one array of records: which row. */
export function rowsOf(
  frame: Frame,
  { options, index }: Choice,
): { records: Records; index: Operand } | undefined {
  const rows = options.map((option) => (option.kind === "object" ? option.row : undefined));
  const records = rows.find(Boolean)?.records;
  const isRow = (at: number): boolean => options[at] === NOTHING || rows[at]?.records === records;
  if (!records || !options.every((_, at) => isRow(at))) return undefined;
  const numbers = rows.map((row, at) => int(row?.at ?? at));
  return { records, index: lookUp(frame, numbers, index, "rows").operand };
}
