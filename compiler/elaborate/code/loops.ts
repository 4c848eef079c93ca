// Loops run in the chip, unless their bodies do something that only the compiler can: then they
// are unrolled, with a scope for each round.

import type { Binding } from "../../../lang/check/program.ts";
import type { For, ForOf, While } from "../../../lang/syntax/ast.ts";
import type { Block } from "../../ir/ir.ts";
import { typeFor } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import { type Control, type Frame, NotConstant } from "../state/frame.ts";
import { idOf } from "../state/scope.ts";
import {
  describe,
  int,
  INVALID,
  isConstant,
  possibilitiesOf,
  runtimeInt,
  type Value,
} from "../values/value.ts";
import { load } from "./arrays.ts";
import { compare, compareOperands } from "./comparisons.ts";
import { branchOn, branchOnTest } from "./conditions.ts";
import { counterOf, withCounterRange } from "./counters.ts";
import { declare } from "./declarations.ts";
import { evaluate } from "./expressions.ts";
import { countCopies } from "./instances.ts";
import { readIndex, readMember } from "./members.ts";
import { destructure, leavesOf } from "./patterns.ts";
import { execute } from "./statements.ts";

type Loop = While | For | ForOf;

interface Steps {
  /** Goes to `body` or to `exit`. */
  readonly test: (body: Block, exit: Block) => void;
  readonly body: () => void;
  readonly advance?: () => void;
}

/** A loop of the library is unrolled only for the user's call that needs it. */
function keyOf(frame: Frame, node: Loop): string {
  return `${idOf(node)} ${idOf(frame.blame(node.span))}`;
}

function mustUnroll(frame: Frame, node: Loop): boolean {
  return frame.isEvaluating || frame.pass.build.unrolled.has(keyOf(frame, node));
}

export function whileLoop(frame: Frame, node: While): void {
  const test: Steps["test"] = (body, exit) => {
    frame.at(node.test.span);
    branchOn(frame, node.test, body, exit);
  };
  const steps = { test, body: () => execute(frame, node.body) };
  if (frame.isEvaluating) unrolled(frame, node, steps);
  else repeated(frame, node, steps);
}

export function forLoop(frame: Frame, node: For): void {
  const { init, test, update } = node;
  const steps: Steps = {
    test(body, exit) {
      if (!test) return frame.jump(body);
      frame.at(test.span);
      branchOn(frame, test, body, exit);
    },
    body: () => execute(frame, node.body),
    advance() {
      if (!update) return;
      frame.at(update.span);
      evaluate(frame, update, undefined, "discard");
    },
  };
  if (!frame.isEvaluating && mustUnroll(frame, node) && unrolledWithCounters(frame, node, steps))
    return;
  if (init) execute(frame, init);
  if (frame.isEvaluating) unrolled(frame, node, steps);
  else repeated(frame, node, counted(frame, node, steps));
}

function counted(frame: Frame, node: For, steps: Steps): Steps {
  const { test } = node;
  const counter = counterOf(frame, node);
  if (!counter || test?.kind !== "Binary") return steps;
  let limit: Value = INVALID;
  return {
    test(body, exit) {
      frame.at(test.span);
      const current = evaluate(frame, test.left);
      limit = evaluate(frame, test.right);
      branchOnTest(frame, compareOperands(frame, test, current, limit), body, exit);
    },
    body: () => withCounterRange(frame, counter, limit, steps.body),
    advance: steps.advance,
  };
}

/** The counters live in the compiler, and each round's body sees them as constants of its own. */
function unrolledWithCounters(frame: Frame, node: For, steps: Steps): boolean {
  const { init } = node;
  if (init?.kind !== "VariableDeclaration" || !node.test) return false;
  const counters: Binding[] = init.declarators.flatMap(({ target }) => leavesOf(target));
  const head = frame.evaluator(frame.scope.transient());
  const rounds: Value[][] = [];
  try {
    execute(head, init);
    for (;;) {
      const [body, exit] = [head.builder.block("body"), head.builder.block("exit")];
      branchOn(head, node.test, body, exit);
      head.place(body);
      if (!head.builder.isReachable) break;
      countCopies(frame, node.span);
      rounds.push(counters.map((counter) => declare(head, counter).read(head, node.span)));
      if (node.update) evaluate(head, node.update, undefined, "discard");
    }
  } catch (thrown) {
    if (thrown instanceof NotConstant) return false;
    throw thrown;
  }
  eachRound(frame, node, rounds.length, (round) => {
    counters.forEach((counter, at) => {
      const cell = declare(frame, counter, { changesOften: false, isMutable: false });
      cell.write(frame, rounds[round][at], node.span);
      cell.isReadonly = true;
    });
    steps.body();
  });
  return true;
}

