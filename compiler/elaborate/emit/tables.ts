// Constant numbers chosen by a run-time index.

import { NUMBER } from "../../../lang/types.ts";
import type { Address, Constant, Operand, Table } from "../../ir/ir.ts";
import { fits, type Range, rangeOfOperand, typeFor, union } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import type { Frame } from "../state/frame.ts";
import { idOf } from "../state/scope.ts";
import { type BoolValue, type IntValue, runtimeInt, Trait, withTraits } from "../values/value.ts";

type TableEntry = IntValue | BoolValue;

export interface KnownTable {
  readonly table: Table;
  readonly range: Range;
  readonly traits: number;
  /** Set if entry i is the first plus i times this. */
  readonly step?: bigint;
}

/** `entries[index]`: by arithmetic if the entries count up in ones or never change, else from ROM. */
export function lookUp(
  frame: Frame,
  entries: readonly TableEntry[],
  index: Operand,
  name: string,
): IntValue {
  if (index.kind === "constant")
    return runtimeInt((entries[Number(index.value)] ?? entries[0]).operand);
  const { table, range, step, traits } = tableOf(frame, entries, name);
  const [first] = table.values;
  if (step === 0n) return withTraits(runtimeInt(first), traits);
  if (step === 1n && range.min === 0n) return runtimeInt(index, range);
  const dest = frame.temporary(table.type);
  if (step === 1n) frame.emit({ op: "add", dest, a: index, b: first });
  else frame.emit({ op: "load", dest, array: table, index });
  return { kind: "int", operand: dest, range, traits };
}

/** Equal tables are stored once. */
function tableOf({ walk }: Frame, entries: readonly TableEntry[], name: string): KnownTable {
  let known = walk.tables.get(entries);
  if (known) return known;
  const values = entries.map(({ operand }) =>
    operand.kind === "variable" ? constant(0) : operand,
  );
  const key = values.map(entryKey).join();
  known = walk.tables.get(key);
  if (!known) {
    const range = values.map(rangeOfOperand).reduce(union);
    const table: Table = { kind: "table", name, type: typeFor(range), values };
    known = { table, range, traits: fits(range, NUMBER) ? 0 : Trait.wide, step: stepOf(values) };
    walk.tables.set(key, known);
  }
  walk.tables.set(entries, known);
  return known;
}

function entryKey(value: Constant | Address): string {
  return value.kind === "constant" ? `${value.value}` : `@${idOf(value.block)}+${value.offset}`;
}

function stepOf(values: readonly (Constant | Address)[]): bigint | undefined {
  const [first] = values;
  if (values.every((value) => entryKey(value) === entryKey(first))) return 0n;
  if (first.kind !== "constant") return undefined;
  const countsUp = values.every(
    (value, at) => value.kind === "constant" && value.value === first.value + BigInt(at),
  );
  return countsUp ? 1n : undefined;
}
