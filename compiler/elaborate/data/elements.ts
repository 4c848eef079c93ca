// Where an array's elements lie. One that is never written keeps them at compile time, and so in ROM.

import type { Span } from "../../../lang/source.ts";
import { NUMBER, type Type } from "../../../lang/types.ts";
import type { Operand, Operation, RamArray } from "../../ir/ir.ts";
import { fits } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import { adoptCast, asReadFrom, convert } from "../emit/cell-types.ts";
import { admit, readCell, writeCell } from "../emit/cells.ts";
import { emptyValueOf, intTypeOf } from "../emit/conversion.ts";
import { encode } from "../emit/encoding.ts";
import { select, switchOn } from "../emit/select.ts";
import { guarded, ramArrayOf } from "../emit/storage.ts";
import { Cell } from "../state/cell.ts";
import { mayRefer, noteHold, noteUse } from "../state/events.ts";
import { EVER, Fact } from "../state/fact.ts";
import { type Frame, NotConstant } from "../state/frame.ts";
import { freshId } from "../state/scope.ts";
import { decode, needsRam } from "../values/content.ts";
import type { ArrayValue } from "../values/entities.ts";
import { isHeldByUser, nameAfterContainer, nameOf } from "../values/naming.ts";
import {
  int,
  INVALID,
  isConstant,
  isEntity,
  isSameConstant,
  NOTHING,
  PENDING,
  type Value,
  withoutLiteral,
} from "../values/value.ts";

/** Run-time values that are never changed stay in variables of their own, up to this many. */
const MOST_SEPARATE_ITEMS = 3;

export interface ArrayOptions {
  readonly span: Span;
  readonly element?: Type;
  /** A type for each element. */
  readonly tuple?: readonly Type[];
  readonly spans?: readonly Span[];
  /** Without an element type, numbers keep their exact values instead of being `i32`. */
  readonly isExact?: boolean;
  readonly isHidden?: boolean;
}

export function allocateArray(frame: Frame, options: ArrayOptions): ArrayValue {
  const { span, element: type, isExact, isHidden } = options;
  const array = { kind: "array" as const, id: freshId(), span, isTransient: frame.isEvaluating };
  const element = new Cell({
    role: "element",
    name: "element",
    span,
    within: array,
    owner: frame.activation?.name,
    type,
    isExact,
    isHidden,
    changesOften: true,
  });
  return Object.assign(array, {
    items: [],
    hasRuntimeItems: false,
    element,
    isInRam: new Fact(EVER),
    isReadonly: false,
  });
}

export function titleOfArray(array: ArrayValue): string {
  return isHeldByUser(array) ? `\`${nameOf(array)}\`` : "the array";
}

export function isWritten({ walk }: Frame, array: ArrayValue): boolean {
  return !array.isTransient && array.isInRam.get(walk);
}

/** Its elements are constants, which a table in ROM can hold. */
export function isConstantArray(frame: Frame, array: ArrayValue): boolean {
  array.readIn = frame.walk;
  return !array.hasRuntimeItems && !array.records && !isWritten(frame, array);
}

/** How many elements it has room for. */
export function capacityOf({ walk }: Frame, { items, growth }: ArrayValue): number {
  return growth ? Math.max(items.length, Number(growth.capacity.get(walk))) : items.length;
}

export function ramOf(frame: Frame, array: ArrayValue): RamArray {
  return ramArrayOf(array.element, array.element.get(frame.walk), capacityOf(frame, array));
}

