// Each call in the list of `Promise.all` or `Promise.race` is already a task. These only say when
// the wait is over, and with what.

import type { Span } from "../../../lang/source.ts";
import type { Operand, Variable } from "../../ir/ir.ts";
import { typeFor } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import { makePromise } from "../code/awaiting.ts";
import { callLibrary } from "../code/library.ts";
import { makeArray } from "../data/arrays.ts";
import { listOf } from "../data/indexing.ts";
import { readCell, writeCell } from "../emit/cells.ts";
import { truthOf } from "../emit/comparisons.ts";
import {
  choose,
  dispatch,
  negated,
  switchOn,
  type Test,
  valueOfTest,
  when,
} from "../emit/select.ts";
import { Cell } from "../state/cell.ts";
import type { Coroutine } from "../state/coroutine.ts";
import type { Frame } from "../state/frame.ts";
import type { Invocation } from "../state/instance.ts";
import type { ArrayValue, Native, PromiseValue } from "../values/entities.ts";
import { FALSE, isCallable, NOTHING, possibilitiesOf, TRUE, type Value } from "../values/value.ts";
import { byName, effect, type Implementation, namespace } from "./native.ts";

type Combinator = Pick<PromiseValue, "isSettled" | "result" | "cancel" | "awaitedCalls">;

interface Members {
  readonly span: Span;
  readonly site: string;
  readonly cells: readonly Cell[];
  /** For each member, the promises that it may be. */
  readonly promises: readonly (readonly PromiseValue[])[];
}

/** Runs `use` on member `at`, whichever it is. */
function withMember(
  frame: Frame,
  { cells, span }: Members,
  at: number,
  use: (member: Value) => Value,
): Value {
  const member = readCell(frame, cells[at], span);
  const mayBePromise =
    member.kind === "choice" && member.options.some(({ kind }) => kind === "promise");
  return mayBePromise ? dispatch(frame, member, use) : use(member);
}

function hasSettled(frame: Frame, members: Members, at: number, ending?: Coroutine): Test {
  const answer = withMember(frame, members, at, (member) =>
    member.kind === "promise" ? member.isSettled(frame, ending) : TRUE,
  );
  return truthOf(frame, answer, members.span);
}

function resultOfMember(frame: Frame, members: Members, at: number): Value {
  return withMember(frame, members, at, (member) =>
    member.kind === "promise" ? member.result(frame) : member,
  );
}

function all(members: Members): Combinator {
  const { cells, promises, span, site } = members;
  const arrays: ArrayValue[] = [];
  const haveSettledFrom = (frame: Frame, at: number, ending?: Coroutine): Value =>
    at === cells.length
      ? TRUE
      : choose(
          frame,
          hasSettled(frame, members, at, ending),
          () => haveSettledFrom(frame, at + 1, ending),
          () => FALSE,
        );
  return {
    isSettled: (frame, ending) => haveSettledFrom(frame, 0, ending),
    result(frame) {
      const results = cells.map((_, at) => resultOfMember(frame, members, at));
      const array = makeArray(frame, `results ${site}`, results, { span, isExact: true });
      if (arrays.push(array) === 2)
        frame.walk.whenSettled.push(() => warnIfChanged(frame, arrays, span));
      return array;
    },
    cancel: (frame, among) => promises.flat().forEach((promise) => promise.cancel(frame, among)),
    awaitedCalls: promises.flat().flatMap(({ awaitedCalls }) => awaitedCalls),
  };
}

function warnIfChanged(frame: Frame, arrays: readonly ArrayValue[], span: Span): void {
  if (!arrays.some(({ element }) => element.use.isAssigned)) return;
  frame.warn(
    "shared-with-background",
    span,
    "each `await` of this promise makes its array anew, so a change to the array is lost at the next",
    "Await it once, and keep the array.",
  );
}