export function forOfLoop(frame: Frame, node: ForOf): void {
  const { target, declares, iterable, span } = node;
  const list = evaluate(frame, iterable);
  const odd = possibilitiesOf(list).find(
    ({ kind }) => !["array", "string", "nothing", "unknown"].includes(kind),
  );
  if (odd)
    return void frame.error(
      "type-mismatch",
      iterable.span,
      `\`for...of\` needs an array, not ${describe(odd)}`,
      "Count with `for (let i = 0; i < n; i++)`.",
    );
  const length = readMember(frame, list, "length", iterable.span);
  if (length.kind !== "int" || length.range.max === 0n) return;
  const round = (index: Value & { kind: "int" }): void => {
    frame.at(target.span);
    const element =
      list.kind === "array"
        ? load(frame, list, index.operand, span)
        : readIndex(frame, list, index, span);
    if (declares) for (const binding of leavesOf(target)) declare(frame, binding);
    destructure(frame, target, element, iterable.span, declares ? "declare" : "assign");
    execute(frame, node.body);
  };
  if (mustUnroll(frame, node) && isConstant(length))
    return eachRound(frame, node, Number(length.range.max), (at) => round(int(at)));
  const range = { min: 0n, max: length.range.max };
  const index = { ...frame.temporary(typeFor(range)), name: "index" };
  frame.emit({ op: "copy", dest: index, a: constant(0) });
  repeated(frame, node, {
    test: (body, exit) =>
      branchOnTest(frame, compare(frame, "lt", runtimeInt(index, range), length, span), body, exit),
    body: () => round(runtimeInt(index, { min: 0n, max: range.max - 1n })),
    advance() {
      frame.at(target.span);
      frame.emit({ op: "add", dest: index, a: index, b: constant(1) });
    },
  });
}

function eachRound(frame: Frame, node: Loop, count: number, round: (at: number) => void): void {
  const breakTo = frame.builder.block("endloop");
  frame.within({ node, breakTo }, () => {
    for (let at = 0; at < count && frame.builder.isReachable; at++) {
      if (!frame.isEvaluating && node.kind === "ForOf") countCopies(frame, node.span);
      const continueTo = frame.builder.block("next");
      const scope = frame.scope.child(`round ${idOf(node)} ${at}`);
      frame.inScope(scope, () => frame.within({ node, continueTo }, () => round(at)));
      frame.place(continueTo);
    }
  });
  frame.place(breakTo);
}

/** While a constant is worked out: every test is decided on the spot. */
function unrolled(frame: Frame, node: While | For, steps: Steps): void {
  const { builder } = frame;
  const breakTo = builder.block("endloop");
  for (let isFirst = true; builder.isReachable; isFirst = false) {
    const [body, continueTo] = [builder.block("body"), builder.block("next")];
    if (!(isFirst && node.kind === "While" && node.testsLast)) steps.test(body, breakTo);
    frame.place(body);
    if (--frame.pass.stepsLeft <= 0) throw new NotConstant();
    frame.within({ node, breakTo, continueTo }, steps.body);
    frame.place(continueTo);
    if (builder.isReachable) steps.advance?.();
  }
  frame.place(breakTo);
}

function repeated(frame: Frame, node: Loop, steps: Steps): void {
  const { builder, pass } = frame;
  const [head, body] = [builder.block("loop"), builder.block("body")];
  const [continueTo, breakTo] = [builder.block("next"), builder.block("endloop")];
  const testsLast = node.kind === "While" && node.testsLast;
  const key = keyOf(frame, node);
  const unrollKey = node.kind === "While" || pass.build.unrolled.has(key) ? undefined : key;
  const control: Control = { node, breakTo, continueTo, repeats: true, unrollKey };
  const { suspensions } = pass;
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
  if (!builder.isReached(breakTo) && !control.isLeft && pass.suspensions === suspensions)
    warnOfEndlessLoop(frame, node);
  frame.place(breakTo);
}

function warnOfEndlessLoop(frame: Frame, node: Loop): void {
  if (frame.isLibrary) return;
  const { pass } = frame;
  const isTopLevel = [...frame.chain()].at(-1)?.isSetup;
  pass.whenSettled.push(() => {
    // A program may be one such loop, as long as nothing else is waiting for its turn.
    if (isTopLevel && pass.tasks.size <= 1) return;
    frame.warn(
      "never-yields",
      { ...node.span, end: node.body.span.start },
      "this loop never ends and never waits, so no other handler or task can run",
      "Put an `await` in it, such as `await delay(10)`, or use `onTimer`.",
    );
  });
}
