// Arguments and array literals.

import type { Span } from "../../../lang/source.ts";
import type { ArrayLiteral, Expression, Spread } from "../../../lang/syntax/ast.ts";
import type { Type } from "../../../lang/types.ts";
import { makeArray } from "../data/arrays.ts";
import { listOf } from "../data/indexing.ts";
import { keepAlive } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import type { Value } from "../values/value.ts";

export interface ValueList {
  readonly values: Value[];
  readonly spans: Span[];
}

/** Left to right, with each spread written out. */
export function evaluateList(
  frame: Frame,
  nodes: readonly (Expression | Spread)[],
  typeAt: (at: number) => Type | undefined = () => undefined,
): ValueList {
  const values: Value[] = [];
  const spans: Span[] = [];
  const waiting: (() => void)[] = [];
  for (const node of nodes) {
    const added =
      node.kind === "Spread"
        ? listOf(frame, frame.evaluate(node.argument), node.span, "`...`")
        : [frame.evaluate(node, typeAt(values.length))];
    if (node !== nodes.at(-1)) waiting.push(keepAlive(frame, added, node.span));
    for (const value of added) {
      values.push(value);
      spans.push(node.span);
    }
  }
  for (const use of waiting) use();
  return { values, spans };
}

export function arrayLiteral(frame: Frame, node: ArrayLiteral, expected: Type | undefined): Value {
  const shape = expected?.kind === "array" ? expected : undefined;
  const element = frame.scope.resolve(shape?.element);
  const { values, spans } = evaluateList(
    frame,
    node.elements,
    (at) => shape?.tuple?.[at] ?? element,
  );
  const hasSpread = node.elements.some(({ kind }) => kind === "Spread");
  const unknown = hasSpread && values.find(({ kind }) => kind === "unknown");
  const options = { span: node.span, element, tuple: shape?.tuple, spans };
  return unknown || makeArray(frame, node, values, options);
}
