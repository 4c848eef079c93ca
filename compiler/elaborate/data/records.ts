// Arrays of records that are stored by copying their fields, into an array for each field. That needs
// no heap. Each copy is noted, and `lifetime/` sees that it cannot be told from a reference.

import type { Span } from "../../../lang/source.ts";
import type { Type } from "../../../lang/types.ts";
import type { Operand } from "../../ir/ir.ts";
import { constant } from "../../ir/visit.ts";
import { isUndefined, truthOf } from "../emit/comparisons.ts";
import { emptyValueOf } from "../emit/conversion.ts";
import {
  choose,
  dispatch,
  negated,
  select,
  valueOfTest,
  when,
  withoutNothing,
} from "../emit/select.ts";
import { isSharedCell } from "../emit/storage.ts";
import { keepAlive, type Storage } from "../state/events.ts";
import { EVER, Fact } from "../state/fact.ts";
import type { Frame } from "../state/frame.ts";
import type { ArrayValue, ObjectValue, Records } from "../values/entities.ts";
import { nameAfterContainer, writtenName } from "../values/naming.ts";
import { describe, FALSE, int, NOTHING, possibilitiesOf, type Value } from "../values/value.ts";
import {
  allocateArray,
  initialiseElements,
  loadElement,
  storeElement,
  titleOfArray,
} from "./elements.ts";
import { rowsOf } from "./entries.ts";
import { addSlot, fieldOf, newObject, readSlot } from "./objects.ts";

/** For an array whose elements are copied in. Its rows start as zeros. */
export function initialiseRecords(
  frame: Frame,
  array: ArrayValue,
  values: readonly Value[],
  span: Span,
): void {
  const records = (array.records ??= newRecords(frame, array, values.length));
  array.items = records.rows;
  const shape = array.element.type;
  if (shape?.kind === "object" && !shape.class)
    for (const [name, { type }] of shape.fields) columnOf(frame, records, name, type, NOTHING);
  const flags = isFilledOf(frame, records);
  for (const column of [...records.columns.values(), ...(flags ? [flags] : [])]) {
    column.obstacles = array.obstacles;
    column.isInRam.add(frame.walk, true);
    const zeros = records.rows.map(() => column.element.whenUnset);
    initialiseElements(frame, column, zeros, { span });
  }
  values.forEach((value, at) => {
    if (value === NOTHING) return;
    const useAgain = keepAlive(frame, values.includes(value, at + 1) ? [value] : [], span);
    copyToRow(frame, records, constant(at), value, span);
    useAgain();
  });
}

function newRecords(frame: Frame, array: ArrayValue, length: number): Records {
  const rows: ObjectValue[] = [];
  const mayBeEmpty = new Fact(EVER);
  const records: Records = {
    kind: "records",
    array,
    columns: new Map(),
    optional: new Set(),
    rows,
    mayBeEmpty,
  };
  for (let at = 0; at < length; at++) {
    const row = { ...newObject(frame, array.span), row: { records, at } };
    if (array.element.type) row.seenAs.add(array.element.type);
    nameAfterContainer(row, array, `[${at}]`);
    rows.push(row);
  }
  return records;
}

function newColumn(frame: Frame, { array, rows }: Records, zero: Value, type?: Type): ArrayValue {
  const column = allocateArray(frame, { span: array.span, element: type });
  column.element.whenUnset = zero;
  column.items = rows.map(() => zero);
  column.isInRam.add(frame.walk, true);
  // It is cleared where the array is made, which this walk may have passed.
  frame.walk.needsAnother = true;
  return column;
}

function columnOf(
  frame: Frame,
  records: Records,
  name: string,
  type: Type | undefined,
  sample: Value,
): ArrayValue {
  let column = records.columns.get(name);
  if (column) return column;
  const [{ kind }] = possibilitiesOf(sample);
  const zero = kind === "int" ? int(0) : kind === "bool" ? FALSE : emptyValueOf(frame, type);
  records.columns.set(name, (column = newColumn(frame, records, zero, type)));
  nameAfterContainer(column, records.array, `[].${writtenName(name)}`);
  for (const row of records.rows) addSlot(frame, row, name, { kind: "column", column });
  return column;
}

function isFilledOf(frame: Frame, records: Records): ArrayValue | undefined {
  if (!records.mayBeEmpty.get(frame.walk)) return undefined;
  return (records.isFilled ??= newColumn(frame, records, FALSE));
}

export function loadRecord(frame: Frame, records: Records, index: Operand, span: Span): Value {
  const row = (): Value => select(frame, records.rows, index, "rows");
  const flags = isFilledOf(frame, records);
  if (!flags) return row();
  return choose(
    frame,
    truthOf(frame, loadElement(frame, flags, index, span), span),
    row,
    () => NOTHING,
  );
}

