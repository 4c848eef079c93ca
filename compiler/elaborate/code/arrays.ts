// Reading and writing elements.

import { RAM_NIBBLES } from "../../../chip/parts.ts";
import type { Span } from "../../../lang/source.ts";
import type { Operand } from "../../ir/ir.ts";
import { constant } from "../../ir/visit.ts";
import type { Cell } from "../state/cell.ts";
import { type Frame, NotConstant } from "../state/frame.ts";
import { demandConstant } from "../state/setup.ts";
import { decode, encode, needsRam } from "../values/content.ts";
import { requireInt } from "../values/conversion.ts";
import { nameAfterContainer, nameOf } from "../values/naming.ts";
import { select, switchOn, withoutLiteral } from "../values/select.ts";
import {
  type ArrayValue,
  type Choice,
  constantOf,
  int,
  type IntValue,
  INVALID,
  isConstant,
  isScalar,
  type Value,
} from "../values/value.ts";
import { binary, withInts } from "./arithmetic.ts";
import { checkKept, noPlace, type Place } from "./assignments.ts";
import { readIndex } from "./members.ts";
import { checkDefined, checkIndex } from "./traps.ts";

/** Run-time values that are never changed stay in variables of their own, up to this many. */
const MOST_SEPARATE_ITEMS = 3;

/** Ten times what could ever fit: a near miss is left to the linker, which lists the largest users. */
const MOST_ELEMENTS_IN_RAM = 10 * RAM_NIBBLES;

function titleOf(array: ArrayValue): string {
  const name = nameOf(array);
  return name === undefined ? "the array" : `\`${name}\``;
}

/** After the check, a constant index that is out of range is replaced by one that does no harm. */
function checkedIndex(frame: Frame, array: ArrayValue, index: IntValue, span: Span): Operand {
  array.readIn = frame.pass;
  checkIndex(frame, index, int(array.items.length), titleOf(array), span);
  const at = constantOf(index);
  return at !== undefined && (at < 0n || at >= array.items.length) ? constant(0) : index.operand;
}

export function readElement(frame: Frame, array: ArrayValue, key: Value, span: Span): Value {
  return withInts(frame, [key], span, "an index", (index) =>
    load(frame, array, checkedIndex(frame, array, index, span), span),
  );
}

export function elementsOf(frame: Frame, array: ArrayValue, span: Span): Value[] {
  array.readIn = frame.pass;
  return array.items.map((_, at) => load(frame, array, constant(at), span));
}

/** For `...`: the elements of whichever array is meant, which must not decide how many there are. */
export function elementsOfChosen(frame: Frame, choice: Choice, span: Span): Value[] {
  const [first] = choice.options;
  const isAlike = (option: Value): boolean =>
    option.kind === "array" && first.kind === "array" && option.items.length === first.items.length;
  if (first.kind === "array" && choice.options.every(isAlike))
    return first.items.map((_, at) => readChosenElement(frame, choice, int(at), span));
  demandConstant(frame, choice, span, "the length of an array that `...` takes apart");
  return [INVALID];
}

/** The element at an index that is known to be in range. */
export function load(frame: Frame, array: ArrayValue, index: Operand, span: Span): Value {
  const { pass } = frame;
  const { items, element } = array;
  if (items.length === 0) return int(0);
  if (index.kind === "variable" && array.hasRuntimeItems && items.length > MOST_SEPARATE_ITEMS)
    array.isInRam.add(pass, true);
  if (!array.isTransient && array.isInRam.get(pass)) {
    const content = element.get(pass);
    const fromRam = (): Operand => {
      const ram = element.ramArray(content, items.length);
      const dest = frame.temporary(ram.type);
      element.guard(frame, () => frame.emit({ op: "load", dest, array: ram, index }));
      return dest;
    };
    return element.present(decode(content, fromRam));
  }
  const read = (item: Value | Cell): Value =>
    item.kind === "cell" ? item.read(frame, span) : item;
  if (index.kind === "constant" || array.hasRuntimeItems)
    return switchOn(frame, index, items.length, (at) => read(items[at]));
  return element.present(select(frame, items as Value[], index, nameOf(array) ?? "table"));
}

