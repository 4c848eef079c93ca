// Async functions. One that is awaited is copied for its caller's task, so that each task has its
// own variables. One that is not becomes a task of its own.

import type { Span } from "../../../lang/source.ts";
import type { Await } from "../../../lang/syntax/ast.ts";
import { BOOLEAN } from "../../ir/ir.ts";
import { constant } from "../../ir/visit.ts";
import { type AwaitedGroup, Coroutine } from "../state/coroutine.ts";
import { type Frame, NotConstant } from "../state/frame.ts";
import { freshId, idOf } from "../state/scope.ts";
import { copyPerCall, obstaclesOf } from "../state/setup.ts";
import { dispatch } from "../values/select.ts";
import {
  type Closure,
  INVALID,
  type Native,
  NOTHING,
  type PromiseValue,
  string,
  type Value,
} from "../values/value.ts";
import { argumentsOf, frameFor, runBody, storedResult } from "./bodies.ts";
import { callValue, type Invocation, invocationAt } from "./calls.ts";
import { choose, valueOfTest } from "./conditions.ts";
import { evaluate, readBinding } from "./expressions.ts";
import { instanceFor } from "./instances.ts";

export function awaitExpression(frame: Frame, { argument, span }: Await): Value {
  if (frame.isEvaluating) throw new NotConstant();
  // The checker has reported an `await` that is not in an async function.
  if (!frame.coroutine) return INVALID;
  const { origin } = frame;
  frame.at(argument.span);
  const value = awaitValue(frame, evaluate(frame, argument, undefined, "await"), span);
  frame.origin = origin;
  return value;
}

export function awaitValue(frame: Frame, value: Value, span: Span): Value {
  if (value.kind === "choice" && value.options.some(({ kind }) => kind === "promise"))
    return dispatch(frame, value, (option) => awaitValue(frame, option, span));
  if (value.kind !== "promise") return value;
  const waitUntil = frame.pass.build.program.boot?.exports.get("waitUntil");
  if (!waitUntil) return INVALID;
  const isSettled = frame.scope.once(`settled ${value.id}`, (): Native => ({
    kind: "native",
    name: "isSettled",
    call: (caller) => value.isSettled(caller),
  }));
  const group = adoptCalls(frame, value, span);
  const mark = (flag: number): void =>
    group?.isAwaited && frame.emit({ op: "copy", dest: group.isAwaited, a: constant(flag) });
  mark(1);
  callValue(
    frame,
    readBinding(frame, waitUntil, span),
    invocationAt(frame, span, [isSettled], "await"),
  );
  mark(0);
  return value.result(frame);
}

/** Calls written inside the awaited expression are the awaiter's own: they end when it is stopped. */
function adoptCalls(
  frame: Frame,
  promise: PromiseValue,
  { file, start, end }: Span,
): AwaitedGroup | undefined {
  const calls = promise.calls.filter(
    ({ span }) => span.file === file && span.start >= start && span.end <= end,
  );
  if (calls.length === 0) return undefined;
  const group = frame.scope.once(`group ${promise.id}`, (): AwaitedGroup => ({ calls }));
  group.calls = calls;
  group.isRace = promise.leavesLosers;
  frame.coroutine?.groups.add(frame.pass, [group]);
  return prepared(frame, group);
}

function prepared({ pass, origin }: Frame, group: AwaitedGroup): AwaitedGroup {
  if (group.isRace && group.preparedIn !== pass) {
    group.preparedIn = pass;
    group.isAwaited = { kind: "variable", name: "racing", type: BOOLEAN };
    pass.initialiser.emit({ op: "copy", dest: group.isAwaited, a: constant(0) }, origin);
  }
  return group;
}

/** Ends the calls that a coroutine is waiting for in a `Promise.all` or `Promise.race`. */
function stopAwaitedCalls(frame: Frame, coroutine: Coroutine): void {
  for (const group of coroutine.groups.get(frame.pass)) {
    const { calls, isAwaited } = prepared(frame, group);
    const stopAll = (): Value => {
      for (const call of calls) stop(frame, call);
      if (isAwaited) frame.emit({ op: "copy", dest: isAwaited, a: constant(0) });
      return NOTHING;
    };
    choose(
      frame,
      !isAwaited || { kind: "test", test: "ne", a: isAwaited, b: constant(0) },
      stopAll,
      () => NOTHING,
    );
  }
}

export function start(frame: Frame, coroutine: Coroutine): void {
  stopAwaitedCalls(frame, coroutine);
  frame.emit({ op: "startTask", task: coroutine.builder(frame.pass).fn });
}

export function stop(frame: Frame, coroutine: Coroutine): void {
  stopAwaitedCalls(frame, coroutine);
  frame.emit({ op: "stopTask", task: coroutine.builder(frame.pass).fn });
}

