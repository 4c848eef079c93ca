// What the compiler calls for the methods of an array.
import { append, emptyList } from "./intrinsics";

/** A start or end as JavaScript takes it: counted from the end if negative, and kept in range. */
function clamped(bound: number, length: number): number {
  return bound < 0 ? Math.max(length + bound, 0) : Math.min(bound, length);
}

export function indexOf<T>(items: readonly T[], wanted: T, from = 0): number {
  const first = from < 0 ? Math.max(items.length + from, 0) : from;
  for (let i = first; i < items.length; i++) if (items[i] === wanted) return i;
  return -1;
}

export function lastIndexOf<T>(items: readonly T[], wanted: T, from = -1): number {
  const last = from < 0 ? items.length + from : Math.min(from, items.length - 1);
  for (let i = last; i >= 0; i--) if (items[i] === wanted) return i;
  return -1;
}

export function includes<T>(items: readonly T[], wanted: T, from = 0): boolean {
  return indexOf(items, wanted, from) >= 0;
}

type Visitor<T, Result> = (item: T, index: number, items: readonly T[]) => Result;

export function forEach<T>(items: readonly T[], visit: Visitor<T, unknown>): void {
  for (let i = 0; i < items.length; i++) visit(items[i], i, items);
}

export function some<T>(items: readonly T[], test: Visitor<T, unknown>): boolean {
  for (let i = 0; i < items.length; i++) if (test(items[i], i, items)) return true;
  return false;
}

export function every<T>(items: readonly T[], test: Visitor<T, unknown>): boolean {
  for (let i = 0; i < items.length; i++) if (!test(items[i], i, items)) return false;
  return true;
}

export function findIndex<T>(items: readonly T[], test: Visitor<T, unknown>): number {
  for (let i = 0; i < items.length; i++) if (test(items[i], i, items)) return i;
  return -1;
}

export function findLastIndex<T>(items: readonly T[], test: Visitor<T, unknown>): number {
  for (let i = items.length - 1; i >= 0; i--) if (test(items[i], i, items)) return i;
  return -1;
}

export function find<T>(items: readonly T[], test: Visitor<T, unknown>): T | undefined {
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (test(item, i, items)) return item;
  }
  return undefined;
}

export function findLast<T>(items: readonly T[], test: Visitor<T, unknown>): T | undefined {
  for (let i = items.length - 1; i >= 0; i--) {
    const item = items[i];
    if (test(item, i, items)) return item;
  }
  return undefined;
}

export function filter<T>(items: readonly T[], test: Visitor<T, unknown>): T[] {
  const kept = emptyList<T>(items, true);
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (test(item, i, items)) append(kept, item);
  }
  return kept;
}

/** For an array whose length is only known at run time. The compiler writes out the others. */
export function map<T, Result>(items: readonly T[], change: Visitor<T, Result>): Result[] {
  const results = emptyList<Result>(items, false);
  for (let i = 0; i < items.length; i++) append(results, change(items[i], i, items));
  return results;
}

/** For bounds that are only known at run time, as is `fill`. */
export function slice<T>(items: readonly T[], start = 0, end = items.length): T[] {
  const part = emptyList<T>(items, true);
  const stop = clamped(end, items.length);
  for (let i = clamped(start, items.length); i < stop; i++) append(part, items[i]);
  return part;
}

export function fill<T>(items: T[], value: T, start = 0, end = items.length): T[] {
  const stop = clamped(end, items.length);
  for (let i = clamped(start, items.length); i < stop; i++) items[i] = value;
  return items;
}

export function copyWithin<T>(items: T[], target: number, start = 0, end = items.length): T[] {
  const to = clamped(target, items.length);
  const from = clamped(start, items.length);
  const count = Math.min(clamped(end, items.length) - from, items.length - to);
  if (to < from) for (let i = 0; i < count; i++) items[to + i] = items[from + i];
  else for (let i = count - 1; i >= 0; i--) items[to + i] = items[from + i];
  return items;
}

/** Only typed arrays have it. Last first, in case the source is the array itself. */
export function set(items: number[], source: readonly number[], offset = 0): void {
  for (let i = source.length - 1; i >= 0; i--) items[offset + i] = source[i];
}

export function reduce<T, Total>(
  items: readonly T[],
  combine: (total: Total | T, item: T, index: number, items: readonly T[]) => Total,
  ...initial: Total[]
): Total | T {
  let total: Total | T = initial.length > 0 ? initial[0] : items[0];
  for (let i = initial.length > 0 ? 0 : 1; i < items.length; i++) {
    total = combine(total, items[i], i, items);
  }
  return total;
}

export function reduceRight<T, Total>(
  items: readonly T[],
  combine: (total: Total | T, item: T, index: number, items: readonly T[]) => Total,
  ...initial: Total[]
): Total | T {
  let total: Total | T = initial.length > 0 ? initial[0] : items[items.length - 1];
  for (let i = items.length - (initial.length > 0 ? 1 : 2); i >= 0; i--) {
    total = combine(total, items[i], i, items);
  }
  return total;
}

export function reverse<T>(items: T[]): T[] {
  for (let i = 0; i < items.length >> 1; i++) {
    const mirror = items.length - 1 - i;
    const item = items[i];
    items[i] = items[mirror];
    items[mirror] = item;
  }
  return items;
}

/** Insertion sort: stable, as JavaScript's is, and the least code. */
export function sort<T>(items: T[], compare = (a: T, b: T): number => (a > b ? 1 : 0)): T[] {
  for (let i = 1; i < items.length; i++) {
    const item = items[i];
    let gap = i;
    for (; gap > 0 && compare(items[gap - 1], item) > 0; gap--) items[gap] = items[gap - 1];
    items[gap] = item;
  }
  return items;
}

export function at<T>(items: readonly T[], index: number): T | undefined {
  return items[index < 0 ? items.length + index : index] ?? undefined;
}