/** `rows[i][j]`. Constant rows are laid end to end in one table. */
export function readChosenElement(frame: Frame, choice: Choice, key: Value, span: Span): Value {
  const rows = checkDefined(frame, choice, "read an element");
  const isTable = (row: Value): row is ArrayValue =>
    row.kind === "array" &&
    !row.hasRuntimeItems &&
    row.items.length > 0 &&
    !row.isInRam.get(frame.pass);
  if (key.kind !== "int" || !rows.every(isTable))
    return switchOn(frame, choice.index, rows.length, (at) =>
      readIndex(frame, rows[at], withoutLiteral(key), span),
    );
  const lengths = rows.map((row) => row.items.length);
  const perRow = (numbers: number[], name: string): IntValue =>
    select(
      frame,
      numbers.map((number) => int(number)),
      choice.index,
      name,
    ) as IntValue;
  for (const row of rows) row.readIn = frame.pass;
  checkIndex(frame, key, perRow(lengths, "lengths"), "the array", span);
  const name = nameOf(rows[0])?.replace(/\[\d+\]$/, "") ?? "table";
  const column = constantOf(key);
  if (column !== undefined) {
    const cells = rows.map(({ items }) => items[Number(column)] ?? items[0]);
    return select(frame, cells as Value[], choice.index, name);
  }
  let next = 0;
  const start = perRow(
    lengths.map((length) => (next += length) - length),
    "starts",
  );
  const all = rows.flatMap((row) => row.items as Value[]);
  return select(frame, all, binary(frame, "add", start, key).operand, name);
}

export function elementPlace(frame: Frame, array: ArrayValue, key: Value, at: Span): Place {
  const checked = requireInt(frame, key, at, "an index");
  if (checked.kind !== "int") return noPlace(checked);
  if (!makeWritable(frame, array, at)) return noPlace();
  // Checked when it is used, since this may be only one of the arrays that a reference could mean.
  const checkIt = (): Operand => checkedIndex(frame, array, checked, at);
  return {
    type: array.element.type,
    read: () => load(frame, array, checkIt(), at),
    write(value, span) {
      const index = checkIt();
      if (index.kind === "constant") nameAfterContainer(value, array, `[${index.value}]`);
      return store(frame, array, index, value, span);
    },
    isShared: () => !array.isTransient && array.element.isShared(frame),
  };
}

export function makeWritable(frame: Frame, array: ArrayValue, span: Span): boolean {
  if (array.isReadonly) {
    const help =
      "A readonly array lies in ROM. Leave out `readonly` or `as const` to keep it in RAM.";
    frame.error("assign-to-constant", span, `${titleOf(array)} is readonly`, help);
    return false;
  }
  if (array.isTransient) return true;
  if (frame.isEvaluating) throw new NotConstant();
  if (array.items.length > MOST_ELEMENTS_IN_RAM) {
    const message = `${titleOf(array)} has ${array.items.length} elements and is written, but the RAM has only ${RAM_NIBBLES} nibbles`;
    frame.error(
      "out-of-ram",
      span,
      message,
      "Make it shorter, or never write it, so that it lies in ROM.",
    );
    return false;
  }
  array.isInRam.add(frame.pass, true);
  return true;
}

/** Stores to one element, or to all of them if there is no index. Returns the value as stored. */
export function store(
  frame: Frame,
  array: ArrayValue,
  index: Operand | undefined,
  given: Value,
  span: Span,
): Value {
  const { element, items } = array;
  if (array.isTransient) {
    const value = withoutLiteral(element.convert(frame, given, span));
    if (!isConstant(value) || (index && index.kind !== "constant")) throw new NotConstant();
    if (index) items[Number(index.value)] = value;
    else items.fill(value);
    return value;
  }
  if (!isScalar(given)) checkKept(frame, given, span);
  const value = element.accept(frame, given, span);
  const content = element.get(frame.pass);
  if (!needsRam(content) || items.length === 0) return value;
  const ram = element.ramArray(content, items.length);
  const operand = encode(frame, content, value);
  element.guard(frame, () =>
    frame.emit(
      index
        ? { op: "store", array: ram, index, value: operand }
        : { op: "fill", array: ram, value: operand },
    ),
  );
  return element.present(value);
}
