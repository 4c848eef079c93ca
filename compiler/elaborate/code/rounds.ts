// The three ways to run a loop: in the chip, unrolled with a scope for each round, or in the compiler.

import type { For, ForOf, While } from "../../../lang/syntax/ast.ts";
import type { Block } from "../../ir/ir.ts";
import type { Coroutine } from "../state/coroutine.ts";
import { type Control, type Frame, NotConstant } from "../state/frame.ts";
import { countCopies, MOST_HOPEFUL_ROUNDS } from "../state/obstacles.ts";
import { idOf } from "../state/scope.ts";
import { MOST_TASKS_PER_LOOP, MOST_TASKS_PER_WAITING_LOOP, unroll } from "../state/shape.ts";
import { leftRunning } from "./tasks.ts";

export type Loop = While | For | ForOf;

export interface Steps {
  /** Goes to `body` or to `exit`. */
  readonly test: (body: Block, exit: Block) => void;
  readonly body: () => void;
  readonly advance?: () => void;
  /** How many rounds it has, if that is a constant of at most `most`. Absent if it never is. */
  readonly count?: (most: number) => number | undefined;
}

/** A loop of the library is unrolled only for the user's call that needs it. */
function loopKey(frame: Frame, node: Loop): string {
  return `${idOf(node)} ${idOf(frame.blame(node.span))}`;
}

/** Up to how many rounds the loop is to be unrolled; 0 if it is not. */
export function unrollLimit(frame: Frame, node: Loop): number {
  return frame.walk.build.shape.unrolled.get(loopKey(frame, node)) ?? 0;
}

export function runUnrolled(
  frame: Frame,
  node: Loop,
  count: number,
  round: (at: number) => void,
): void {
  const breakTo = frame.builder.block("endloop");
  countCopies(frame, node.span, count);
  frame.within({ node, breakTo }, () => {
    for (let at = 0; at < count && frame.builder.isReachable; at++) {
      const continueTo = frame.builder.block("next");
      const name = `round ${idOf(node)} ${at}`;
      const scope = frame.scope.child(name);
      scope.rounds = `${frame.scope.rounds} ${name}`;
      frame.inScope(scope, () => frame.within({ node, continueTo }, () => round(at)));
      frame.place(continueTo);
    }
  });
  frame.place(breakTo);
}

/** Every test is decided on the spot, and each round has new variables. */
function runInCompiler(frame: Frame, node: Loop, steps: Steps): void {
  const { builder } = frame;
  const breakTo = builder.block("endloop");
  for (let isFirst = true; builder.isReachable; isFirst = false) {
    const [body, continueTo] = [builder.block("body"), builder.block("next")];
    if (!(isFirst && node.kind === "While" && node.testsLast)) steps.test(body, breakTo);
    frame.place(body);
    if (--frame.walk.stepsLeft <= 0) throw new NotConstant();
    if (builder.isReachable)
      frame.inScope(frame.scope.transient(), () =>
        frame.within({ node, breakTo, continueTo }, steps.body),
      );
    frame.place(continueTo);
    if (builder.isReachable) steps.advance?.();
  }
  frame.place(breakTo);
}

export function runLoop(frame: Frame, node: Loop, steps: Steps): void {
  if (frame.isEvaluating) return runInCompiler(frame, node, steps);
  const { builder, walk } = frame;
  const [head, body] = [builder.block("loop"), builder.block("body")];
  const [continueTo, breakTo] = [builder.block("next"), builder.block("endloop")];
  const testsLast = node.kind === "While" && node.testsLast;
  const unrollKey = steps.count && loopKey(frame, node);
  const control: Control = { node, breakTo, continueTo, repeats: true, unrollKey };
  const { suspensions } = walk;
  const startedBefore = walk.backgroundCalls.length;
  frame.within(control, () => {
    frame.place(head);
    if (!testsLast) steps.test(body, breakTo);
    frame.place(body);
    if (builder.isReachable) steps.body();
    frame.place(continueTo);
    if (!builder.isReachable) return;
    if (testsLast) steps.test(head, breakTo);
    else steps.advance?.();
    frame.jump(head);
  });
  const waits = walk.suspensions > suspensions;
  if (!builder.isReached(breakTo) && !control.isLeft && !waits) warnOfEndlessLoop(frame, node);
  // The library's loops wait whenever there is anything to do.
  if (waits && (frame.isLibrary || steps.count?.(MOST_HOPEFUL_ROUNDS)))
    builder.firstRounds.set(head, body);
  frame.place(breakTo);
  const calls = leftRunning(walk, walk.backgroundCalls.slice(startedBefore));
  // The library sees to a call of its own that comes after a wait.
  const own = calls.filter(({ call }) => !waits || !call?.isLibrary);
  if (own.length > 0) separateRounds(frame, node, steps, own, waits);
}

/** The rounds of a constant loop are different places, so each needs tasks of its own. */
function separateRounds(
  frame: Frame,
  node: Loop,
  { count }: Steps,
  calls: readonly Coroutine[],
  waits: boolean,
): void {
  const { walk } = frame;
  const rounds = count?.(MOST_HOPEFUL_ROUNDS);
  // An inner loop that is about to be unrolled changes how many calls there are.
  if (rounds === undefined || rounds < 2 || walk.world.isOutdated) return;
  const most = waits ? MOST_TASKS_PER_WAITING_LOOP : MOST_TASKS_PER_LOOP;
  if (rounds * calls.length <= most && !walk.build.settings.savesRam) {
    unroll(walk, loopKey(frame, node), rounds);
    walk.build.couldSaveRam = true;
  } else if (waits) for (const { call } of calls) call?.sharesRounds.add(walk, true);
}

function warnOfEndlessLoop(frame: Frame, node: Loop): void {
  if (frame.isLibrary) return;
  const { walk } = frame;
  const isTopLevel = [...frame.chain()].at(-1)?.isSetup;
  walk.whenSettled.push(() => {
    // A program may be one such loop, as long as nothing else is waiting for its turn.
    if (isTopLevel && walk.coroutines.size <= 1) return;
    frame.warn(
      "never-yields",
      { ...node.span, end: node.body.span.start },
      "this loop never ends and never waits, so no other handler or task can run",
      "Put an `await` in it, such as `await delay(10)`, or use `onTimer`.",
    );
  });
}