export function storeRecord(
  frame: Frame,
  records: Records,
  index: Operand,
  value: Value,
  span: Span,
): Value {
  const copy = (): void => copyToRow(frame, records, index, value, span, true);
  // In JavaScript this is one store, so the interrupt routine must not see half of it.
  const isShared = [...records.columns.values()].map(({ element }) => isSharedCell(frame, element));
  if (isShared.includes(true)) frame.atomically(copy);
  else copy();
  return value === NOTHING ? value : select(frame, records.rows, index, "rows");
}

function copyToRow(
  frame: Frame,
  records: Records,
  index: Operand,
  value: Value,
  span: Span,
  isOverwrite: boolean = false,
): void {
  if (value.kind === "unknown") return;
  const { walk } = frame;
  const sources = possibilitiesOf(value).filter((option) => option !== NOTHING);
  if (!sources.every((source) => adoptClass(frame, records, source))) {
    const message = `${titleOfArray(records.array)} holds copies of records, since the NY6 has no heap, and ${describe(value)} like this cannot be copied into it`;
    frame.error(
      "needs-heap",
      span,
      message,
      "Store objects of one class, or plain objects without getters.",
    );
    return;
  }
  if (possibilitiesOf(value).includes(NOTHING)) records.mayBeEmpty.add(walk, true);
  const isEmpty = possibilitiesOf(value).includes(NOTHING) && isUndefined(frame, value, span);
  const flags = isFilledOf(frame, records);
  if (flags) storeElement(frame, flags, index, valueOfTest(frame, negated(isEmpty)), span);
  if (isOverwrite && value === NOTHING) noteOverwrite(frame, records, NOTHING, span);
  when(frame, negated(isEmpty), () => {
    const source = withoutNothing(frame, value);
    const fields = readAllFields(frame, source, span);
    const useFields = keepAlive(frame, [...fields.values()], span);
    if (isOverwrite) noteOverwrite(frame, records, source, span);
    else frame.builder.note({ kind: "copy", source, target: records, span });
    useFields();
    for (const [name, field] of fields) {
      const sample = (sources as ObjectValue[]).map((each) => fieldOf(each, name)).find(Boolean);
      columnOf(frame, records, name, sample?.type, field);
    }
    for (const [name, column] of records.columns) {
      if (!sources.every((each) => alwaysHas(each as ObjectValue, name)))
        noteOptional(frame, records, name);
      storeElement(frame, column, index, fields.get(name) ?? NOTHING, span);
    }
  });
}

function alwaysHas({ slots, row }: ObjectValue, name: string): boolean {
  const slot = slots.get(name);
  return slot?.kind === "field"
    ? !slot.presence
    : slot !== undefined && !row?.records.optional.has(name);
}

function noteOptional({ walk }: Frame, { optional }: Records, name: string): void {
  walk.needsAnother ||= !optional.has(name);
  optional.add(name);
}

/** The rows are of the class of the first record that is stored. False if this one differs. */
function adoptClass({ walk }: Frame, { rows }: Records, source: Value): boolean {
  if (source.kind !== "object" || source.class?.node.span.file.isLibrary) return false;
  if ([...source.slots.values()].some(({ kind }) => kind === "accessor")) return false;
  if (source.class && rows.length > 0 && !rows[0].class) {
    for (const row of rows) [row.class, row.prototype] = [source.class, source.prototype];
    walk.needsAnother = true;
  }
  return rows.every((row) => row.class === source.class);
}

export function readAllFields(frame: Frame, source: Value, span: Span): Map<string, Value> {
  const objects = possibilitiesOf(source) as ObjectValue[];
  const rows = source.kind === "choice" ? rowsOf(frame, source) : undefined;
  const read = (name: string): Value => {
    const own = (object: Value): Value =>
      readSlot(frame, object as ObjectValue, object, name, span) ?? NOTHING;
    if (rows) return loadElement(frame, rows.records.columns.get(name)!, rows.index, span);
    return source.kind === "choice" ? dispatch(frame, source, own) : own(source);
  };
  for (const object of objects) object.searchedIn = frame.walk;
  const names = new Set(objects.flatMap(({ slots }) => [...slots.keys()]));
  return new Map([...names].map((name) => [name, read(name)]));
}

export function noteOverwrite(frame: Frame, target: Storage, source: Value, span: Span): void {
  const { builder } = frame;
  builder.note({ kind: "make", storage: target, span, obstacles: undefined, isOverwrite: true });
  builder.note({ kind: "copy", source, target, span });
}
