// All that one cell may hold over a whole run.

import { BOOLEAN, type Operand, type Variable } from "../../ir/ir.ts";
import { contains, type Range, typeFor, union } from "../../ir/ranges.ts";
import {
  type BoolValue,
  identityOf,
  type IntValue,
  isConstant,
  isSameConstant,
  isStatic,
  MIXED,
  NOTHING,
  PENDING,
  type Static,
  type Value,
} from "./value.ts";

type Scalars =
  | { readonly kind: "int"; readonly range: Range; readonly traits?: number }
  | { readonly kind: "bool" };

export type Content =
  | { readonly kind: "none" }
  /** Always this constant, so it needs no RAM. */
  | { readonly kind: "one"; readonly value: Value }
  | Scalars
  /** Undefined is kept as one more than the greatest value. */
  | { readonly kind: "maybe"; readonly present: Scalars }
  /** Kept as an index into `options`. */
  | { readonly kind: "options"; readonly options: readonly Static[] }
  /** Kinds of value that cannot share a place. */
  | { readonly kind: "clash" };

export const NO_CONTENT: Content = { kind: "none" };
const ANY_BOOL: Content = { kind: "bool" };
const CLASH: Content = { kind: "clash" };

export function contentOf(value: Value): Content {
  if (isConstant(value)) return { kind: "one", value };
  return value.kind === "unknown" ? NO_CONTENT : generalContent(value);
}

/** The same content, without counting on its being a single value. */
export function widened(content: Content): Content {
  return content.kind === "one" ? generalContent(content.value) : content;
}

function generalContent(value: Value): Content {
  if (value.kind === "int") return { kind: "int", range: value.range, traits: value.traits };
  if (value.kind === "bool") return ANY_BOOL;
  if (value.kind === "maybe") return optionalContent(generalContent(value.present));
  if (value.kind === "choice") return { kind: "options", options: value.options };
  return isStatic(value) ? { kind: "options", options: [value] } : CLASH;
}

function optionalContent(present: Content): Content {
  return present.kind === "int" || present.kind === "bool" ? { kind: "maybe", present } : CLASH;
}

function isOnlyNothing(content: Content): boolean {
  return content.kind === "options" && content.options.every((option) => option === NOTHING);
}

function joinOptional(a: Content, b: Content): Content {
  const presentOf = (content: Content): Content =>
    content.kind === "maybe" ? content.present : isOnlyNothing(content) ? NO_CONTENT : content;
  const present = joinContents(presentOf(a), presentOf(b));
  return a.kind === "maybe" && present === a.present ? a : optionalContent(present);
}

export function absentOf(present: Scalars): bigint {
  return present.kind === "int" ? present.range.max + 1n : 2n;
}

function isSameInEveryWay(a: Value, b: Value): boolean {
  if (!isSameConstant(a, b)) return false;
  if (a.kind !== "int" || b.kind !== "int") return true;
  return a.untruncated?.value === b.untruncated?.value;
}

/** Returns `a` itself if `b` adds nothing, so that the order of its options holds. */
export function joinContents(a: Content, b: Content): Content {
  if (a === b || b.kind === "none") return a;
  if (a.kind === "none") return b;
  if (a.kind === "one" && b.kind === "one" && isSameInEveryWay(a.value, b.value)) return a;
  const [x, y] = [widened(a), widened(b)];
  if (x.kind === "bool" && y.kind === "bool") return x;
  if (x.kind === "int" && y.kind === "int") {
    const traits = (x.traits ?? 0) | (y.traits ?? 0);
    const isSame = contains(x.range, y.range) && traits === (x.traits ?? 0);
    return isSame ? x : { kind: "int", range: union(x.range, y.range), traits };
  }
  if (x.kind !== "options" || y.kind !== "options")
    return [x, y].some((side) => side.kind === "maybe" || isOnlyNothing(side))
      ? joinOptional(x, y)
      : CLASH;
  const known = positionsOf(x.options);
  const added = y.options.filter((option) => !known.has(identityOf(option)));
  return added.length === 0 ? x : { kind: "options", options: [...x.options, ...added] };
}

export function isSameContent(a: Content, b: Content): boolean {
  if (a.kind === "one" && b.kind === "one") return isSameInEveryWay(a.value, b.value);
  return a === b || (a.kind === b.kind && joinContents(a, b) === a && joinContents(b, a) === b);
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
  return content.kind !== "none" && content.kind !== "one" && content.kind !== "clash";
}

export function storageTypeOf(content: Content): Variable["type"] {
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

/** The value of a place with this content. `load` is called only if it lies in RAM. */
export function decode(content: Content, load: () => Operand): Value {
  switch (content.kind) {
    case "none":
      return PENDING;
    case "clash":
      return MIXED;
    case "one":
      return content.value;
    case "int":
      return { kind: "int", operand: load(), range: content.range, traits: content.traits };
    case "bool":
      return { kind: "bool", operand: load() };
    case "maybe": {
      const present = decode(content.present, load) as IntValue | BoolValue;
      return { kind: "maybe", present, absent: absentOf(content.present) };
    }
    case "options":
      return { kind: "choice", options: content.options, index: load() };
  }
}
