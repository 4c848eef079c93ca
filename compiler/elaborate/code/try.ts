// `try { } finally { }`. The `finally` block becomes a function, which each way out of the `try`
// calls. So does stopping the task, if it is waiting inside.

import type { Statement, Try } from "../../../lang/syntax/ast.ts";
import { constant } from "../../ir/visit.ts";
import { isSet, negated, when } from "../emit/select.ts";
import type { Frame } from "../state/frame.ts";
import { executingFlagOf } from "./tasks.ts";

export function tryStatement(frame: Frame, { body, finaliser }: Try): void {
  if (frame.isEvaluating) {
    const { scope } = frame;
    return guard(frame, body, () => frame.inScope(scope, () => runFinaliser(frame, finaliser)));
  }
  const { walk, coroutine } = frame;
  const builder = walk.builder("finally", "plain", finaliser.span);
  const isInside = walk.clearedVariable("trying");
  const mark = (flag: number): void =>
    frame.emit({ op: "copy", dest: isInside, a: constant(flag) });
  const finalise = (): void => {
    mark(0);
    frame.emit({ op: "call", callee: builder.fn, args: [] });
  };
  const { suspensions } = walk;
  mark(1);
  guard(frame, body, finalise);
  const waits = walk.suspensions > suspensions;
  frame.writingTo(builder, () => {
    frame.origin = { span: finaliser.span };
    frame.within({ isConditional: true }, () => runFinaliser(frame, finaliser));
    frame.exit({ op: "return" });
  });
  if (!waits || !coroutine) return;
  coroutine.hasCleanUp.add(walk, true);
  const executing = executingFlagOf(walk, coroutine)!;
  frame.writingTo(coroutine.in(walk).onStop, () =>
    when(frame, isSet(isInside), () => when(frame, negated(isSet(executing)), finalise)),
  );
}

function guard(frame: Frame, body: Statement, finalise: () => void): void {
  frame.within({ finalise }, () => frame.execute(body));
  if (frame.builder.isReachable) finalise();
}

function runFinaliser(frame: Frame, finaliser: Statement): void {
  const outer = frame.finallyDepth;
  frame.finallyDepth = frame.controls.length;
  frame.execute(finaliser);
  frame.finallyDepth = outer;
}