export function initialiseElements(
  frame: Frame,
  array: ArrayValue,
  values: readonly Value[],
  options: ArrayOptions,
): void {
  const { walk } = frame;
  const isAnyRuntime = !values.every(isConstant);
  if (frame.isEvaluating && (isAnyRuntime || (walk.stepsLeft -= values.length) <= 0))
    throw new NotConstant();
  array.isMixed = !array.growth && isMixed(values, options);
  adoptCommonCast(frame, array.element, values);
  // Two branches make it, so no one list of constants can stand for it.
  if (array.madeIn === walk && !array.isTransient && !isSameList(array.items, [...values], false))
    array.isInRam.add(walk, true);
  array.madeIn = walk;
  const written = isWritten(frame, array);
  array.hasRuntimeItems = isAnyRuntime || (written && array.isMixed);
  noteHold(frame, array.element, NOTHING);
  const items = values.map((value, at) => initialItem(frame, array, value, at, options));
  const isInRam = written && !array.isMixed;
  if (array.readIn === walk && !array.growth && !isSameList(array.items, items, isInRam))
    walk.needsAnother = true;
  array.items = items;
  if (isInRam) storeItems(frame, array, items as Value[]);
}

/** What `items` gets for a value. If the array is in RAM, storing it is left to the caller. */
export function initialItem(
  frame: Frame,
  array: ArrayValue,
  value: Value,
  at: number,
  options: ArrayOptions,
): Value | Cell {
  const span = options.spans?.[at] ?? options.span;
  const written = isWritten(frame, array);
  if (isEntity(value)) nameAfterContainer(value, array, `[${at}]`);
  if (written && !array.isMixed) return admit(frame, array.element, value, span);
  const needsCell = written || !isConstant(value);
  const cell = options.tuple || needsCell ? itemCell(frame, array, at, options) : array.element;
  if (needsCell) {
    if (array.isMixed) adoptCast(cell, value);
    writeCell(frame, cell, value, span);
    return cell;
  }
  noteHold(frame, array.element, value, false);
  return constantItem(frame, cell, value, span);
}

function constantItem(frame: Frame, cell: Cell, value: Value, span: Span): Value {
  const item = asReadFrom(cell, withoutLiteral(convert(frame, cell, value, span)));
  const isUntyped = !cell.type || cell.intType === NUMBER;
  return item.kind === "int" && value.kind === "int" && value.untruncated && isUntyped
    ? { ...item, untruncated: value.untruncated }
    : item;
}

function isMixed(values: readonly Value[], { tuple }: ArrayOptions): boolean {
  if (tuple?.some((type) => type !== tuple[0])) return true;
  const kinds = new Set<string>();
  for (const value of values) {
    const { kind } = value.kind === "maybe" ? value.present : value;
    if (kind === "int" || kind === "fraction") kinds.add("number");
    else if (kind !== "nothing" && kind !== "unknown") kinds.add(kind === "bool" ? kind : "static");
  }
  return kinds.size > 1;
}

/** `[0 as u8, 0]` is an array of `u8`, unless that would change another of its values. */
function adoptCommonCast(frame: Frame, element: Cell, values: readonly Value[]): void {
  const [first] = values;
  const type = first?.kind === "int" ? intTypeOf(frame, first.castTo) : undefined;
  if (type && values.every((value) => value.kind === "int" && fits(value.range, type)))
    adoptCast(element, first);
}

function itemCell(frame: Frame, array: ArrayValue, at: number, options: ArrayOptions): Cell {
  const { span, tuple, isExact } = options;
  const type = tuple?.[at] ?? array.element.type;
  const make = (): Cell =>
    new Cell({ role: "field", name: `${at}`, span, within: array, type, isExact, isMutable: true });
  return frame.scope.once(`item ${array.id} ${at}`, make);
}

function isSameList(
  before: ArrayValue["items"],
  now: ArrayValue["items"],
  isInRam: boolean,
): boolean {
  const isSame = (item: Value | Cell, at: number): boolean => {
    const other = now[at];
    return (
      item === other ||
      (item.kind !== "cell" && other.kind !== "cell" && isSameConstant(item, other))
    );
  };
  return before.length === now.length && (isInRam || before.every(isSame));
}

