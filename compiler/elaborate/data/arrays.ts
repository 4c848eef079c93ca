// Making arrays, and reading and writing their elements with the index checked.

import { RAM_NIBBLES } from "../../../chip/parts.ts";
import type { Span } from "../../../lang/source.ts";
import { NUMBER } from "../../../lang/types.ts";
import type { Operand } from "../../ir/ir.ts";
import { constant } from "../../ir/visit.ts";
import { noPlace } from "../emit/cells.ts";
import { requireInt, withInts } from "../emit/conversion.ts";
import { isSharedCell } from "../emit/storage.ts";
import { checkIndex } from "../emit/traps.ts";
import { demandConstant } from "../state/constants.ts";
import { keepAlive, noteMaking } from "../state/events.ts";
import { type Frame, NotConstant } from "../state/frame.ts";
import { obstaclesOf } from "../state/obstacles.ts";
import { decide } from "../state/shape.ts";
import type { ArrayValue, Place } from "../values/entities.ts";
import { nameAfterContainer } from "../values/naming.ts";
import {
  constantOf,
  type IntValue,
  INVALID,
  isConstant,
  NOTHING,
  type Value,
  withoutLiteral,
} from "../values/value.ts";
import {
  allocateArray,
  type ArrayOptions,
  capacityOf,
  initialiseElements,
  loadElement,
  storeElement,
  titleOfArray,
} from "./elements.ts";
import { lengthOf, startGrowth } from "./growth.ts";
import { initialiseRecords, loadRecord, storeRecord } from "./records.ts";

/** As many as the largest ROM that code can share, in elements. */
export const LONGEST_ARRAY = 1 << 19;
/** Ten times what could ever fit: a near miss is left to the linker, which lists the largest users. */
const MOST_ELEMENTS_IN_RAM = 10 * RAM_NIBBLES;

/** The array that this code makes. `key` tells it from others in the same scope. */
export function makeArray(
  frame: Frame,
  key: unknown,
  values: readonly Value[],
  options: ArrayOptions,
): ArrayValue {
  const { span } = options;
  const array = frame.scope.once(key, () => allocateArray(frame, options));
  array.obstacles = obstaclesOf(frame);
  const useValues = keepAlive(frame, array.obstacles ? values : [], span);
  noteMaking(frame, array, span, array.obstacles);
  useValues();
  if (frame.walk.build.shape.recordArrays.has(span) && !frame.isEvaluating)
    initialiseRecords(frame, array, values, span);
  else initialiseElements(frame, array, values, options);
  if (array.growth) startGrowth(frame, array, array.growth);
  return array;
}

/** After the check, a constant index that is out of range is replaced by one that does no harm. */
function checkedIndex(frame: Frame, array: ArrayValue, index: IntValue, span: Span): Operand {
  const length = lengthOf(frame, array, span);
  if (length.kind === "int") checkIndex(frame, index, length, titleOfArray(array), span);
  const at = constantOf(index);
  const isOutside = at !== undefined && (at < 0n || at >= capacityOf(frame, array));
  return isOutside ? constant(0) : index.operand;
}

/** The element at an index that is known to be in range. */
export function elementAt(frame: Frame, array: ArrayValue, index: Operand, span: Span): Value {
  if (array.records) return loadRecord(frame, array.records, index, span);
  const value = loadElement(frame, array, index, span);
  if (value === NOTHING && !array.isTransient) expectRecords(frame, array);
  return value;
}

/** `array<Note>(16)` that is never given an object can only mean sixteen records of zeros. */
function expectRecords({ walk }: Frame, array: ArrayValue): void {
  const { type } = array.element;
  if (type?.kind !== "object" || type.class || type.fields.size === 0 || array.growth) return;
  if (array.items.every((item) => item === NOTHING))
    walk.whenSettled.push(() => decide(walk, walk.build.shape.recordArrays, array.span));
}

export function readElement(frame: Frame, array: ArrayValue, key: Value, span: Span): Value {
  return withInts(frame, [key], span, "an index", (index) =>
    elementAt(frame, array, checkedIndex(frame, array, index, span), span),
  );
}

/** Undefined, after an error, if only the run can tell. */
export function constantLength(frame: Frame, array: ArrayValue, span: Span): number | undefined {
  const length = lengthOf(frame, array, span);
  if (isConstant(length)) return Number(constantOf(length));
  demandConstant(frame, length, span, `the length of ${titleOfArray(array)}`);
  return undefined;
}

export function elementsOf(frame: Frame, array: ArrayValue, span: Span): Value[] {
  const length = constantLength(frame, array, span);
  if (length === undefined) return [INVALID];
  return Array.from({ length }, (_, at) => elementAt(frame, array, constant(at), span));
}

export function elementPlace(frame: Frame, array: ArrayValue, key: Value, at: Span): Place {
  const checked = requireInt(frame, key, at, "an index");
  if (checked.kind !== "int") return noPlace(checked);
  if (!makeWritable(frame, array, at)) return noPlace();
  // Checked when it is used, since this may be only one of the arrays that a reference could mean.
  const checkIt = (): Operand => checkedIndex(frame, array, checked, at);
  return {
    type: array.isMixed ? undefined : (array.element.type ?? NUMBER),
    read: () => elementAt(frame, array, checkIt(), at),
    write(value, span) {
      // At compile time, as in JavaScript, assigning just past the end adds an element.
      const isNext = array.isTransient && constantOf(checked) === BigInt(array.items.length);
      const index = isNext && !array.isTyped ? checked.operand : checkIt();
      if (index.kind === "constant") nameAfterContainer(value, array, `[${index.value}]`);
      const stored = assignElement(frame, array, index, value, span);
      // As in JavaScript, a typed array wraps what it keeps, but not the assignment's value.
      return array.isTyped ? withoutLiteral(value) : stored;
    },
    isShared: () => !array.isTransient && isSharedCell(frame, array.element),
  };
}

/** The index is known to be in range. Returns the value as it was stored. */
export function assignElement(
  frame: Frame,
  array: ArrayValue,
  index: Operand,
  value: Value,
  span: Span,
): Value {
  if (array.records) return storeRecord(frame, array.records, index, value, span);
  const stored = storeElement(frame, array, index, value, span);
  array.element.use.isAssigned = true;
  return stored;
}

export function refuseIfReadonly(frame: Frame, array: ArrayValue, span: Span): boolean {
  const help =
    "A readonly array lies in ROM. Leave out `readonly` or `as const` to keep it in RAM.";
  if (array.isReadonly)
    frame.error("assign-to-constant", span, `${titleOfArray(array)} is readonly`, help);
  return array.isReadonly;
}

export function makeWritable(frame: Frame, array: ArrayValue, span: Span): boolean {
  if (refuseIfReadonly(frame, array, span)) return false;
  if (array.isTransient) return true;
  if (frame.isEvaluating) throw new NotConstant();
  if (array.items.length > MOST_ELEMENTS_IN_RAM) {
    const message = `${titleOfArray(array)} has ${array.items.length} elements and is written, but the RAM has only ${RAM_NIBBLES} nibbles`;
    const help = "Make it shorter, or never write it, so that it lies in ROM.";
    frame.error("out-of-ram", span, message, help);
    return false;
  }
  array.isInRam.add(frame.walk, true);
  return true;
}
