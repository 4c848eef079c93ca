// Ranges of values that depend on each other: a loop's counter, or a global and its updates.
//
// Ranges grow from nothing until they hold still. Arithmetic that keeps growing jumps ahead to the
// next number that the cycle compares with, and in the end to its type's limit. What that
// overshoots is then taken back.

import { contains, intersect, type Range, rangeOfType, union } from "../../ir/ranges.ts";
import { type Drifts, limitOf } from "./loop-bounds.ts";
import { rangeFromInputs } from "./range-rules.ts";
import type { Value } from "./values.ts";

/** How often a range may grow before it jumps to the next threshold, the last one, and the limit. */
const EXACT_STEPS = 2;
const THRESHOLD_STEPS = 10;
const LAST_STEP = 13;
const TIGHTENING_ROUNDS = 2;

/** These can grow by a little on every round of a cycle. */
const CREEPING: ReadonlySet<string> = new Set(["add", "sub", "mul", "shl", "or", "xor"]);

export function limitedRange(value: Value, drifts: Drifts): Range | undefined {
  const range = rangeFromInputs(value);
  const limit = value.kind === "phi" && limitOf(value, drifts);
  return range && limit ? intersect(range, limit) : range;
}

/** `members` is a strongly connected set of values, whose other inputs have their ranges. */
export function solveCycle(members: Value[], drifts: Drifts): void {
  const cycle = new Cycle(members, drifts);
  const widened = cycle.grow(() => true);
  for (let round = 0; widened && round < TIGHTENING_ROUNDS; round++) if (!cycle.tighten()) break;
}

class Cycle {
  private readonly users = new Map<Value, Value[]>();
  private readonly thresholds: bigint[];

  constructor(
    private readonly members: Value[],
    private readonly drifts: Drifts,
  ) {
    for (const member of members) this.users.set(member, []);
    for (const member of members)
      for (const input of member.inputs) this.users.get(input)?.push(member);
    this.thresholds = thresholdsOf(members);
  }

  /** Grows the chosen members until none changes. True if any jumped ahead. */
  grow(isChosen: (value: Value) => boolean): boolean {
    const steps = new Map<Value, number>();
    const pending = new Set(this.members.filter(isChosen));
    let widened = false;
    while (pending.size > 0)
      for (const value of this.members) {
        if (!pending.delete(value)) continue;
        const old = value.range;
        let range = limitedRange(value, this.drifts);
        if (!range || (old && contains(old, range))) continue;
        if (old) range = union(old, range);
        // A phi's limit is its start plus its drift: a sum, which an outer loop may feed back.
        if (old && (computes(value) || this.drifts.has(value))) {
          const step = (steps.get(value) ?? 0) + 1;
          steps.set(value, step);
          if (step > (value.site && CREEPING.has(value.site.step.op) ? EXACT_STEPS : LAST_STEP)) {
            range = this.widen(value, old, range, step);
            widened = true;
          }
        }
        value.range = range;
        for (const user of this.users.get(value)!) if (isChosen(user)) pending.add(user);
      }
    return widened;
  }

  /** Computes each result once more, then what merely passes values on. True if any shrank. */
  tighten(): boolean {
    let shrank = false;
    for (const value of this.members) {
      const old = value.range;
      const range = limitedRange(value, this.drifts);
      value.range = old && range && intersect(old, range);
      if (old !== value.range) shrank = true;
    }
    if (!shrank) return false;
    // From nothing, since in a cycle of copies an old range would hold itself up.
    for (const value of this.members) if (!computes(value)) value.range = undefined;
    this.grow((value) => !computes(value));
    return true;
  }

  private widen(value: Value, old: Range, grown: Range, step: number): Range {
    const limit = rangeOfType(value.type);
    const thresholds = step > LAST_STEP ? [] : this.thresholds;
    const below = thresholds.filter((each) => limit.min <= each && each <= grown.min);
    const above = thresholds.filter((each) => grown.max <= each && each <= limit.max);
    const isNearest = step <= THRESHOLD_STEPS;
    return {
      min: grown.min < old.min ? (below.at(isNearest ? -1 : 0) ?? limit.min) : old.min,
      max: grown.max > old.max ? (above.at(isNearest ? 0 : -1) ?? limit.max) : old.max,
    };
  }
}

function computes({ site }: Value): boolean {
  return site !== undefined && "b" in site.step;
}

/** More than this, and only the outermost are kept. */
const MAX_THRESHOLDS = 48;

/** In ascending order. */
function thresholdsOf(members: Value[]): bigint[] {
  const found = new Set([0n]);
  for (const { kind, inputs } of members) {
    const range = kind === "refined" ? inputs[1].range : undefined;
    if (!range) continue;
    for (const end of [range.min, range.max])
      found
        .add(end - 1n)
        .add(end)
        .add(end + 1n);
  }
  const sorted = [...found].toSorted((a, b) => (a < b ? -1 : 1));
  sorted.splice(MAX_THRESHOLDS / 2, Math.max(0, sorted.length - MAX_THRESHOLDS));
  return sorted;
}
