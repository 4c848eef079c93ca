// The scheduler's handles on tasks.

import { elementsOf } from "../code/arrays.ts";
import { awaitValue, isRunning, start, stop, suspend } from "../code/awaiting.ts";
import { callValue } from "../code/calls.ts";
import { Coroutine } from "../state/coroutine.ts";
import { Frame } from "../state/frame.ts";
import { bool, constantOf, INVALID, type Native, NOTHING, type Value } from "../values/value.ts";
import { byName, effect, namespace, perCall, pure } from "./native.ts";

export function handleOf(coroutine: Coroutine): Native {
  return (coroutine.handle ??= namespace("coroutine", {
    canWait: ({ pass }) => bool(coroutine.canWait.get(pass)),
    ...byName([
      effect("run", (frame) => {
        elaborateBody(frame, coroutine);
        start(frame, coroutine);
      }),
      effect("resume", (frame) =>
        frame.emit({ op: "resumeTask", task: coroutine.builder(frame.pass).fn }),
      ),
      effect("stop", (frame) => stop(frame, coroutine)),
      effect("isRunning", (frame) => isRunning(frame, coroutine)),
    ]),
  }));
}

/** A handler's code is linked when something first runs it. */
function elaborateBody({ pass, thread }: Frame, coroutine: Coroutine): void {
  const { body, span } = coroutine;
  if (!body || coroutine.elaboratedIn === pass) return;
  coroutine.elaboratedIn = pass;
  const scope = pass.world.scope.child(coroutine);
  const frame = new Frame(pass, {
    builder: coroutine.builder(pass),
    scope,
    thread,
    origin: { span },
    coroutine,
  });
  const { suspensions } = pass;
  const result = callValue(frame, body.callee, {
    args: [],
    spans: [],
    span,
    site: `${scope.id}`,
    use: body.use,
    isDetached: true,
  });
  awaitValue(frame, result, span);
  frame.exit({ op: "return" });
  pass.suspensions = suspensions;
}

const makeCoroutine: Native = perCall(
  "coroutine",
  (frame, { args: [callee = NOTHING, name, observed], span, site }) => {
    const blamed = frame.blame(span);
    const isCallable =
      callee.kind === "closure" ||
      callee.kind === "choice" ||
      (callee.kind === "native" && callee.call);
    if (!isCallable)
      return frame.error(
        "type-mismatch",
        span,
        "a handler or task must be a function",
        "Pass a function, as in `() => lamp.on()`, rather than calling it here.",
      );
    if (callee.kind === "choice")
      return frame.error(
        "not-constant",
        span,
        "a handler must be known at compile time",
        "Call the variable from a function: `() => action()`.",
      );
    const coroutine = frame.scope.once(site, () => new Coroutine([], blamed));
    const parts: Value[] = name?.kind === "array" ? elementsOf(frame, name, span) : [];
    coroutine.nameParts = parts;
    coroutine.body = {
      callee,
      use: observed && constantOf(observed) === 0n ? "await-unobserved" : "await",
    };
    return handleOf(coroutine);
  },
);

export const COROUTINES: readonly Native[] = [
  makeCoroutine,
  effect("forEachCoroutine", (frame, call) => {
    for (const coroutine of frame.pass.world.waitingCoroutines.get(frame.pass))
      callValue(frame, call.args[0], {
        ...call,
        args: [handleOf(coroutine)],
        use: "discard",
        self: undefined,
        isDetached: true,
      });
  }),
  effect("currentCoroutine", ({ coroutine }) => (coroutine ? handleOf(coroutine) : INVALID)),
  effect("suspend", (frame, { span }) => suspend(frame, span)),
  effect("resultIsUsed", ({ isObserved }) => bool(isObserved)),
  pure("inInterrupt", ({ thread }) => bool(thread === "interrupt")),
];
