// What the compiler calls for the methods of an array.
import { fail } from "./intrinsics";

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
  const index = findIndex(items, test);
  return index < 0 ? undefined : items[index];
}

export function findLast<T>(items: readonly T[], test: Visitor<T, unknown>): T | undefined {
  const index = findLastIndex(items, test);
  return index < 0 ? undefined : items[index];
}

export function reduce<T, Total>(
  items: readonly T[],
  combine: (total: Total | T, item: T, index: number, items: readonly T[]) => Total,
  initial?: Total,
): Total | T {
  let total: Total | T = initial === undefined ? items[0] : initial;
  for (let i = initial === undefined ? 1 : 0; i < items.length; i++) {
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
export function sort<T>(items: T[], compare?: (a: T, b: T) => number): T[] {
  if (!compare) {
    fail(
      "unsupported",
      "Without a comparison, `sort` orders numbers as text, which the NY6 does not have.",
      "Write `sort((a, b) => a - b)`.",
    );
    return items;
  }
  for (let i = 1; i < items.length; i++) {
    const item = items[i];
    let gap = i;
    for (; gap > 0 && compare(items[gap - 1], item) > 0; gap--) items[gap] = items[gap - 1];
    items[gap] = item;
  }
  return items;
}

export function at<T>(items: readonly T[], index: number): T {
  return items[index < 0 ? items.length + index : index];
}
