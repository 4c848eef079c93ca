// Whole-program knowledge, found by iteration. Each pass works from what the last one saw, and the
// IR of a pass is right if every fact that it relied on turns out as it was used.

import type { Pass } from "./pass.ts";

export interface Lattice<T> {
  readonly bottom: T;
  /** Returns `a` itself if `b` adds nothing. */
  join(a: T, b: T): T;
  same(a: T, b: T): boolean;
}

/** "loose": safe, but another pass would give better code. "wrong": another pass is needed. */
export type Verdict = "exact" | "loose" | "wrong";

export class Fact<T> {
  /** What the last pass saw. */
  protected assumed: T;
  /** What this pass has seen so far. */
  seen: T;
  private used: T | undefined;
  private usedDifferently = false;
  private pass: Pass | undefined;

  constructor(private readonly lattice: Lattice<T>) {
    this.assumed = this.seen = lattice.bottom;
  }

  add(pass: Pass, value: T): void {
    this.enter(pass);
    this.seen = this.lattice.join(this.seen, value);
  }

  /** The best guess at what the whole pass will have seen. */
  get(pass: Pass): T {
    this.enter(pass);
    const value = this.guess();
    if (this.used === undefined) this.used = value;
    else if (!this.lattice.same(this.used, value)) this.usedDifferently = true;
    return value;
  }

  /** Ends the pass. With `accumulate` nothing is forgotten, so that the passes must come to an end. */
  settle(accumulate: boolean): Verdict {
    const { lattice, used } = this;
    const all = accumulate ? lattice.join(this.assumed, this.seen) : this.seen;
    if (!lattice.same(this.assumed, all)) this.assumed = all;
    if (used === undefined) return "exact";
    if (this.usedDifferently || !lattice.same(lattice.join(used, all), used)) return "wrong";
    return lattice.same(used, all) ? "exact" : "loose";
  }

  protected guess(): T {
    return this.lattice.join(this.assumed, this.seen);
  }

  /** Returns true the first time in each pass. */
  enter(pass: Pass): boolean {
    if (this.pass === pass) return false;
    this.pass = pass;
    this.seen = this.lattice.bottom;
    this.used = undefined;
    this.usedDifferently = false;
    pass.facts.push(this);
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