export function isRunning(frame: Frame, coroutine: Coroutine): Value & { kind: "bool" } {
  const dest = frame.temporary(BOOLEAN);
  frame.emit({ op: "taskIsRunning", dest, task: coroutine.builder(frame.pass).fn });
  return { kind: "bool", operand: dest };
}

export function suspend(frame: Frame, span: Span): Value {
  const { pass, coroutine } = frame;
  if (frame.thread !== "main" || !coroutine)
    return frame.error(
      "cannot-wait",
      span,
      `${frame.thread === "interrupt" ? "an interrupt routine" : "the body of `atomic`"} cannot wait, or start a call that does`,
      "Set a variable here, and let a task wait for it with `await until(() => ...)`.",
    );
  coroutine.canWait.add(pass, true);
  pass.world.waitingCoroutines.add(pass, [coroutine]);
  pass.suspensions++;
  const resume = frame.builder.block("resume");
  frame.exit({ op: "suspend", resume });
  frame.place(resume);
  return NOTHING;
}

/** An awaited call whose body is written out in its caller. */
export function callInPlace(
  caller: Frame,
  closure: Closure,
  signature: string,
  invocation: Invocation,
): Value {
  const { pass, builder, coroutine } = caller;
  const { node } = closure;
  if (node.span.file.isLibrary) copyPerCall(pass, node);
  const instance = instanceFor(
    caller,
    closure,
    `${signature} in ${coroutine?.id} ${invocation.use}`,
    invocation,
  );
  const returnTo = builder.block("return");
  const use = node.isAsync ? "await" : invocation.use;
  const frame = frameFor(caller, instance, invocation, {
    builder,
    signature,
    use,
    coroutine,
    returnTo,
  });
  frame.isObserved = invocation.use === "await";
  const passed = argumentsOf(frame, instance, invocation);
  for (const { cell, value, span } of passed) cell.write(caller, value, span);
  instance.pass = pass;
  runBody(frame, instance, passed);
  frame.place(returnTo);
  if (invocation.isDetached) caller.origin = frame.origin;
  return storedResult(caller, instance, invocation.span);
}

/** The library's functions that do nothing but wait. */
const WAITS = new Set(["delay", "doze", "until", "pressed", "released"]);

function warnOfIdleWait(caller: Frame, { node, name = "" }: Closure, span: Span): void {
  const called = name.split(".").at(-1) ?? "";
  if (caller.isLibrary || !node.span.file.isLibrary || !WAITS.has(called)) return;
  const isArrowsBody = caller.activation?.node.body.span.start === span.start;
  if (caller.origin.span.start === span.start && !isArrowsBody)
    caller.warn(
      "missing-await",
      span,
      `without \`await\`, \`${called}\` does not hold up the line after it`,
      "Write `await` before it, and `async` before the function that it is in.",
    );
}

/** A call that is not awaited. Calling it again from the same place restarts it. */
export function callInBackground(
  caller: Frame,
  closure: Closure,
  signature: string,
  invocation: Invocation,
): Value {
  const { pass, activation, scope, thread } = caller;
  const { node } = closure;
  const { span, use } = invocation;
  if (node.span.file.isLibrary) copyPerCall(pass, node);
  if (use === "discard") warnOfIdleWait(caller, closure, span);
  if (activation?.use === use) activation.returnsCall = true;
  // Copies of the caller that differ only in their task are one place.
  const place = `${idOf(span)} ${activation?.scope === scope ? activation.signature : scope.id}`;
  const instance = instanceFor(
    caller,
    closure,
    `${signature} ${thread} ${use} from ${place}`,
    invocation,
  );
  const coroutine = instance.scope.once("task", () => new Coroutine([string(instance.name)], span));
  const builder = coroutine.builder(pass);
  const returnTo = builder.block("end");
  const frame = frameFor(caller, instance, invocation, {
    builder,
    signature,
    use: "await",
    coroutine,
    returnTo,
  });
  frame.isObserved = use === "value";
  const passed = argumentsOf(frame, instance, invocation);
  for (const { cell, value, span: at } of passed) cell.write(caller, value, at);
  if (instance.pass !== pass) {
    coroutine.elaboratedIn = instance.pass = pass;
    const { suspensions } = pass;
    runBody(frame, instance, passed);
    frame.place(returnTo);
    frame.exit({ op: "return" });
    pass.suspensions = suspensions;
  }
  start(caller, coroutine);
  if (!frame.isObserved) return NOTHING;
  return makePromise(caller, `promise ${coroutine.id}`, {
    isSettled: (reader) =>
      valueOfTest(reader, {
        kind: "test",
        test: "eq",
        a: isRunning(reader, coroutine).operand,
        b: constant(0),
      }),
    result: (reader) => storedResult(reader, instance, span),
    calls: [coroutine],
    leavesLosers: false,
  });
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
  return Object.assign(promise, parts, { obstacles: obstaclesOf(frame) });
}
