// The scheduler's handles on tasks.

import { awaitValue } from "../code/awaiting.ts";
import { cleanUp, isRunning, runCoroutine, stopCoroutine, suspend } from "../code/tasks.ts";
import { elementsOf } from "../data/arrays.ts";
import { readCell, writeCell } from "../emit/cells.ts";
import { valueOfTest } from "../emit/select.ts";
import { Cell } from "../state/cell.ts";
import { reportUnlessConstant } from "../state/constants.ts";
import { Coroutine } from "../state/coroutine.ts";
import { type Holder, noteHold, noteUse } from "../state/events.ts";
import { Frame } from "../state/frame.ts";
import type { Native } from "../values/entities.ts";
import {
  bool,
  constantOf,
  describe,
  INVALID,
  isCallable,
  NOTHING,
  possibilitiesOf,
  type Value,
} from "../values/value.ts";
import { byName, effect, namespace, perCall, pure } from "./native.ts";

export function handleOf(coroutine: Coroutine): Native {
  return (coroutine.handle ??= namespace("coroutine", {
    canWait: ({ walk }) => bool(coroutine.canWait.get(walk)),
    ...byName([
      effect("run", (frame, { span }) => {
        elaborateBody(frame, coroutine);
        cleanUp(frame, coroutine);
        runCoroutine(frame, coroutine, "start", span);
      }),
      effect("resume", (frame, { span }) => runCoroutine(frame, coroutine, "resume", span)),
      effect("stop", (frame, { span }) => stopCoroutine(frame, coroutine, span)),
      effect("isRunning", (frame) => valueOfTest(frame, isRunning(frame, coroutine))),
      effect("setArguments", (frame, { args, span }) =>
        coroutine.body?.args.forEach((cell, at) =>
          writeCell(frame, cell, args[at] ?? NOTHING, span),
        ),
      ),
    ]),
  }));
}

/** A handler's code is linked when something first runs it. */
function elaborateBody({ walk, thread }: Frame, coroutine: Coroutine): void {
  const { body, span } = coroutine;
  const code = coroutine.in(walk);
  if (!body || code.isElaborated) return;
  code.isElaborated = true;
  const scope = walk.world.scope.child(coroutine);
  const frame = new Frame(walk, { builder: code.body, scope, thread, origin: { span }, coroutine });
  const { suspensions } = walk;
  const startedBefore = walk.backgroundCalls.length;
  const args = body.args.map((cell) =>
    cell.get(walk).kind === "none" ? NOTHING : readCell(frame, cell, span),
  );
  noteUse(frame, body.holder, span);
  const call = { args, spans: [], span, site: `${scope.id}`, use: body.use, isDetached: true };
  awaitValue(frame, frame.call(body.callee, call), span, startedBefore);
  frame.exit({ op: "return" });
  walk.suspensions = suspensions;
  // What it starts is no part of the scheduler's own work.
  walk.backgroundCalls.length = startedBefore;
}

const makeCoroutine: Native = perCall(
  "coroutine",
  (frame, { args: [callee = NOTHING, name, observed], span, site }) => {
    if (!possibilitiesOf(callee).every(isCallable))
      return frame.error(
        "type-mismatch",
        span,
        `a handler or task must be a function, not ${describe(callee)}`,
        "Pass a function, as in `() => lamp.on()`, rather than calling it here.",
      );
    if (callee.kind === "choice")
      return reportUnlessConstant(
        frame,
        NOTHING,
        "not-constant",
        span,
        "a handler must be known at compile time",
        "Call the variable from a function: `() => action()`.",
      );
    const coroutine = frame.scope.once(site, () => new Coroutine([], frame.blame(span)));
    coroutine.nameParts = name?.kind === "array" ? elementsOf(frame, name, span) : [];
    const holder: Holder = coroutine.body?.holder ?? { kind: "operand", span: coroutine.span };
    noteHold(frame, holder, callee);
    coroutine.body = {
      callee,
      holder,
      use: observed && constantOf(observed) === 0n ? "await-unobserved" : "await",
      args: argumentCells(frame, callee, site),
    };
    return handleOf(coroutine);
  },
);

/** A task starts only in the scheduler's next turn, so its arguments wait apart from its parameters. */
function argumentCells({ scope }: Frame, callee: Value, site: string): Cell[] {
  const fn = callee.kind === "native" ? callee.method : callee;
  const params = fn?.kind === "closure" ? fn.node.params.filter(({ rest }) => !rest) : [];
  return params.map(({ span, annotation }, at) => {
    const options = {
      name: "argument",
      span,
      type: annotation?.type,
      isExact: true,
      isHidden: true,
    };
    return scope.once(`${site} argument ${at}`, () => new Cell({ role: "parameter", ...options }));
  });
}

export const COROUTINES: readonly Native[] = [
  makeCoroutine,
  effect("forEachCoroutine", (frame, call) => {
    for (const coroutine of frame.walk.world.waitingCoroutines.get(frame.walk))
      frame.call(call.args[0], {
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
  effect("mustFinish", ({ coroutine, walk }) => {
    if (coroutine?.call) coroutine.in(walk).mustFinish = true;
  }),
  pure("inInterrupt", ({ thread }) => bool(thread === "interrupt")),
];
