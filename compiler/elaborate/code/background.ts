// An async call that is not awaited becomes a task of its own, one for each place that makes it.

import type { Span } from "../../../lang/source.ts";
import { readCell, writeCell } from "../emit/cells.ts";
import { negated, valueOfTest, when } from "../emit/select.ts";
import { Coroutine } from "../state/coroutine.ts";
import { EVER, Fact } from "../state/fact.ts";
import type { Frame } from "../state/frame.ts";
import type { Instance, Invocation } from "../state/instance.ts";
import { idOf } from "../state/scope.ts";
import { copyPerCall } from "../state/shape.ts";
import type { Closure } from "../values/entities.ts";
import { NOTHING, string, type Value } from "../values/value.ts";
import { makePromise } from "./awaiting.ts";
import { argumentsOf, frameFor, runBody } from "./bodies.ts";
import { instanceFor } from "./signatures.ts";
import { warnOfIdleWait } from "./slips.ts";
import { cleanUp, finishCoroutine, isRunning, runCoroutine, stopCoroutine } from "./tasks.ts";

/**
 * A place is a call in the source, with its `this`, the objects that its function was given and
 * the rounds of unrolled loops that it is in. A promise is the caller's own, so there each copy of
 * the caller is a place.
 */
function placeOfCall({ activation, scope }: Frame, { span, site, use, self }: Invocation): string {
  const receiver = self?.kind === "object" ? self.id : "";
  if (use === "value") return `${site} ${receiver}`;
  const copy = activation ? `${activation.signature} ${scope.rounds}` : scope.id;
  return `${idOf(span)} ${receiver} ${copy}`;
}

/** Calling it again from the same place restarts it. */
export function callInBackground(
  caller: Frame,
  closure: Closure,
  signature: string,
  invocation: Invocation,
): Value {
  const { walk, activation, thread } = caller;
  const { span, use } = invocation;
  const { isLibrary } = closure.node.span.file;
  if (isLibrary) copyPerCall(walk, closure.node);
  if (use === "discard") warnOfIdleWait(caller, closure, span);
  if (activation?.use === use) activation.returnsCall = true;
  const key = `${signature} ${thread} ${use} from ${placeOfCall(caller, invocation)}`;
  const instance = instanceFor(caller, closure, key, invocation);
  instance.scope.rounds = caller.scope.rounds;
  const coroutine = instance.scope.once("task", () => new Coroutine([string(instance.name)], span));
  const { result } = instance;
  coroutine.call ??= {
    result,
    isLibrary,
    calledAt: caller.blame(span),
    sharesRounds: new Fact(EVER),
    isOnChosenObject: Boolean(invocation.isChosen),
  };
  const { body: builder } = coroutine.in(walk);
  const returnTo = builder.block("end");
  const options = { builder, signature, coroutine, returnTo, isBackground: true };
  const frame = frameFor(caller, instance, invocation, { ...options, use: "await" });
  frame.isObserved = use === "value";
  if (coroutine.call.sharesRounds.get(walk) || coroutine.call.isCheckedAtRunTime)
    warnIfRestarted(caller, coroutine);
  const passed = argumentsOf(frame, instance, invocation);
  cleanUp(caller, coroutine);
  for (const each of passed) writeCell(caller, each.cell, each.value, each.span, coroutine);
  const promise = frame.isObserved ? promiseOf(caller, coroutine, instance, span) : NOTHING;
  const { suspensions, backgroundCalls } = walk;
  if (instance.walk === walk) backgroundCalls.push(...instance.backgroundCalls);
  else {
    instance.walk = walk;
    const before = backgroundCalls.length;
    runBody(frame, instance, passed);
    frame.place(returnTo);
    finishCoroutine(frame, coroutine);
    walk.suspensions = suspensions;
    instance.backgroundCalls = [...new Set(backgroundCalls.slice(before))];
  }
  backgroundCalls.push(coroutine);
  runCoroutine(caller, coroutine, "start", span);
  return promise;
}

function promiseOf(caller: Frame, coroutine: Coroutine, { result }: Instance, span: Span): Value {
  return makePromise(caller, `promise ${coroutine.id}`, {
    span,
    isSettled: (reader, ending) =>
      valueOfTest(reader, ending === coroutine || negated(isRunning(reader, coroutine))),
    // A reader may be elaborated before the call is, and one that never ends has no result.
    result: (reader) =>
      result.get(reader.walk).kind === "none" && !result.use.hasPendingStore && !result.use.isSpoilt
        ? NOTHING
        : readCell(reader, result, span),
    cancel(frame, among) {
      if (among.has(coroutine)) stopCoroutine(frame, coroutine, span);
    },
    calls: [coroutine],
    awaitedCalls: [coroutine],
    members: [],
  });
}

function warnIfRestarted(frame: Frame, coroutine: Coroutine): void {
  if (frame.isRelease) return;
  const parts = [
    `this restarts the call of \`${coroutine.name}\` that it made before, which had not ended`,
  ];
  when(frame, isRunning(frame, coroutine), () =>
    frame.emit({ op: "log", warning: "restarted-call", parts }),
  );
}
