// Constant numbers chosen by a run-time index.

import type { Address, Constant, Declaration, Operand, Table } from "../../ir/ir.ts";
import { type Range, rangeOfOperand, typeFor, union } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import type { Frame } from "../state/frame.ts";
import { idOf } from "../state/scope.ts";
import { type BoolValue, type IntValue, runtimeInt } from "./value.ts";

type Entry = IntValue | BoolValue;

export interface KnownTable {
  readonly table: Table;
  readonly range: Range;
  /** Set if entry i is the first plus i times this. */
  readonly step?: bigint;
}

/** `entries[index]`: by arithmetic if the entries count up in ones or never change, else from ROM. */
export function lookUp(
  frame: Frame,
  entries: readonly Entry[],
  index: Operand,
  name: string,
  declaration?: Declaration,
): IntValue {
  if (index.kind === "constant")
    return runtimeInt((entries[Number(index.value)] ?? entries[0]).operand);
  const { table, range, step } = tableOf(frame, entries, name, declaration);
  const [first] = table.values;
  if (step === 0n) return runtimeInt(first);
  if (step === 1n && range.min === 0n) return runtimeInt(index, range);
  const dest = frame.temporary(table.type);
  if (step === 1n) frame.emit({ op: "add", dest, a: index, b: first });
  else frame.emit({ op: "load", dest, array: table, index });
  return runtimeInt(dest, range);
}

/** Equal tables are stored once. */
function tableOf(
  { pass }: Frame,
  entries: readonly Entry[],
  name: string,
  declaration?: Declaration,
): KnownTable {
  let known = pass.tables.get(entries);
  if (known) return known;
  const values = entries.map(({ operand }) =>
    operand.kind === "variable" ? constant(0) : operand,
  );
  const key = values.map(keyOf).join();
  known = pass.tables.get(key);
  if (!known) {
    const range = values.map(rangeOfOperand).reduce(union);
    const table: Table = { kind: "table", name, type: typeFor(range), values, declaration };
    known = { table, range, step: stepOf(values) };
    pass.tables.set(key, known);
  }
  pass.tables.set(entries, known);
  return known;
}

function keyOf(value: Constant | Address): string {
  return value.kind === "constant" ? `${value.value}` : `@${idOf(value.block)}+${value.offset}`;
}

function stepOf(values: readonly (Constant | Address)[]): bigint | undefined {
  const [first] = values;
  if (values.every((value) => keyOf(value) === keyOf(first))) return 0n;
  if (first.kind !== "constant") return undefined;
  const countsUp = values.every(
    (value, at) => value.kind === "constant" && value.value === first.value + BigInt(at),
  );
  return countsUp ? 1n : undefined;
}
