// `for...of`, over arrays and strings.

import type { Span } from "../../../lang/source.ts";
import type { Expression, ForOf } from "../../../lang/syntax/ast.ts";
import { typeFor } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import { elementAt, makeArray } from "../data/arrays.ts";
import { charactersOf, readIndex } from "../data/indexing.ts";
import { readMember } from "../data/members.ts";
import { compare } from "../emit/comparisons.ts";
import { helpForKind } from "../emit/refusals.ts";
import { asChoiceIfText, branchOnTest, dispatch } from "../emit/select.ts";
import { isChosenString } from "../state/constants.ts";
import { keepAlive } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import { invocationAt } from "../state/instance.ts";
import { idOf } from "../state/scope.ts";
import {
  describe,
  int,
  type IntValue,
  isConstant,
  possibilitiesOf,
  runtimeInt,
  type Value,
} from "../values/value.ts";
import { destructure, destructureList, leavesOf } from "./patterns.ts";
import { runLoop, runUnrolled, type Steps, unrollLimit } from "./rounds.ts";
import { declare, openVariables } from "./variables.ts";

type View = "values" | "keys" | "entries";

/** `list.entries()` and its kin read each element only in its round, so they make no array here. */
function iterated(frame: Frame, iterable: Expression): { list: Value; view: View } {
  const callee =
    iterable.kind === "Call" && iterable.args.length === 0 ? iterable.callee : undefined;
  if (callee?.kind !== "Member" || !["values", "keys", "entries"].includes(callee.name))
    return { list: frame.evaluate(iterable), view: "values" };
  const object = frame.evaluate(callee.object);
  if (possibilitiesOf(object).some(({ kind }) => kind === "array"))
    return { list: object, view: callee.name as View };
  const method = readMember(frame, object, callee.name, callee.nameSpan);
  return { list: frame.call(method, invocationAt(frame, iterable.span, [])), view: "values" };
}

/** A string becomes the array of its characters, which are not all one index long. */
function asArray(frame: Frame, list: Value, span: Span): Value {
  if (isChosenString(list)) return dispatch(frame, list, (option) => asArray(frame, option, span));
  if (list.kind !== "string") return list;
  return makeArray(frame, `characters ${idOf(span)} ${list.value}`, charactersOf(list.value), {
    span,
  });
}

export function forOfLoop(frame: Frame, node: ForOf): void {
  const { target, iterable, span } = node;
  const { list: given, view } = iterated(frame, iterable);
  const list = asArray(frame, asChoiceIfText(frame, given), iterable.span);
  const odd = possibilitiesOf(list).find(
    ({ kind }) => !["array", "nothing", "unknown"].includes(kind),
  );
  if (odd) {
    const help =
      odd.kind === "object"
        ? "Go through `Object.values(object)` or `Object.entries(object)`."
        : helpForKind(odd, "Count with `for (let i = 0; i < n; i++)`.");
    frame.error(
      "type-mismatch",
      iterable.span,
      `\`for...of\` needs an array, not ${describe(odd)}`,
      help,
    );
    return;
  }
  const useList = keepAlive(frame, [list], iterable.span);
  const measure = (): Value => readMember(frame, list, "length", iterable.span);
  const length = measure();
  if (length.kind !== "int" || (length.range.max === 0n && !frame.isEvaluating)) return;
  const round = (index: IntValue): void => {
    frame.at(target.span);
    useList();
    const element = (): Value =>
      list.kind === "array"
        ? elementAt(frame, list, index.operand, span)
        : readIndex(frame, list, index, span);
    takeElement(
      frame,
      node,
      view === "keys" ? [index] : view === "entries" ? [index, element()] : [element()],
    );
    frame.execute(node.body);
  };
  if (frame.isEvaluating) return forOfInCompiler(frame, node, measure, round);
  const count = (most: number): number | undefined =>
    isConstant(length) && length.range.max <= most ? Number(length.range.max) : undefined;
  const rounds = count(unrollLimit(frame, node));
  if (rounds === undefined) return forOfInChip(frame, node, length, round, count);
  runUnrolled(frame, node, rounds, (at) => round(int(at)));
  if (list.kind === "array" && list.items.length > rounds)
    frame.error(
      "unsupported",
      iterable.span,
      "this loop pushes to the list that it goes through",
      "Push to another list.",
    );
}

/** `values` is the element, or the two halves of an entry. */
function takeElement(
  frame: Frame,
  { target, declares, iterable, span }: ForOf,
  values: Value[],
): void {
  const mode = declares ? "declare" : "assign";
  if (declares) openVariables(frame, leavesOf(target), span);
  if (declares === "const" && target.kind === "Identifier" && target.binding)
    declare(frame, target.binding).isNeverUndefined = values[0].kind === "choice";
  if (values.length === 1) return destructure(frame, target, values[0], iterable.span, mode);
  if (target.kind === "ArrayPattern") return destructureList(frame, target, values, mode);
  const pair = makeArray(frame, target, values, { span: iterable.span, isExact: true });
  destructure(frame, target, pair, iterable.span, mode);
}

function forOfInCompiler(
  frame: Frame,
  node: ForOf,
  measure: () => Value,
  round: (index: IntValue) => void,
): void {
  let at = 0;
  runLoop(frame, node, {
    test: (body, exit) =>
      branchOnTest(frame, compare(frame, "lt", int(at), measure(), node.span), body, exit),
    body: () => round(int(at)),
    advance: () => at++,
  });
}

function forOfInChip(
  frame: Frame,
  node: ForOf,
  length: IntValue,
  round: (index: IntValue) => void,
  count: Steps["count"],
): void {
  const range = { min: 0n, max: length.range.max };
  const index = { ...frame.temporary(typeFor(range)), name: "index" };
  frame.emit({ op: "copy", dest: index, a: constant(0) });
  runLoop(frame, node, {
    test: (body, exit) =>
      branchOnTest(
        frame,
        compare(frame, "lt", runtimeInt(index, range), length, node.span),
        body,
        exit,
      ),
    body: () => round(runtimeInt(index, { min: 0n, max: range.max - 1n })),
    advance() {
      frame.at(node.target.span);
      frame.emit({ op: "add", dest: index, a: index, b: constant(1) });
    },
    count,
  });
}
