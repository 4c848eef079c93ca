// Reading and writing cells. One that holds a single value in the whole program is a constant.

import type { Span } from "../../../lang/source.ts";
import { type IntType, NUMBER } from "../../../lang/types.ts";
import type { Operand } from "../../ir/ir.ts";
import { fits, rangeOfType } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import type { Cell } from "../state/cell.ts";
import { reportUnlessConstant } from "../state/constants.ts";
import type { Coroutine } from "../state/coroutine.ts";
import { mayRefer, noteHold, noteUse } from "../state/events.ts";
import { type Frame, NotConstant } from "../state/frame.ts";
import { obstaclesOf } from "../state/obstacles.ts";
import {
  type Content,
  contentOf,
  decode,
  joinContents,
  needsRam,
  widened,
} from "../values/content.ts";
import type { Place } from "../values/entities.ts";
import {
  describe,
  INVALID,
  isConstant,
  isScalar,
  NOTHING,
  PENDING,
  type Value,
} from "../values/value.ts";
import { asReadFrom, convert, titleOfCell } from "./cell-types.ts";
import { isFractional, WIDE_NUMBER, WIDEST_NUMBER } from "./conversion.ts";
import { encode } from "./encoding.ts";
import { helpForKind, refuseFraction } from "./refusals.ts";
import { switchOn } from "./select.ts";
import { guarded, isSharedCell, variableOf } from "./storage.ts";

/** An exact place that is stored to again takes one of these, so that its range stops growing. */
const EXACT_TYPES: readonly IntType[] = [NUMBER, WIDE_NUMBER, WIDEST_NUMBER];
/** A range that has grown in this many walks feeds itself, as in `p = { x: p.x + 1 }`. */
const GROWTHS_BEFORE_WIDENING = 12;

export function readCell(frame: Frame, cell: Cell, span: Span): Value {
  if (cell.options.isCompileTime) {
    if (cell.current === PENDING) throw new NotConstant();
    return asReadFrom(cell, cell.current);
  }
  const content = cell.get(frame.walk);
  const { use } = cell;
  if (use.isSpoilt) return INVALID;
  if (content.kind === "none") use.readTooEarly ??= frame.blame(span);
  const stored = decode(content, () => loadCell(frame, cell, content));
  if (mayRefer(stored)) noteUse(frame, cell, span);
  const value = asReadFrom(cell, stored);
  return use.rangeHere && value.kind === "int" && content.kind === "int"
    ? { ...value, range: use.rangeHere }
    : value;
}

/** Its value if that never changes. */
export function peekCell(frame: Frame, cell: Cell, span: Span): Value | undefined {
  const isFixed = cell.options.isCompileTime || cell.get(frame.walk).kind === "one";
  return isFixed ? readCell(frame, cell, span) : undefined;
}

function loadCell(frame: Frame, cell: Cell, content: Content): Operand {
  if (frame.isEvaluating) throw new NotConstant();
  const variable = variableOf(cell, content);
  if (!isSharedCell(frame, cell) && !cell.options.isMutable) return variable;
  // An operand to the right may change it before the value is used.
  const dest = frame.temporary(variable.type);
  guarded(frame, cell, () => frame.emit({ op: "copy", dest, a: variable }));
  return dest;
}

/** Returns the value as it was stored. `owner` is the task whose variable it is. */
export function writeCell(
  frame: Frame,
  cell: Cell,
  given: Value,
  span: Span,
  owner?: Coroutine,
): Value {
  const isFirst = !cell.wasStoredIn(frame.walk);
  const value = admit(frame, cell, given, span, owner);
  if (cell.options.isCompileTime) return value;
  const content = cell.get(frame.walk);
  if (!needsRam(content)) return value;
  const dest = variableOf(cell, content);
  const a = encode(frame, content, value);
  if (isFirst && isConstant(value) && cell.options.startsAtReset && !obstaclesOf(frame))
    frame.walk.initialiser.emit({ op: "copy", dest, a }, frame.origin);
  else guarded(frame, cell, () => frame.emit({ op: "copy", dest, a }));
  return value;
}

/** Counts a value among those that the cell holds, and returns it converted. Makes no store. */
export function admit(
  frame: Frame,
  cell: Cell,
  given: Value,
  span: Span,
  owner?: Coroutine,
): Value {
  if (cell.options.isCompileTime) {
    const value = convert(frame, cell, given, span);
    if (!isConstant(value)) throw new NotConstant();
    return (cell.current = value);
  }
  if (frame.isEvaluating) throw new NotConstant();
  cell.enter(frame.walk);
  const { use, options } = cell;
  let value = convert(frame, cell, given, span);
  if (joinContents(cell.seen, contentOf(value)).kind === "clash")
    value = reportClash(frame, cell, value, span);
  use.isSpoilt ||= value === INVALID;
  use.hasPendingStore ||= value === PENDING;
  if (use.stores++ === 0) use.firstValue = value;
  cell.add(frame.walk, contentOf(value));
  noteHold(frame, cell, value, options.role !== "element", owner);
  const isRestless = use.stores > 1 || cell.growths >= GROWTHS_BEFORE_WIDENING;
  if (isRestless || options.changesOften || cell.keptAtReset) widen(cell);
  return value;
}

/** Takes a number's whole type as its range, so that the walks need not count up to it. */
function widen(cell: Cell): void {
  const { seen } = cell;
  const isAlwaysInRam = cell.options.changesOften || cell.keptAtReset;
  const content =
    isAlwaysInRam && seen.kind === "one" && isScalar(seen.value) ? widened(seen) : seen;
  const present = content.kind === "maybe" ? content.present : content;
  cell.seen = content;
  if (present.kind !== "int") return;
  const type = cell.intType ?? EXACT_TYPES.find((exact) => fits(present.range, exact));
  if (type) cell.seen = joinContents(content, { kind: "int", range: rangeOfType(type) });
}

function reportClash(frame: Frame, cell: Cell, value: Value, span: Span): Value {
  const other = decode(cell.seen, () => constant(0));
  if (isFractional(value)) return refuseFraction(frame, value, span);
  if (isFractional(other)) return refuseFraction(frame, other, span);
  return reportUnlessConstant(
    frame,
    NOTHING,
    "type-mismatch",
    span,
    `${titleOfCell(cell)} is ${describe(value)} here, and ${describe(other)} elsewhere`,
    helpForKind(value, "Each place in RAM has one type: keep it to numbers, booleans or objects."),
  );
}

export function noPlace(value: Value = INVALID): Place {
  return { read: () => value, write: () => value, isShared: () => false };
}

/** Whichever of the places the index picks. */
export function chosenPlace(frame: Frame, index: Operand, places: readonly Place[]): Place {
  const each = (use: (place: Place) => Value): Value =>
    switchOn(frame, index, places.length, (at) => use(places[at]));
  return {
    type: places[0].type,
    read: () => each((place) => place.read()),
    write: (value, span) => each((place) => place.write(value, span)),
    isShared: () => places.map((place) => place.isShared()).includes(true),
  };
}
