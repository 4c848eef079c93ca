// Parts are made and handlers attached at compile time, so the code that does it must run exactly
// once. Where it lies in a function or a constant loop, those are copied and unrolled until it does.

import type { Span } from "../../../lang/source.ts";
import type { FunctionNode } from "../../../lang/syntax/ast.ts";
import type { Value } from "../values/value.ts";
import type { Frame } from "./frame.ts";
import type { Pass } from "./pass.ts";

/** What keeps some code from running exactly once. Innermost first. */
export interface Obstacles {
  readonly functions: readonly FunctionNode[];
  readonly loops: readonly string[];
  /** It is under a run-time condition, which copying and unrolling may yet turn into a constant. */
  readonly isConditional: boolean;
  /** It is in a handler or a task. */
  readonly isOutsideSetup: boolean;
}

export function obstaclesOf(start: Frame): Obstacles | undefined {
  const functions: FunctionNode[] = [];
  const loops: string[] = [];
  let isConditional = false;
  let isOutsideSetup = false;
  for (const frame of start.chain()) {
    for (const control of frame.controls.toReversed()) {
      if (control.repeats && control.unrollKey) loops.push(control.unrollKey);
      else isConditional ||= Boolean(control.isConditional || control.repeats);
    }
    const node = frame.activation?.node;
    if (node && !frame.pass.build.perCall.has(node)) functions.push(node);
    if (!frame.parent) isOutsideSetup = !frame.isSetup;
  }
  const isClear = functions.length + loops.length === 0 && !isConditional && !isOutsideSetup;
  return isClear ? undefined : { functions, loops, isConditional, isOutsideSetup };
}

export function runsOnce(frame: Frame): boolean {
  return obstaclesOf(frame) === undefined;
}

/** From now on, each place that calls the function gets its own copy. */
export function copyPerCall(pass: Pass, node: FunctionNode): void {
  if (pass.build.perCall.has(node)) return;
  pass.build.perCall.add(node);
  pass.needsAnother = true;
  // Its one copy has mixed up the values of several calls.
  if (pass.world.sharedFunctions.has(node)) pass.world.isOutdated = true;
}

function unroll(pass: Pass, key: string): void {
  pass.build.unrolled.add(key);
  pass.needsAnother = pass.world.isOutdated = true;
}

/** Copies the library's functions from here out to the user's call, so that they see its constants. */
export function specialiseLibraryCall(start: Frame): void {
  for (const { isLibrary, activation, pass } of start.chain()) {
    if (!isLibrary) return;
    if (activation) copyPerCall(pass, activation.node);
    if (activation?.isDetached) return;
  }
}

/** Takes the obstacles away, if there are some that can be. */
export function clearObstacles(pass: Pass, obstacles: Obstacles): boolean {
  if (obstacles.isOutsideSetup) return false;
  for (const node of obstacles.functions) copyPerCall(pass, node);
  for (const key of obstacles.loops) unroll(pass, key);
  return obstacles.functions.length + obstacles.loops.length > 0;
}

export function requireSetup(frame: Frame, span: Span, what: string): void {
  specialiseLibraryCall(frame);
  const obstacles = obstaclesOf(frame);
  if (!obstacles || clearObstacles(frame.pass, obstacles)) return;
  const where = obstacles.isOutsideSetup
    ? "in a handler or task"
    : "under a condition, or in a loop, that is only decided at run time";
  frame.pass.diagnostics.error(
    "not-at-top-level",
    frame.blame(span),
    `${what} must be done at top level, since it happens at compile time; this is ${where}`,
    "Move it to top level, or into a function or constant `for` loop that runs from there." +
      (what.includes("handler")
        ? " To switch a handler on and off, test a variable inside it."
        : ""),
  );
}

/** Reports a value that is not a constant, once copying and unrolling have failed to make it one. */
export function demandConstant(frame: Frame, value: Value, span: Span, what: string): void {
  if (value.kind === "unknown") return;
  const { pass } = frame;
  const obstacles = obstaclesOf(frame);
  const blamed = frame.blame(span);
  pass.whenSettled.push(() => {
    if (obstacles?.functions.length) copyPerCall(pass, obstacles.functions[0]);
    else if (obstacles?.loops.length) unroll(pass, obstacles.loops[0]);
    pass.diagnostics.error(
      "not-constant",
      blamed,
      `${what} must be known at compile time`,
      "Write a literal, or a `const` made of literals.",
    );
  });
}
