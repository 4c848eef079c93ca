// Whole-program knowledge, found by iteration. Each walk works from what the last one saw, and the
// IR of a walk is right if every fact that it relied on turns out as it was used.

import type { Walk } from "./walk.ts";

export interface Lattice<T> {
  readonly bottom: T;
  /** Returns `a` itself if `b` adds nothing. */
  join(a: T, b: T): T;
  same(a: T, b: T): boolean;
}

/** "loose": safe, but another walk would give better code. "wrong": another walk is needed. */
export type Verdict = "exact" | "loose" | "wrong";

export class Fact<T> {
  /** What the last walk saw. */
  protected assumed: T;
  /** What this walk has seen so far. */
  seen: T;
  /** In how many walks it has turned out larger than was assumed. */
  growths = 0;
  private used: T | undefined;
  private usedDifferently = false;
  private walk: Walk | undefined;

  constructor(private readonly lattice: Lattice<T>) {
    this.assumed = this.seen = lattice.bottom;
  }

  add(walk: Walk, value: T): void {
    this.enter(walk);
    this.seen = this.lattice.join(this.seen, value);
  }

  /** The best guess at what the whole walk will have seen. */
  get(walk: Walk): T {
    this.enter(walk);
    const value = this.guess();
    if (this.used === undefined) this.used = value;
    else if (!this.lattice.same(this.used, value)) this.usedDifferently = true;
    return value;
  }

  /** Ends the walk. With `accumulate` nothing is forgotten, so that the walks must come to an end. */
  settle(accumulate: boolean): Verdict {
    const { lattice, used, assumed, seen } = this;
    const both = lattice.join(assumed, seen);
    if (!lattice.same(both, assumed)) this.growths++;
    const all = accumulate ? both : seen;
    if (!lattice.same(assumed, all)) this.assumed = all;
    if (used === undefined) return "exact";
    if (this.usedDifferently || !lattice.same(lattice.join(used, all), used)) return "wrong";
    return lattice.same(used, all) ? "exact" : "loose";
  }

  protected guess(): T {
    return this.lattice.join(this.assumed, this.seen);
  }

  /** Returns true the first time in each walk. */
  enter(walk: Walk): boolean {
    if (this.walk === walk) return false;
    this.walk = walk;
    this.seen = this.lattice.bottom;
    this.used = undefined;
    this.usedDifferently = false;
    walk.facts.push(this as Fact<unknown>);
    return true;
  }
}

function lattice<T>(bottom: T, join: (a: T, b: T) => T): Lattice<T> {
  return { bottom, join, same: (a, b) => a === b };
}

export const EVER: Lattice<boolean> = lattice(false, (a, b) => a || b);
export const GREATEST: Lattice<bigint> = lattice(0n, (a, b) => (b > a ? b : a));
export const ANY_BITS: Lattice<bigint> = lattice(0n, (a, b) => a | b);

/** A set in the order in which its members first came. */
export function orderedSet<T>(): Lattice<readonly T[]> {
  return {
    bottom: [],
    join(a, b) {
      const known = new Set(a);
      const added = b.filter((item) => !known.has(item));
      return added.length === 0 ? a : [...a, ...added];
    },
    same(a, b) {
      return a === b || (a.length === b.length && this.join(a, b) === a);
    },
  };
}
