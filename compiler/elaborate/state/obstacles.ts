// Some code must run exactly once: that which makes a part, attaches a handler, or makes an object
// that is kept. Where it lies in a function or a constant loop, those are copied and unrolled.

import type { Span } from "../../../lang/source.ts";
import type { FunctionNode } from "../../../lang/syntax/ast.ts";
import { type Control, type Frame, TooComplex } from "./frame.ts";
import { copyPerCall, unroll } from "./shape.ts";
import type { Walk } from "./walk.ts";

/** What keeps some code from running exactly once. Innermost first. */
export interface Obstacles {
  /** Functions whose one copy may serve several calls. */
  readonly functions: readonly FunctionNode[];
  /** The keys of the loops that might be unrolled. */
  readonly loops: readonly string[];
  /** It is in a loop of any kind that runs in the chip. */
  readonly repeats: boolean;
  /** It is under a run-time condition, which copying and unrolling may yet turn into a constant. */
  readonly isConditional: boolean;
  /** It is in a handler or a task. */
  readonly isOutsideSetup: boolean;
  /** It is in a background call, which may run long after the code round it. */
  readonly isInBackground: boolean;
}

/** A point in the code: what it is inside, and whether each of those was conditional there. */
export type Position = ReadonlyMap<Control, boolean>;

/** Copies of functions and rounds of unrolled loops in one program. */
export const MOST_COPIES = 100_000;
/** A loop is unrolled no further than this in the mere hope that an error goes away. */
export const MOST_HOPEFUL_ROUNDS = 1024;

export function positionOf(start: Frame): Position {
  const position = new Map<Control, boolean>();
  for (let frame: Frame | undefined = start; frame; frame = frame.parent)
    for (const control of frame.controls) position.set(control, Boolean(control.isConditional));
  return position;
}

/** With `since`, what keeps the code from running exactly once for each time that point is passed. */
export function surroundingsOf(start: Frame, since?: Position): Obstacles {
  const { copied } = start.walk.build.shape;
  const found = {
    functions: [] as FunctionNode[],
    loops: [] as string[],
    repeats: false,
    isConditional: false,
    isOutsideSetup: false,
    isInBackground: false,
  };
  for (let frame: Frame | undefined = start; frame; frame = frame.parent) {
    for (let at = frame.controls.length - 1; at >= 0; at--) {
      const control = frame.controls[at];
      const wasConditional = since?.get(control);
      found.isConditional ||= Boolean(control.isConditional) && !wasConditional;
      if (wasConditional !== undefined) return found;
      if (control.unrollKey) found.loops.push(control.unrollKey);
      found.repeats ||= Boolean(control.repeats);
    }
    const { activation } = frame;
    if (activation && !copied.has(activation.node)) found.functions.push(activation.node);
    found.isInBackground ||= Boolean(activation?.isBackground);
    if (!frame.parent) found.isOutsideSetup = !frame.isSetup;
  }
  return found;
}

export function isClear({ functions, repeats, isConditional, isOutsideSetup }: Obstacles): boolean {
  return functions.length === 0 && !repeats && !isConditional && !isOutsideSetup;
}

/** Undefined if the code runs exactly once, or only in the compiler. */
export function obstaclesOf(frame: Frame): Obstacles | undefined {
  if (frame.isEvaluating) return undefined;
  const found = surroundingsOf(frame);
  return isClear(found) ? undefined : found;
}

/** Copies the library's functions from here out to the user's call, so that they see its constants. */
export function specialiseLibraryCall(start: Frame): void {
  for (const { isLibrary, activation, walk } of start.chain()) {
    if (!isLibrary) return;
    if (activation) copyPerCall(walk, activation.node);
    if (activation?.isDetached) return;
  }
}

/** Takes the obstacles away. False if there are none left that can be. */
export function clearObstacles(walk: Walk, { functions, loops }: Obstacles): boolean {
  for (const node of functions) copyPerCall(walk, node);
  return loops.filter((key) => unroll(walk, key, MOST_COPIES)).length + functions.length > 0;
}

export function requireSetup(frame: Frame, span: Span, what: string): void {
  specialiseLibraryCall(frame);
  const obstacles = obstaclesOf(frame);
  if (!obstacles || (!obstacles.isOutsideSetup && clearObstacles(frame.walk, obstacles))) return;
  const where = obstacles.isOutsideSetup
    ? "in a handler or task"
    : "under a condition, or in a loop, that is only decided at run time";
  frame.report(
    "not-at-top-level",
    span,
    `${what} must be done at top level, since it happens at compile time; this is ${where}`,
    "Move it to top level, or into a function or constant `for` loop that runs from there." +
      (what.includes("handler")
        ? " To switch a handler on and off, test a variable inside it."
        : ""),
  );
}

export function countCopies({ walk }: Frame, span: Span, count: number = 1): void {
  if ((walk.copies += count) > MOST_COPIES)
    throw new TooComplex(
      span,
      `the program needs over ${MOST_COPIES} copies of functions and rounds of loops at compile time`,
      "Make parts and attach handlers in shorter loops, and pass numbers rather than objects.",
    );
}
