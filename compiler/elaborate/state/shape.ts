// Decisions about the program's shape: which functions are copied, which loops are unrolled, and
// so on. Each is about one piece of the source and is never taken back, so there are only so many.

import type { Span } from "../../../lang/source.ts";
import type { For, FunctionNode } from "../../../lang/syntax/ast.ts";
import type { Walk } from "./walk.ts";

/** The most tasks that one loop gets so that its rounds' background calls all run. */
export const MOST_TASKS_PER_LOOP = 32;
/** The same for a loop that waits between its rounds, whose calls have mostly ended by then. */
export const MOST_TASKS_PER_WAITING_LOOP = 8;

export class Shape {
  /** Functions that get a copy of their own for each place that calls them. */
  readonly copied = new Set<FunctionNode>();
  /** Loops that are unrolled, by their keys, and up to how many rounds. */
  readonly unrolled = new Map<string, number>();
  /** Loops whose bodies change their counters, so that their rounds cannot be told ahead. */
  readonly unpredictable = new Set<For>();
  /** Functions that are worked out at compile time whenever their arguments are constants. */
  readonly evaluated = new Set<FunctionNode>();
  /** Functions that are called in a branch for each string that an argument may be. */
  readonly split = new Set<FunctionNode>();
  /** Functions that take their constant data as run-time choices, to save copies. */
  readonly shared = new Set<FunctionNode>();
  /** Functions for which that could be noticed. This wins over `shared`. */
  readonly unshared = new Set<FunctionNode>();
  /** Where arrays are made whose elements are records that are copied in. */
  readonly recordArrays = new Set<Span>();
  /** Assignments that copy a record's fields over those of the one that they replace. */
  readonly byCopy = new Set<Span>();
  /** Assignments for which that could be noticed. This wins over `byCopy`. */
  readonly byReference = new Set<Span>();
}

/** Takes a decision that makes the cells and entities so far useless. False if it is not new. */
export function decide<T>(walk: Walk, decisions: Set<T>, subject: T): boolean {
  if (decisions.has(subject)) return false;
  decisions.add(subject);
  walk.needsAnother = walk.world.isOutdated = true;
  return true;
}

export function copyPerCall(walk: Walk, node: FunctionNode): void {
  const { copied } = walk.build.shape;
  if (copied.has(node)) return;
  copied.add(node);
  walk.needsAnother = true;
  // Its one copy has mixed up the values of several calls.
  if (walk.world.calledTwice.has(node)) walk.world.isOutdated = true;
}

/** False if the loop is already unrolled that far. One with more rounds stays a loop. */
export function unroll(walk: Walk, key: string, mostRounds: number): boolean {
  const { unrolled } = walk.build.shape;
  if ((unrolled.get(key) ?? 0) >= mostRounds) return false;
  unrolled.set(key, mostRounds);
  walk.needsAnother = walk.world.isOutdated = true;
  return true;
}