/** The winner is noted at the moment that it ends, since the race may be looked at much later. */
function race(frame: Frame, members: Members): Combinator {
  const { cells, promises } = members;
  const open = constant(cells.length);
  const winnerIn = ({ walk }: Frame): Variable => {
    if (!walk.winners.has(cells[0] ?? members.site))
      walk.winners.set(
        cells[0] ?? members.site,
        walk.clearedVariable("winner", typeFor({ min: 0n, max: open.value })),
      );
    return walk.winners.get(cells[0] ?? members.site)!;
  };
  const isOpen = (reader: Frame): Test => ({
    kind: "test",
    test: "eq",
    a: winnerIn(reader),
    b: open,
  });
  const setWinner = (writer: Frame, a: Operand): void =>
    writer.emit({ op: "copy", dest: winnerIn(writer), a });
  const winIfSettled = (at: number, ending?: Coroutine): void =>
    when(frame, hasSettled(frame, members, at, ending), () => setWinner(frame, constant(at)));
  setWinner(frame, open);
  // Of those that are over already, the first in the list wins.
  for (let at = cells.length - 1; at >= 0; at--) winIfSettled(at);
  promises.forEach((options, at) => {
    for (const call of new Set(options.flatMap(({ calls }) => calls)))
      frame.writingTo(call.in(frame.walk).onEnd, () =>
        when(frame, isOpen(frame), () => winIfSettled(at, call)),
      );
  });
  return {
    isSettled: (reader) => valueOfTest(reader, negated(isOpen(reader))),
    result: (reader) =>
      cells.length === 0
        ? NOTHING
        : switchOn(reader, winnerIn(reader), cells.length, (at) =>
            resultOfMember(reader, members, at),
          ),
    cancel: (stopper, among) =>
      when(stopper, isOpen(stopper), () => {
        setWinner(stopper, constant(0));
        for (const promise of promises.flat()) promise.cancel(stopper, among);
      }),
    awaitedCalls: [],
  };
}

function combine(frame: Frame, name: "all" | "race", list: Value, site: string, span: Span): Value {
  if (list.kind === "choice")
    return dispatch(frame, list, (option, at) =>
      combine(frame, name, option, `${site} of ${at}`, span),
    );
  const values = listOf(frame, list, span, `\`Promise.${name}\``);
  const unknown = values.find(({ kind }) => kind === "unknown");
  if (unknown) return unknown;
  const uncalled = values.find((value) => isCallable(value));
  if (uncalled && !frame.isLibrary)
    frame.warn(
      "no-effect",
      span,
      "a function in this list is named, but not called",
      "Write `()` after it to call it.",
    );
  const options = { role: "field", name: "member", span, isExact: true, isHidden: true } as const;
  const cells = values.map((_, at) =>
    frame.scope.once(`member ${site} ${at}`, () => new Cell(options)),
  );
  const promises = values.map((value) =>
    possibilitiesOf(value).filter((option) => option.kind === "promise"),
  );
  const members: Members = { span, site, cells, promises };
  cells.forEach((cell, at) => writeCell(frame, cell, values[at], span));
  const combinator = name === "all" ? all(members) : race(frame, members);
  const calls = promises.flat().flatMap((promise) => promise.calls);
  return makePromise(frame, `promise ${site}`, { ...combinator, span, calls, members: cells });
}

/** It is a race of one, unless it is awaited at once. */
function resolved(frame: Frame, { args: [value = NOTHING], site, span, use }: Invocation): Value {
  if (use !== "value" || value.kind === "promise") return value;
  return combine(
    frame,
    "race",
    makeArray(frame, site, [value], { span, isExact: true }),
    site,
    span,
  );
}

export const PROMISE: Native = namespace(
  "Promise",
  byName([
    ...(["all", "race"] as const).map((name) =>
      effect(`Promise.${name}`, (frame, { args: [list = NOTHING], site, span }) =>
        combine(frame, name, list, site, span),
      ),
    ),
    effect("Promise.resolve", resolved),
  ]),
);

/** `then` and `finally` are async functions of the library, which await the promise and go on. */
export function promiseMethod(frame: Frame, promise: Value, name: string, span: Span): Value {
  if (name !== "then" && name !== "finally") {
    const help =
      name === "catch"
        ? "Leave it out: the chip has no exceptions."
        : "Write `await` before the call to get its result.";
    return frame.error("unknown-member", span, `a promise has no \`${name}\` on the NY6`, help);
  }
  const run: Implementation = (caller, call) =>
    callLibrary(caller, name === "then" ? "afterwards" : "inTheEnd", {
      ...call,
      args: [promise, call.args[0] ?? NOTHING],
      spans: [],
      self: undefined,
    });
  return { ...effect(name, run), boundTo: promise };
}
