// Starting, resuming and stopping coroutines.

import type { Span } from "../../../lang/source.ts";
import { BOOLEAN, type Variable } from "../../ir/ir.ts";
import { constant } from "../../ir/visit.ts";
import { isSet, negated, type Test, when } from "../emit/select.ts";
import type { Builder } from "../state/builder.ts";
import type { Coroutine } from "../state/coroutine.ts";
import type { Frame } from "../state/frame.ts";
import type { Walk } from "../state/walk.ts";
import { NOTHING, type Value } from "../values/value.ts";

function callHook(frame: Frame, { fn }: Builder): void {
  frame.emit({ op: "call", callee: fn, args: [] });
}

/** Ends what the coroutine awaits, and runs the `finally` blocks that it is inside. */
export function cleanUp(frame: Frame, coroutine: Coroutine): void {
  callHook(frame, coroutine.in(frame.walk).onStop);
}

/** A start must follow a `cleanUp`, since it may be a restart. */
export function runCoroutine(
  frame: Frame,
  coroutine: Coroutine,
  how: "start" | "resume",
  span: Span,
): void {
  const { walk } = frame;
  const executing = executingFlagOf(walk, coroutine);
  const mark = (flag: number): void =>
    executing && frame.emit({ op: "copy", dest: executing, a: constant(flag) });
  mark(1);
  frame.emit({
    op: how === "start" ? "startTask" : "resumeTask",
    task: coroutine.in(walk).body.fn,
  });
  frame.builder.note({ kind: how, coroutine, span: frame.blame(span) });
  mark(0);
  // One that stopped itself ran on to its next `await`, and only now has ended.
  if (executing) when(frame, negated(isRunning(frame, coroutine)), () => cleanUp(frame, coroutine));
}

export function executingFlagOf(walk: Walk, coroutine: Coroutine): Variable | undefined {
  if (!coroutine.hasCleanUp.get(walk)) return undefined;
  return (coroutine.in(walk).isExecuting ??= walk.clearedVariable("executing"));
}

export function stopCoroutine(frame: Frame, coroutine: Coroutine, span: Span): void {
  if (frame.thread !== "main" && coroutine.hasCleanUp.get(frame.walk))
    frame.error(
      "cannot-wait",
      span,
      "a task with a `finally` block cannot be stopped or restarted while interrupts are blocked",
      "Move this out of `atomic`.",
    );
  cleanUp(frame, coroutine);
  frame.emit({ op: "stopTask", task: coroutine.in(frame.walk).body.fn });
  frame.builder.note({ kind: "stop", coroutine, span });
}

export function isRunning(frame: Frame, coroutine: Coroutine): Test {
  const dest = frame.temporary(BOOLEAN);
  frame.emit({ op: "taskIsRunning", dest, task: coroutine.in(frame.walk).body.fn });
  return isSet(dest);
}

/** The last thing that a coroutine does. */
export function finishCoroutine(frame: Frame, coroutine: Coroutine): void {
  callHook(frame, coroutine.in(frame.walk).onEnd);
  frame.exit({ op: "return" });
}

export function suspend(frame: Frame, span: Span): Value {
  const { walk, coroutine } = frame;
  if (frame.thread !== "main" || !coroutine)
    return frame.error(
      "cannot-wait",
      span,
      `${frame.thread === "interrupt" ? "an interrupt routine" : "the body of `atomic`"} cannot wait, or start a call that does`,
      "Set a variable here, and let a task wait for it with `await until(() => ...)`.",
    );
  coroutine.canWait.add(walk, true);
  walk.world.waitingCoroutines.add(walk, [coroutine]);
  walk.suspensions++;
  const resume = frame.builder.block("resume");
  frame.exit({ op: "suspend", resume });
  frame.place(resume);
  return NOTHING;
}

/** Those of the calls that may still be running afterwards, and would lose work if restarted. */
export function leftRunning(walk: Walk, calls: readonly Coroutine[]): Coroutine[] {
  return [...new Set(calls)].filter((call) => {
    const { mustFinish, joinedBy } = call.in(walk);
    call.canWait.enter(walk);
    return mustFinish && !joinedBy && call.canWait.seen;
  });
}
