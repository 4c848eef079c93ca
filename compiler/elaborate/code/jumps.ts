// Leaving a statement or a function early: `break`, `continue` and `return`.

import type { Span } from "../../../lang/source.ts";
import type { Expression, Jump } from "../../../lang/syntax/ast.ts";
import { NUMBER } from "../../../lang/types.ts";
import { admit, writeCell } from "../emit/cells.ts";
import { emptyValueOf } from "../emit/conversion.ts";
import { encode } from "../emit/encoding.ts";
import { isAlwaysPresent } from "../emit/kinds.ts";
import { trap } from "../emit/traps.ts";
import { keepAlive } from "../state/events.ts";
import type { Activation, Control, Frame } from "../state/frame.ts";
import type { Instance } from "../state/instance.ts";
import { copyPerCall } from "../state/shape.ts";
import { needsRam } from "../values/content.ts";
import { isEntity, NOTHING, possibilitiesOf, type Value } from "../values/value.ts";
import { awaitValue } from "./awaiting.ts";
import { warnIfNotCalled } from "./slips.ts";

export function jumpStatement(frame: Frame, { kind, target, span }: Jump): void {
  const isBreak = kind === "Break";
  const control = frame.controls.findLast(
    (outer) => outer.node === target && (isBreak ? outer.breakTo : outer.continueTo),
  );
  const block = isBreak ? control?.breakTo : control?.continueTo;
  if (control && block && leave(frame, control, span, isBreak)) frame.jump(block);
}

/**
 * Runs the `finally` blocks on the way out to `target`. If the jump depends on run time, so does
 * all that it could pass over. False, after an error, if the jump cannot be made.
 */
function leave(frame: Frame, target: Control, span: Span, leavesTarget: boolean): boolean {
  const at = frame.controls.indexOf(target);
  if (at < frame.finallyDepth) {
    const message =
      "a `finally` block cannot be left early, since it also runs when its task is stopped";
    frame.error("unsupported", span, message, "Write an `if` round the rest of the block.");
    return false;
  }
  const passed = frame.controls.slice(at + 1);
  if (passed.some((control) => control.isConditional || control.repeats))
    target.isConditional = true;
  for (const control of passed.toReversed()) {
    control.isLeft = true;
    control.finalise?.();
  }
  target.isLeft ||= leavesTarget;
  return true;
}

export function returnStatement(
  frame: Frame,
  expression: Expression | undefined,
  span: Span,
): void {
  const { activation, coroutine, walk } = frame;
  if (!activation) return;
  const { node, result, isDetached } = activation;
  const startedBefore = walk.backgroundCalls.length;
  // JavaScript runs a `finally` block before it waits for a promise that is returned.
  const isInTry = frame.controls.some(({ finalise }) => finalise);
  const use = isInTry && activation.use.startsWith("await") ? "value" : activation.use;
  const expected = result.type ?? (result.options.isExact ? undefined : NUMBER);
  let value = expression ? frame.evaluate(expression, expected, use) : NOTHING;
  if (expression && (isDetached || use === "unobserved"))
    noteDroppedResult(frame, expression, value);
  const useValue = keepAlive(frame, isInTry ? [value] : [], span);
  if (!leave(frame, frame.controls[0], span, true)) return;
  useValue();
  if (coroutine) value = awaitValue(frame, value, span, startedBefore);
  if (result.type?.kind === "void" && value.kind !== "promise") value = NOTHING;
  // Each call of a function that makes an entity gets one of its own, with constants of its own.
  for (const made of possibilitiesOf(value))
    if (isEntity(made) && made.obstacles?.functions.includes(node)) copyPerCall(walk, node);
  const store = activation.returnTo ? writeCell : admit;
  exitFunction(frame, activation, store(frame, result, value, expression?.span ?? span));
}

/** `() => lamp.off` as a handler does nothing. A function of the user's may return one on purpose. */
function noteDroppedResult(frame: Frame, expression: Expression, value: Value): void {
  if (frame.parent?.isLibrary || frame.activation?.isDetached)
    warnIfNotCalled(frame, expression, value);
}

export function fallOffTheEnd(frame: Frame, { result, closure, name }: Instance): void {
  const { span, result: annotation } = closure.node;
  frame.at({ ...span, start: span.end - 1 });
  if (!annotation || !isAlwaysPresent(annotation)) return returnStatement(frame, undefined, span);
  // After a `switch` that covers every case, the end only looks reachable.
  trap(frame, { code: "undefined-value", parts: [`\`${name}\` ended without returning a value`] });
  if (!result.wasStoredIn(frame.walk))
    admit(frame, result, emptyValueOf(frame, annotation.type), span);
  exitFunction(frame, frame.activation!, NOTHING);
}

function exitFunction(frame: Frame, { returnTo, result }: Activation, value: Value): void {
  if (returnTo) return frame.jump(returnTo);
  const content = result.get(frame.walk);
  frame.exit({
    op: "return",
    value: needsRam(content) ? encode(frame, content, value) : undefined,
  });
}
