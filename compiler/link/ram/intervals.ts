/** Sorted, disjoint ranges [start, end), flattened: start, end, start, end, ... */
export type Intervals = readonly number[];

/** More than any program has points; two of them fit one double exactly. */
const POINT_LIMIT = 2 ** 26;

/** Collects ranges in any order, overlapping or not. */
export class IntervalBuilder {
  private readonly packed: number[] = [];
  private start = 0;
  private end = 0;

  add(start: number, end: number): void {
    if (start >= end) return;
    if (start <= this.end && end >= this.start) {
      this.start = Math.min(this.start, start);
      this.end = Math.max(this.end, end);
      return;
    }
    this.flush();
    this.start = start;
    this.end = end;
  }

  addAll(intervals: Intervals): void {
    for (let at = 0; at < intervals.length; at += 2) this.add(intervals[at], intervals[at + 1]);
  }

  finish(): Intervals {
    this.flush();
    const merged: number[] = [];
    for (const range of this.packed.length > 1
      ? Float64Array.from(this.packed).sort()
      : this.packed) {
      const start = Math.floor(range / POINT_LIMIT);
      const end = range - start * POINT_LIMIT;
      const last = merged.length - 1;
      if (last > 0 && start <= merged[last]) merged[last] = Math.max(merged[last], end);
      else merged.push(start, end);
    }
    return merged;
  }

  private flush(): void {
    if (this.start < this.end) this.packed.push(this.start * POINT_LIMIT + this.end);
  }
}

export function lengthOf(intervals: Intervals): number {
  let length = 0;
  for (let at = 0; at < intervals.length; at += 2) length += intervals[at + 1] - intervals[at];
  return length;
}

export function intersection(a: Intervals, b: Intervals): Intervals {
  const common: number[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const [start, end] = [Math.max(a[i], b[j]), Math.min(a[i + 1], b[j + 1])];
    if (start < end) common.push(start, end);
    if (a[i + 1] === end) i += 2;
    else j += 2;
  }
  return common;
}

/** A set of points, as one bit each. */
export class PointSet {
  private readonly words: Int32Array;

  constructor(points: number) {
    this.words = new Int32Array((points >> 5) + 1);
  }

  add(intervals: Intervals): void {
    for (let at = 0; at < intervals.length; at += 2) {
      const [start, end] = [intervals[at], intervals[at + 1]];
      for (let word = start >> 5; word << 5 < end; word++)
        this.words[word] |= maskOf(word, start, end);
    }
  }

  meets(intervals: Intervals): boolean {
    for (let at = 0; at < intervals.length; at += 2) {
      const start = intervals[at];
      const end = intervals[at + 1];
      for (let word = start >> 5; word << 5 < end; word++)
        if (this.words[word] & maskOf(word, start, end)) return true;
    }
    return false;
  }
}

/** The bits of one word that lie in [start, end). */
function maskOf(word: number, start: number, end: number): number {
  const first = word << 5;
  const fromStart = start > first ? -1 << (start - first) : -1;
  return end - first < 32 ? fromStart & ~(-1 << (end - first)) : fromStart;
}
