// `while`, `do` and `for`.

import type { Binding } from "../../../lang/check/program.ts";
import type { For, While } from "../../../lang/syntax/ast.ts";
import { readCell, writeCell } from "../emit/cells.ts";
import { branchOnTest } from "../emit/select.ts";
import type { Frame } from "../state/frame.ts";
import type { Scope } from "../state/scope.ts";
import { decide } from "../state/shape.ts";
import { INVALID, isEntity, type Value } from "../values/value.ts";
import { branchOn, compareOperands } from "./conditions.ts";
import { counterOf, withCounterRange } from "./counters.ts";
import { leavesOf } from "./patterns.ts";
import { runLoop, runUnrolled, type Steps, unrollLimit } from "./rounds.ts";
import { declare, openVariables, renewVariables } from "./variables.ts";

export function whileLoop(frame: Frame, node: While): void {
  const test: Steps["test"] = (body, exit) => {
    frame.at(node.test.span);
    branchOn(frame, node.test, body, exit);
  };
  runLoop(frame, node, { test, body: () => frame.execute(node.body) });
}

function countersOf({ init }: For): Binding[] {
  return init?.kind === "VariableDeclaration"
    ? init.declarators.flatMap(({ target }) => leavesOf(target))
    : [];
}

export function forLoop(frame: Frame, node: For): void {
  const limit = frame.isEvaluating ? 0 : unrollLimit(frame, node);
  const rounds = limit > 0 ? roundsOf(frame, node, limit) : undefined;
  if (rounds) return unrolledFor(frame, node, rounds);
  const { init, test, update } = node;
  const { scope } = frame;
  const counters = countersOf(node);
  if (frame.isEvaluating) frame.scope = scope.transient();
  openVariables(frame, counters, node.span);
  if (init) frame.execute(init);
  const steps: Steps = {
    test(body, exit) {
      if (!test) return frame.jump(body);
      frame.at(test.span);
      branchOn(frame, test, body, exit);
    },
    body: () => frame.execute(node.body),
    advance() {
      if (counters.some(({ isCaptured }) => isCaptured)) renewCounters(frame, counters, scope);
      if (!update) return;
      frame.at(update.span);
      frame.evaluate(update, undefined, "discard");
    },
    count: (most) => roundsOf(frame, node, most)?.length,
  };
  runLoop(frame, node, frame.isEvaluating ? steps : withKnownCounter(frame, node, steps));
  frame.scope = scope;
}

/** As in JavaScript, each round has counters of its own, which start from the last round's. */
function renewCounters(frame: Frame, counters: readonly Binding[], outer: Scope): void {
  const cells = counters.map((counter) => declare(frame, counter));
  if (!frame.isEvaluating)
    return void renewVariables(
      frame,
      cells.filter((_, at) => counters[at].isCaptured),
    );
  frame.scope = outer.transient();
  counters.forEach((counter, at) => {
    const { type, intType, current } = cells[at];
    Object.assign(declare(frame, counter), { type, intType, current });
  });
}

function withKnownCounter(frame: Frame, node: For, steps: Steps): Steps {
  const { test } = node;
  const counter = counterOf(frame, node);
  if (!counter || test?.kind !== "Binary") return steps;
  let limit: Value = INVALID;
  return {
    ...steps,
    test(body, exit) {
      frame.at(test.span);
      const current = frame.evaluate(test.left);
      limit = frame.evaluate(test.right);
      branchOnTest(frame, compareOperands(frame, test, current, limit), body, exit);
    },
    body: () => withCounterRange(frame, counter, limit, steps.body),
  };
}

/** The counters' values in each round, if the head of the loop can be run at compile time. */
function roundsOf(frame: Frame, node: For, most: number): Value[][] | undefined {
  const { init, test, update, span } = node;
  if (init?.kind !== "VariableDeclaration" || !test) return undefined;
  if (frame.walk.build.shape.unpredictable.has(node)) return undefined;
  const counters = countersOf(node);
  return frame.tryAtCompileTime((head) => {
    const rounds: Value[][] = [];
    head.execute(init);
    while (rounds.length <= most) {
      const [body, exit] = [head.builder.block("body"), head.builder.block("exit")];
      branchOn(head, test, body, exit);
      head.place(body);
      if (!head.builder.isReachable) return rounds;
      const values = counters.map((counter) => readCell(head, declare(head, counter), span));
      if (values.some((value) => isEntity(value) && value.isTransient)) return undefined;
      rounds.push(values);
      if (update) head.evaluate(update, undefined, "discard");
    }
    return undefined;
  });
}

/** Each round's body sees the counters as constants of its own. */
function unrolledFor(frame: Frame, node: For, rounds: readonly Value[][]): void {
  const { walk } = frame;
  const counters = countersOf(node);
  runUnrolled(frame, node, rounds.length, (round) => {
    counters.forEach((counter, at) => {
      const cell = declare(frame, counter, { changesOften: false, isMutable: false });
      cell.counts = node;
      writeCell(frame, cell, rounds[round][at], node.span);
    });
    frame.execute(node.body);
  });
  // The body may have pushed to a list whose length the test reads.
  if (roundsOf(frame, node, rounds.length)?.length !== rounds.length)
    decide(walk, walk.build.shape.unpredictable, node);
}
