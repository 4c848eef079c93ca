// All that one place may hold over a whole run, and how that is kept in RAM.

import { BOOLEAN, type IntType, type Operand } from "../../ir/ir.ts";
import { contains, type Range, typeFor, union } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import type { Lattice } from "../state/fact.ts";
import type { Frame } from "../state/frame.ts";
import { ifPresent } from "./maybe.ts";
import { lookUp } from "./tables.ts";
import {
  identityOf,
  int,
  INVALID,
  isConstant,
  isSameConstant,
  isScalar,
  isStatic,
  NOTHING,
  PENDING,
  runtimeInt,
  type Static,
  type Value,
} from "./value.ts";

type Scalars = { readonly kind: "int"; readonly range: Range } | { readonly kind: "bool" };

export type Content =
  | { readonly kind: "none" }
  /** Always this constant, so it needs no RAM. */
  | { readonly kind: "one"; readonly value: Value }
  | Scalars
  | { readonly kind: "maybe"; readonly present: Scalars }
  /** Kept as an index into `options`. */
  | { readonly kind: "options"; readonly options: readonly Static[] }
  /** Kinds of value that cannot share a place, or what an error left. */
  | { readonly kind: "invalid" };

const NONE: Content = { kind: "none" };
const ANY_BOOL: Content = { kind: "bool" };
const CLASH: Content = { kind: "invalid" };

export const CONTENTS: Lattice<Content> = { bottom: NONE, join, same };

export function contentOf(value: Value): Content {
  if (isConstant(value)) return { kind: "one", value };
  if (value.kind === "unknown" && value.isPending) return NONE;
  return generalise(value);
}

/** The same content, without counting on its being a single value. */
export function widened(content: Content): Content {
  return content.kind === "one" ? generalise(content.value) : content;
}

function generalise(value: Value): Content {
  if (value.kind === "int") return { kind: "int", range: value.range };
  if (value.kind === "bool") return ANY_BOOL;
  if (value.kind === "maybe") return optional(generalise(value.present));
  if (value.kind === "choice") return { kind: "options", options: value.options };
  return isStatic(value) ? { kind: "options", options: [value] } : CLASH;
}

function optional(present: Content): Content {
  return present.kind === "int" || present.kind === "bool" ? { kind: "maybe", present } : CLASH;
}

function isOnlyNothing(content: Content): boolean {
  return content.kind === "options" && content.options.every((option) => option === NOTHING);
}

function joinOptional(a: Content, b: Content): Content {
  const presentOf = (content: Content): Content =>
    content.kind === "maybe" ? content.present : isOnlyNothing(content) ? NONE : content;
  const present = join(presentOf(a), presentOf(b));
  return a.kind === "maybe" && present === a.present ? a : optional(present);
}

export function absentOf(present: Scalars): bigint {
  return present.kind === "int" ? present.range.max + 1n : 2n;
}

/** Returns `a` itself if `b` adds nothing, so that the order of its options holds. */
function join(a: Content, b: Content): Content {
  if (a === b || b.kind === "none") return a;
  if (a.kind === "none") return b;
  if (a.kind === "one" && b.kind === "one" && isSameConstant(a.value, b.value)) return a;
  const [x, y] = [widened(a), widened(b)];
  if (x.kind === "bool" && y.kind === "bool") return x;
  if (x.kind === "int" && y.kind === "int")
    return contains(x.range, y.range) ? x : { kind: "int", range: union(x.range, y.range) };
  if (x.kind !== "options" || y.kind !== "options")
    return [x, y].some((side) => side.kind === "maybe" || isOnlyNothing(side))
      ? joinOptional(x, y)
      : CLASH;
  const known = positionsOf(x.options);
  const added = y.options.filter((option) => !known.has(identityOf(option)));
  return added.length === 0 ? x : { kind: "options", options: [...x.options, ...added] };
}

function same(a: Content, b: Content): boolean {
  if (a.kind === "one" && b.kind === "one") return isSameConstant(a.value, b.value);
  return a === b || (a.kind === b.kind && join(a, b) === a && join(b, a) === b);
}

const positions = new WeakMap<readonly Static[], Map<unknown, number>>();

/** Where each option is in the list, by its identity. */
export function positionsOf(options: readonly Static[]): ReadonlyMap<unknown, number> {
  let found = positions.get(options);
  if (!found) {
    found = new Map(options.map((option, at) => [identityOf(option), at]));
    positions.set(options, found);
  }
  return found;
}

export function needsRam(content: Content): boolean {
  return content.kind !== "none" && content.kind !== "one" && content.kind !== "invalid";
}

export function storageTypeOf(content: Content): IntType {
  if (content.kind === "int") return typeFor(content.range);
  if (content.kind === "maybe") {
    const { present } = content;
    return typeFor({
      min: present.kind === "int" ? present.range.min : 0n,
      max: absentOf(present),
    });
  }
  if (content.kind !== "options") return BOOLEAN;
  return typeFor({ min: 0n, max: BigInt(content.options.length - 1) });
}

/** What to store so that a place with this content holds `value`. */
export function encode(frame: Frame, content: Content, value: Value): Operand {
  if (isScalar(value)) return value.operand;
  if (content.kind === "maybe") return encodeOptional(frame, absentOf(content.present), value);
  if (content.kind !== "options") return constant(0);
  const known = positionsOf(content.options);
  const position = (option: Static): number => known.get(identityOf(option)) ?? 0;
  if (value.kind !== "choice") return constant(isStatic(value) ? position(value) : 0);
  const renumbered = value.options.map((option) => int(position(option)));
  return lookUp(frame, renumbered, value.index, "references").operand;
}

function encodeOptional(frame: Frame, absent: bigint, value: Value): Operand {
  if (value.kind !== "maybe") return constant(absent);
  if (value.absent === absent) return value.present.operand;
  const recoded = ifPresent(
    frame,
    value,
    ({ operand }) => runtimeInt(operand),
    () => int(absent),
  );
  return isScalar(recoded) ? recoded.operand : constant(absent);
}

/** The value of a place with this content. `load` is called only if it lies in RAM. */
export function decode(content: Content, load: () => Operand): Value {
  switch (content.kind) {
    case "none":
      return PENDING;
    case "invalid":
      return INVALID;
    case "one":
      return content.value;
    case "int":
      return runtimeInt(load(), content.range);
    case "bool":
      return { kind: "bool", operand: load() };
    case "maybe": {
      const present = decode(content.present, load);
      return isScalar(present)
        ? { kind: "maybe", present, absent: absentOf(content.present) }
        : INVALID;
    }
    case "options":
      return { kind: "choice", options: content.options, index: load() };
  }
}
