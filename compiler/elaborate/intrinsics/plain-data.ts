// Between compile-time values and the plain data that importers take and give.

import type { Span } from "../../../lang/source.ts";
import type { Address } from "../../ir/ir.ts";
import type { AssetData } from "../assets.ts";
import { elementsOf, makeArray } from "../data/arrays.ts";
import { entriesOf } from "../data/entries.ts";
import { makeObject } from "../data/objects.ts";
import { demandConstant } from "../state/constants.ts";
import type { Frame } from "../state/frame.ts";
import { idOf } from "../state/scope.ts";
import {
  bool,
  describe,
  isStatic,
  NOTHING,
  numeric,
  runtimeInt,
  string,
  type Value,
} from "../values/value.ts";

/** Stands for data with something in it that is not a constant, which has been reported. */
export const UNSETTLED: unique symbol = Symbol("unsettled");

const DEEPEST_DATA = 16;

export function toData(
  frame: Frame,
  value: Value,
  span: Span,
  what: string,
  depth: number = 0,
): AssetData | typeof UNSETTLED {
  const inner = (values: readonly Value[]): AssetData[] | undefined => {
    const data = values.map((item) => toData(frame, item, span, what, depth + 1));
    return data.includes(UNSETTLED) ? undefined : (data as AssetData[]);
  };
  if (value === NOTHING) return undefined;
  if (value.kind === "string" || value.kind === "fraction") return value.value;
  if (value.kind === "int" && value.operand.kind !== "variable")
    return value.operand.kind === "address" ? value.operand : Number(value.operand.value);
  if (value.kind === "bool" && value.operand.kind === "constant") return value.operand.value !== 0n;
  if (value.kind === "array" && depth < DEEPEST_DATA)
    return inner(elementsOf(frame, value, span)) ?? UNSETTLED;
  if (value.kind === "object" && depth < DEEPEST_DATA) {
    const entries = entriesOf(frame, value, span);
    const data = inner(entries.map((entry) => entry.value));
    return data ? Object.fromEntries(entries.map(({ name }, at) => [name, data[at]])) : UNSETTLED;
  }
  if (!isStatic(value)) demandConstant(frame, value, span, what);
  else
    frame.error(
      "type-mismatch",
      span,
      `${describe(value)} cannot be used as an option`,
      "Check the arguments of this call.",
    );
  return UNSETTLED;
}

function isAddress(data: object): data is Address {
  return "block" in data && "offset" in data;
}

/** `key` tells the objects and arrays that this makes from others in the same scope. */
export function fromData(frame: Frame, data: AssetData, key: string, span: Span): Value {
  if (data === undefined) return NOTHING;
  if (typeof data === "number") return numeric(data);
  if (typeof data === "string") return string(data);
  if (typeof data === "boolean") return bool(data);
  if (isAddress(data)) return runtimeInt(data);
  if (Array.isArray(data)) {
    const items = (data as readonly AssetData[]).map((item, at) =>
      fromData(frame, item, `${key}[${at}]`, span),
    );
    return makeArray(frame, `data ${key}`, items, { span, isExact: true });
  }
  const entries = Object.entries(data).map(([name, item]) => ({
    name,
    value: fromData(frame, item, `${key}.${name}`, span),
    span,
  }));
  return makeObject(frame, `data ${key}`, entries, { span, isExact: true });
}

/** Equal for equal data. */
export function keyOfData(data: AssetData): string {
  return JSON.stringify(data, (name, value: unknown) =>
    name === "block" ? idOf(value as object) : value,
  );
}
