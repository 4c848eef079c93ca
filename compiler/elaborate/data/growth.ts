// Lists that are pushed to. Each `push` must run at most once for each time that the list is made,
// so the compiler can count them. If it can also tell which have run, the length is a constant.

import type { Span } from "../../../lang/source.ts";
import { intTypeHolding } from "../../../lang/types.ts";
import { constant } from "../../ir/visit.ts";
import { binary } from "../emit/arithmetic.ts";
import { readCell, writeCell } from "../emit/cells.ts";
import { Cell } from "../state/cell.ts";
import { reportUnlessConstant } from "../state/constants.ts";
import { EVER, Fact, GREATEST } from "../state/fact.ts";
import { type Frame, NotConstant } from "../state/frame.ts";
import { clearObstacles, positionOf, surroundingsOf } from "../state/obstacles.ts";
import { copyPerCall } from "../state/shape.ts";
import type { ArrayValue, Growth } from "../values/entities.ts";
import {
  int,
  type IntValue,
  isConstant,
  NOTHING,
  runtimeInt,
  type Value,
  withoutLiteral,
} from "../values/value.ts";
import { capacityOf, initialItem, isWritten, storeElement } from "./elements.ts";

export function lengthOf(frame: Frame, array: ArrayValue, span: Span): Value {
  const { walk } = frame;
  const { growth, items } = array;
  array.readIn = walk;
  if (!growth) return int(items.length, true);
  const between = surroundingsOf(frame, growth.made?.at);
  const isInStep =
    between.functions.length === 0 && !between.isOutsideSetup && !between.isInBackground;
  if (!isInStep) {
    growth.isReadByOthers.add(walk, true);
    growth.earlyReaders.push(between);
    if (frame.thread === "interrupt") keepCount(frame, array, growth);
  }
  if (!growth.isCounted.get(walk)) return int(items.length);
  const count = readCell(frame, growth.count, span);
  if (count.kind !== "int" || count.operand.kind !== "variable") return count;
  return runtimeInt(count.operand, { min: 0n, max: BigInt(capacityOf(frame, array)) });
}

export function allowGrowth({ walk }: Frame, array: ArrayValue): Growth {
  // What has been done with it so far took its length for fixed.
  if (!array.growth) walk.needsAnother = true;
  const { span } = array;
  return (array.growth ??= {
    capacity: new Fact(GREATEST),
    isCounted: new Fact(EVER),
    isReadByOthers: new Fact(EVER),
    count: new Cell({ role: "field", name: "length", span, within: array, isMutable: true }),
    earlyReaders: [],
  });
}

export function keepCount({ walk }: Frame, array: ArrayValue, growth: Growth): void {
  growth.isCounted.add(walk, true);
  array.isInRam.add(walk, true);
}

/** Once the array has its first elements. */
export function startGrowth(frame: Frame, array: ArrayValue, growth: Growth): void {
  const { walk } = frame;
  growth.made = { walk, at: positionOf(frame), suspensions: walk.suspensions };
  growth.earlyReaders = [];
  growth.capacity.add(walk, BigInt(array.items.length));
  if (growth.isCounted.get(walk)) setCount(frame, array, growth, int(array.items.length));
}

function setCount(frame: Frame, array: ArrayValue, { count }: Growth, value: IntValue): void {
  count.type = intTypeHolding(0n, BigInt(capacityOf(frame, array)));
  writeCell(frame, count, withoutLiteral(value), array.span);
}

/** Stores after the last element of a list that keeps count, and is known to have room. */
export function appendCounted(frame: Frame, array: ArrayValue, value: Value, span: Span): void {
  const count = lengthOf(frame, array, span);
  if (count.kind !== "int" || !array.growth) return;
  storeElement(frame, array, count.operand, value, span);
  setCount(frame, array, array.growth, binary(frame, "add", count, int(1)));
}

/** With `isChosen`, a reference chose the array, so it may be one that was made long before. */
export function push(
  frame: Frame,
  array: ArrayValue,
  value: Value,
  span: Span,
  isChosen: boolean,
  valueSpan: Span = span,
): boolean {
  const { walk } = frame;
  if (array.isTransient) {
    storeElement(frame, array, constant(array.items.length), value, span);
    return true;
  }
  if (frame.isEvaluating) throw new NotConstant();
  const growth = allowGrowth(frame, array);
  const { made } = growth;
  const between = surroundingsOf(frame, isChosen ? undefined : made?.at);
  const isBounded = !between.repeats && !between.isOutsideSetup && between.functions.length === 0;
  if (made?.walk !== walk || !isBounded) {
    if (made && !between.isOutsideSetup) clearObstacles(walk, between);
    refuseResizing(frame, "push", span);
    return false;
  }
  for (const { functions } of growth.earlyReaders)
    for (const node of functions) copyPerCall(walk, node);
  const isUncertain =
    between.isConditional ||
    between.isInBackground ||
    growth.earlyReaders.some(({ isInBackground }) => isInBackground) ||
    (walk.suspensions > made.suspensions && growth.isReadByOthers.get(walk));
  if (isUncertain) keepCount(frame, array, growth);
  const at = array.items.length;
  growth.capacity.add(walk, BigInt(at + 1));
  if (!isWritten(frame, array)) {
    array.hasRuntimeItems ||= !isConstant(value);
    // A new list, since the tables made of the old one are known by it.
    array.items = [...array.items, initialItem(frame, array, value, at, { span: valueSpan })];
    return true;
  }
  array.items.push(value);
  if (growth.isCounted.get(walk)) appendCounted(frame, array, value, span);
  else storeElement(frame, array, constant(at), value, span);
  return true;
}

export function refuseResizing(frame: Frame, method: string, span: Span): Value {
  const why =
    method === "push"
      ? "this `push` can run again and again, so the compiler cannot tell how much room the array needs"
      : `\`${method}\` changes the length of an array while the chip runs`;
  return reportUnlessConstant(
    frame,
    NOTHING,
    "unsupported",
    span,
    `${why}, and the NY6 has no heap`,
    "Make the array as long as it can get, as in `array<u8>(16)`, and keep a count in a variable.",
  );
}
