// `await`. An async function that is awaited never becomes a promise: it is copied for its caller's
// task, so that each task has its own variables. What is left for here is a promise as a value.

import type { Span } from "../../../lang/source.ts";
import type { Await } from "../../../lang/syntax/ast.ts";
import { dispatch } from "../emit/select.ts";
import type { Coroutine } from "../state/coroutine.ts";
import { keepAlive, noteMaking, noteUse } from "../state/events.ts";
import { type Frame, NotConstant } from "../state/frame.ts";
import { invocationAt } from "../state/instance.ts";
import { obstaclesOf } from "../state/obstacles.ts";
import { freshId } from "../state/scope.ts";
import type { Native, PromiseValue } from "../values/entities.ts";
import { INVALID, type Value } from "../values/value.ts";
import { callLibrary } from "./library.ts";

export function awaitExpression(frame: Frame, { argument, span }: Await): Value {
  if (frame.isEvaluating) throw new NotConstant();
  // The checker has reported an `await` that is not in an async function.
  if (!frame.coroutine) return INVALID;
  if (frame.finallyDepth > 0)
    return frame.error(
      "cannot-wait",
      span,
      "a `finally` block cannot wait, since it also runs when its task is stopped",
      "Leave out `await`: the call then goes on in the background.",
    );
  const { origin } = frame;
  const startedBefore = frame.walk.backgroundCalls.length;
  frame.at(argument.span);
  const value = awaitValue(
    frame,
    frame.evaluate(argument, undefined, "await"),
    span,
    startedBefore,
  );
  frame.origin = origin;
  return value;
}

/** `startedBefore` counts the background calls from before the expression that gave the value. */
export function awaitValue(frame: Frame, value: Value, span: Span, startedBefore: number): Value {
  if (value.kind === "choice" && value.options.some(({ kind }) => kind === "promise"))
    return dispatch(frame, value, (option) => awaitValue(frame, option, span, startedBefore));
  if (value.kind !== "promise") return value;
  const isSettled = frame.scope.once(`settled ${value.id}`, (): Native => ({
    kind: "native",
    name: "isSettled",
    call: (caller) => value.isSettled(caller),
  }));
  const joined = adoptCalls(frame, value, new Set(frame.walk.backgroundCalls.slice(startedBefore)));
  const usePromise = keepAlive(frame, [value], span);
  callLibrary(frame, "waitUntil", invocationAt(frame, span, [isSettled], "await"));
  usePromise();
  for (const call of joined) noteUse(frame, call, span);
  return value.result(frame);
}

/**
 * Calls that the awaited expression itself made are the awaiter's own: they end when it is stopped.
 * Returns those that cannot outlast the wait.
 */
function adoptCalls(
  frame: Frame,
  promise: PromiseValue,
  started: ReadonlySet<Coroutine>,
): Coroutine[] {
  const { walk, coroutine } = frame;
  if (!coroutine || !promise.calls.some((call) => started.has(call))) return [];
  frame.writingTo(coroutine.in(walk).onStop, () => promise.cancel(frame, started));
  const joined = promise.awaitedCalls.filter((call) => started.has(call));
  for (const call of joined) call.in(walk).joinedBy = coroutine;
  return joined;
}

export function makePromise(
  frame: Frame,
  key: string,
  parts: Omit<PromiseValue, "kind" | "id">,
): PromiseValue {
  const promise = frame.scope.once(key, (): PromiseValue => ({
    kind: "promise",
    id: freshId(),
    ...parts,
  }));
  Object.assign(promise, parts, { obstacles: obstaclesOf(frame) });
  noteMaking(frame, promise, frame.blame(parts.span), promise.obstacles);
  return promise;
}
