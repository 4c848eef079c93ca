// The range of one value, from those of its inputs.

import type { Table } from "../../ir/ir.ts";
import {
  decideComparison,
  exactly,
  fits,
  greatest,
  intersect,
  type Range,
  rangeOfBinary,
  rangeOfOperand,
  rangeOfType,
  satisfying,
  union,
  wrapRange,
} from "../../ir/ranges.ts";
import type { Value } from "./values.ts";

const BIT: Range = { min: 0n, max: 1n };
const NIBBLE: Range = { min: 0n, max: 15n };
const ROM_WORD: Range = { min: 0n, max: 1023n };
/** A stretch of a table up to this long is looked at by itself. */
const SHORT_STRETCH = 64n;

export function rangeFromInputs(value: Value): Range | undefined {
  switch (value.kind) {
    case "literal":
      return rangeOfOperand(value.literal!);
    case "result": {
      const range = rangeBeforeWrapping(value);
      return range && wrapRange(range, value.type);
    }
    case "refined": {
      const [{ range }, { range: other }] = value.inputs;
      return range && other && satisfying(value.test!, range, other);
    }
    default:
      return value.isOpaque ? rangeOfType(value.type) : rangeOfAnyInput(value);
  }
}

function rangeOfAnyInput({ inputs, edges, type }: Value): Range | undefined {
  let all: Range | undefined;
  for (let at = 0; at < inputs.length; at++) {
    const { range } = inputs[at];
    if (!range || edges?.[at].isDead) continue;
    all = all ? union(all, wrapRange(range, type)) : wrapRange(range, type);
  }
  return all;
}

/** The range of what an instruction computes, before it is stored. */
export function rangeBeforeWrapping({ site, inputs, type }: Value): Range | undefined {
  const { step } = site!;
  const a = inputs.at(0)?.range;
  const b = inputs.at(1)?.range;
  switch (step.op) {
    case "copy":
    case "call":
      return a;
    case "load":
      return step.array.kind === "table" ? a && rangeOfTable(step.array, a) : a;
    case "loadNext":
      return rangeOfTable(step.table);
    case "compare": {
      if (!a || !b) return undefined;
      const outcome = decideComparison(step.test, a, b);
      return outcome === undefined ? BIT : exactly(BigInt(outcome));
    }
    case "sub":
      return a && b && rangeOfDifference(inputs[0], inputs[1]);
    case "readRegister":
      return NIBBLE;
    case "readRom":
      return ROM_WORD;
    case "taskIsRunning":
      return BIT;
    default:
      if (step.op !== "branch" && "b" in step) return a && b && rangeOfBinary(step.op, a, b);
      return rangeOfType(type);
  }
}

/** `a - b` is not negative after a test of `a >= b`, which their ranges alone cannot show. */
function rangeOfDifference(a: Value, b: Value): Range {
  const range = rangeOfBinary("sub", a.range!, b.range!);
  if (a.kind !== "refined" || a.inputs[1].root !== b.root) return range;
  if (a.test !== "gt" && a.test !== "ge") return range;
  const floor = a.test === "gt" ? 1n : 0n;
  return { min: greatest(range.min, floor), max: greatest(range.max, floor) };
}

export function rangeOfAll(values: readonly Value[]): Range | undefined {
  let all: Range | undefined;
  for (const { range } of values) if (range) all = all ? union(all, range) : range;
  return all;
}

/** Whether storing the value leaves it as it was computed. */
export function isStoredWhole(value: Value): boolean {
  const ranges = value.site ? [rangeBeforeWrapping(value)] : value.inputs.map(({ range }) => range);
  return ranges.every((range) => !range || fits(range, value.type));
}

const wholeTables = new WeakMap<Table, Range>();

export function rangeOfTable(table: Table, index?: Range): Range {
  if (table.values.length === 0) return exactly(0n);
  const stretch = index && intersect(index, { min: 0n, max: BigInt(table.values.length - 1) });
  if (stretch && stretch.max - stretch.min < SHORT_STRETCH)
    return rangeOfElements(table.values.slice(Number(stretch.min), Number(stretch.max) + 1));
  if (!wholeTables.has(table)) wholeTables.set(table, rangeOfElements(table.values));
  return wholeTables.get(table)!;
}

function rangeOfElements(values: Table["values"]): Range {
  return values.map(rangeOfOperand).reduce(union);
}
