// Reading `a[b]`, and going through the elements of any kind of value.

import type { Span } from "../../../lang/source.ts";
import type { Operand } from "../../ir/ir.ts";
import { intersect } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import { binary } from "../emit/arithmetic.ts";
import { compare } from "../emit/comparisons.ts";
import { isFractional, withInts } from "../emit/conversion.ts";
import { helpForKind } from "../emit/refusals.ts";
import { asChoiceIfText, choose, merge, select, switchOn } from "../emit/select.ts";
import { lookUp } from "../emit/tables.ts";
import { assumePresent, checkDefined, checkIndex, trap } from "../emit/traps.ts";
import { demandConstant, reportUnlessConstant } from "../state/constants.ts";
import { mayRefer, noteUse } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import type { ArrayValue, ObjectValue } from "../values/entities.ts";
import { nameOf } from "../values/naming.ts";
import {
  type Choice,
  constantOf,
  constantText,
  describe,
  int,
  type IntValue,
  INVALID,
  NOTHING,
  possibilitiesOf,
  runtimeInt,
  string,
  type Value,
  withoutLiteral,
} from "../values/value.ts";
import { elementsOf, readElement } from "./arrays.ts";
import { isConstantArray } from "./elements.ts";
import { ownNames } from "./entries.ts";
import { constantMember, readMember } from "./members.ts";

/** With `mayLack`, an index out of range gives undefined instead of a fault. */
export function readIndex(
  frame: Frame,
  object: Value,
  given: Value,
  span: Span,
  mayLack: boolean = false,
): Value {
  const key = assumePresent(frame, asChoiceIfText(frame, given));
  if (object.kind === "unknown") return object;
  if (key.kind === "unknown") return key;
  if (key.kind === "string") return readMember(frame, object, key.value, span, mayLack);
  if (key.kind === "choice" && !isFractional(key)) {
    const names = checkDefined(frame, key, "use it as an index");
    return switchOn(frame, key.index, names.length, (at) =>
      readIndex(frame, object, names[at], span, mayLack),
    );
  }
  if (mayLack && key.kind === "int" && isList(object))
    return ifInRange(frame, object, key, span, (index) => readIndex(frame, object, index, span));
  switch (object.kind) {
    case "array":
      return readElement(frame, object, key, span);
    case "choice":
      return readChosenElement(frame, object, key, span, mayLack);
    case "string":
      return pickFromString(frame, object.value.split("").map(string), key, span);
    case "object": {
      const keys = keysOf(frame, object, key, span, mayLack);
      if (!keys) return INVALID;
      return switchOn(frame, keys.index, keys.names.length, (at) =>
        readMember(frame, object, keys.names[at], span, mayLack),
      );
    }
    default:
      if (object.kind === "native" && object.namesByValue && key.kind === "int")
        return nameOfMember(frame, object.namesByValue, key);
      return frame.error(
        "type-mismatch",
        span,
        `${describe(object)} cannot be indexed`,
        helpForKind(object, "Index an array."),
      );
  }
}

function isList(value: Value): boolean {
  return possibilitiesOf(value).every(({ kind }) => kind === "array" || kind === "string");
}

function ifInRange(
  frame: Frame,
  list: Value,
  index: IntValue,
  span: Span,
  read: (index: IntValue) => Value,
): Value {
  const length = readMember(frame, list, "length", span);
  if (length.kind !== "int") return length;
  const inRange = intersect(index.range, { min: 0n, max: length.range.max - 1n });
  if (!inRange || length.range.max === 0n) return NOTHING;
  const nothing = (): Value => NOTHING;
  return choose(frame, compare(frame, "lt", index, int(0), span), nothing, () =>
    choose(frame, compare(frame, "ge", index, length, span), nothing, () =>
      read(runtimeInt(index.operand, inRange)),
    ),
  );
}

/** `Mode[mode]`. */
function nameOfMember(frame: Frame, names: ReadonlyMap<bigint, string>, key: IntValue): Value {
  const known = constantOf(key);
  if (known !== undefined) return names.has(known) ? string(names.get(known)!) : NOTHING;
  const index = positionAmong(frame, [...names.keys()], key, () => int(names.size));
  return select(frame, [...[...names.values()].map(string), NOTHING], index, "names");
}

export function pickFromString(
  frame: Frame,
  values: readonly Value[],
  index: Value,
  span: Span,
): Value {
  return withInts(frame, [index], span, "an index", (at) => {
    checkIndex(frame, at, int(values.length), "the string", span);
    return values.length > 0 ? select(frame, values, at.operand, "text") : int(0);
  });
}