/** Fills with the commonest value, then stores the others. */
function storeItems(frame: Frame, array: ArrayValue, items: readonly Value[]): void {
  const content = array.element.get(frame.walk);
  if (!needsRam(content) || items.length === 0) return;
  const ram = ramOf(frame, array);
  const operands = items.map((item) => encode(frame, content, item));
  const keys = operands.map((operand) => (operand.kind === "constant" ? operand.value : undefined));
  const common = majorityOf(keys);
  const steps: Operation[] =
    common === undefined ? [] : [{ op: "fill", array: ram, value: constant(common) }];
  operands.forEach((value, at) => {
    if (common === undefined || keys[at] !== common)
      steps.push({ op: "store", array: ram, index: constant(at), value });
  });
  // The scheduler may look at the library's arrays before the line that makes them has run.
  if (frame.isLibrary && !array.obstacles && !array.hasRuntimeItems)
    for (const step of steps) frame.walk.initialiser.emit(step, frame.origin);
  else guarded(frame, array.element, () => steps.forEach((step) => frame.emit(step)));
}

function majorityOf(keys: readonly (bigint | undefined)[]): bigint | undefined {
  const counts = new Map<bigint | undefined, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts].find(([, count]) => count * 4 >= keys.length * 3)?.[0];
}

/** The element at an index that is known to be in range. */
export function loadElement(frame: Frame, array: ArrayValue, index: Operand, span: Span): Value {
  const { walk } = frame;
  const { items, element, isMixed } = array;
  array.readIn = walk;
  // Only a loop that never runs gets here, and any value of the right kind will do for it.
  if (capacityOf(frame, array) === 0)
    return element.type ? emptyValueOf(frame, element.type) : int(0);
  const isLong = items.length > MOST_SEPARATE_ITEMS;
  if (index.kind === "variable" && array.hasRuntimeItems && isLong && !isMixed)
    array.isInRam.add(walk, true);
  const read = (item: Value | Cell = PENDING): Value =>
    item.kind === "cell" ? readCell(frame, item, span) : item;
  let value: Value;
  if (isWritten(frame, array) && !isMixed) value = loadFromRam(frame, array, index);
  else if (index.kind === "constant" || array.hasRuntimeItems || items.length === 0)
    value = switchOn(frame, index, Math.max(items.length, 1), (at) => read(items[at]));
  else
    value = asReadFrom(element, select(frame, items as Value[], index, nameOf(array) ?? "table"));
  if (mayRefer(value) && !array.isTransient) noteUse(frame, element, span);
  return value;
}

function loadFromRam(frame: Frame, array: ArrayValue, index: Operand): Value {
  const { element } = array;
  const content = element.get(frame.walk);
  if (element.use.isSpoilt) return INVALID;
  const load = (): Operand => {
    const ram = ramOf(frame, array);
    const dest = frame.temporary(ram.type);
    guarded(frame, element, () => frame.emit({ op: "load", dest, array: ram, index }));
    return dest;
  };
  return asReadFrom(element, decode(content, load));
}

/** Stores to one element, or to all of them if there is no index. Returns the value as stored. */
export function storeElement(
  frame: Frame,
  array: ArrayValue,
  index: Operand | undefined,
  given: Value,
  span: Span,
): Value {
  const { element, items } = array;
  if (array.isTransient) {
    if (!isConstant(given) || (index && index.kind !== "constant")) throw new NotConstant();
    const value = constantItem(frame, element, given, span);
    if (index) items[Number(index.value)] = value;
    else items.fill(value);
    return value;
  }
  if (array.isMixed) {
    const write = (at: number): Value => {
      const item = items[at];
      if (item.kind !== "cell") return PENDING;
      item.use.isAssigned = true;
      return asReadFrom(item, writeCell(frame, item, given, span));
    };
    return index ? switchOn(frame, index, items.length, write) : items.map((_, at) => write(at))[0];
  }
  if (!index) noteHold(frame, element, NOTHING);
  const value = admit(frame, element, given, span);
  const content = element.get(frame.walk);
  if (!needsRam(content) || capacityOf(frame, array) === 0) return value;
  const ram = ramOf(frame, array);
  const operand = encode(frame, content, value);
  guarded(frame, element, () =>
    frame.emit(
      index
        ? { op: "store", array: ram, index, value: operand }
        : { op: "fill", array: ram, value: operand },
    ),
  );
  return asReadFrom(element, value);
}