/** `rows[i][j]`. Constant rows are laid end to end in one table. */
function readChosenElement(
  frame: Frame,
  choice: Choice,
  key: Value,
  span: Span,
  mayLack: boolean,
): Value {
  const rows = checkDefined(frame, choice, "read an element");
  const isTable = (row: Value): row is ArrayValue =>
    row.kind === "array" && !row.growth && row.items.length > 0 && isConstantArray(frame, row);
  if (key.kind !== "int" || !rows.every(isTable))
    return switchOn(frame, choice.index, rows.length, (at) =>
      readIndex(frame, rows[at], withoutLiteral(key), span, mayLack),
    );
  const lengths = rows.map((row) => row.items.length);
  const perRow = (numbers: number[], name: string): IntValue =>
    lookUp(
      frame,
      numbers.map((number) => int(number)),
      choice.index,
      name,
    );
  checkIndex(frame, key, perRow(lengths, "lengths"), "the array", span);
  const name = nameOf(rows[0])?.replace(/\[\d+\]$/, "") ?? "table";
  const column = constantOf(key);
  const entries = rows.flatMap(({ items }) =>
    column === undefined ? items : [items[Number(column)] ?? items[0]],
  ) as Value[];
  if (entries.some(mayRefer)) for (const row of rows) noteUse(frame, row.element, span);
  if (column !== undefined) return select(frame, entries, choice.index, name);
  let next = 0;
  const starts = lengths.map((length) => (next += length) - length);
  return select(frame, entries, binary(frame, "add", perRow(starts, "starts"), key).operand, name);
}

/** A name that no object has, for a key that is none of its numbered fields. */
const NO_FIELD = "\0";

/** The names that `object[key]` may mean, and which of them it does. */
export function keysOf(
  frame: Frame,
  object: ObjectValue,
  key: Value,
  span: Span,
  mayLack: boolean = false,
): { names: string[]; index: Operand } | undefined {
  const options = key.kind === "choice" ? checkDefined(frame, key, "use it as a key") : [key];
  const texts = options.map(constantText);
  if (!texts.includes(undefined))
    return { names: texts as string[], index: key.kind === "choice" ? key.index : constant(0) };
  const names = ownNames(frame, object).filter((name) => /^-?\d+$/.test(name));
  if (key.kind !== "int" || names.length === 0) {
    reportUnlessConstant(
      frame,
      key,
      "type-mismatch",
      span,
      `this object cannot be indexed with ${describe(key)} that is only known at run time`,
      "Give it all its numbered fields where it is made, or use an array.",
    );
    return undefined;
  }
  const otherwise = (): Value => {
    if (mayLack) return int(names.length);
    const parts = ["there is no field ", { value: key.operand, format: "number" as const }];
    trap(frame, { code: "index-out-of-range", parts });
    return int(0);
  };
  const index = positionAmong(frame, names.map(BigInt), key, otherwise);
  return { names: mayLack ? [...names, NO_FIELD] : names, index };
}

function positionAmong(
  frame: Frame,
  numbers: readonly bigint[],
  key: IntValue,
  otherwise: () => Value,
): Operand {
  const { builder } = frame;
  const arms = numbers
    .map((value, at) => ({ value, start: builder.block("case"), run: () => int(at) }))
    .filter(({ value }) => value >= key.range.min && value <= key.range.max);
  const last = { start: builder.block("default"), run: otherwise };
  const cases = arms.map(({ value, start }) => ({ value, target: start }));
  frame.exit({ op: "switch", value: key.operand, cases, otherwise: last.start });
  const found = merge(frame, [...arms, last]);
  return found.kind === "int" ? found.operand : constant(0);
}

/** A string as the list that `for...of` and `...` go through: whole characters, not UTF-16 units. */
export function charactersOf(text: string): Value[] {
  return Array.from(text, string);
}

/** Every element, for `...` and its like. The run must not decide how many there are. */
export function listOf(frame: Frame, value: Value, span: Span, user: string): Value[] {
  if (value.kind === "unknown") return [value];
  if (value.kind === "array") return elementsOf(frame, value, span);
  if (value.kind === "string") return charactersOf(value.value);
  const options = possibilitiesOf(value).filter((option) => option !== NOTHING);
  const odd = options.find((option) => !isList(option)) ?? (options.length === 0 && value);
  if (odd) {
    const message = `${user} needs an array, not ${describe(odd)}`;
    return [frame.error("type-mismatch", span, message, helpForKind(odd, "Give it an array."))];
  }
  const lengths = new Set(
    options.map((option) => constantOf(constantMember(frame, option, "length", span) ?? NOTHING)),
  );
  const [length] = lengths;
  if (lengths.size > 1 || length === undefined)
    return [demandConstant(frame, value, span, `the length of the array that ${user} is given`)];
  return Array.from({ length: Number(length) }, (_, at) => readIndex(frame, value, int(at), span));
}
