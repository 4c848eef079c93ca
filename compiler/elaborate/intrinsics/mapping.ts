// What `map` and `Array.from` share: a call of the callback for each element, written out.

import { makeArray } from "../data/arrays.ts";
import { keepAlive } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import type { Invocation } from "../state/instance.ts";
import { countCopies } from "../state/obstacles.ts";
import { copyPerCall } from "../state/shape.ts";
import { NOTHING, possibilitiesOf, type Value } from "../values/value.ts";

/** What the callback gives for each list of arguments, with a copy of the callback for each. */
export function mapEach(
  frame: Frame,
  count: number,
  argumentsAt: (at: number) => Value[],
  callback: Value = NOTHING,
  { span, site }: Invocation,
): Value[] {
  if (!frame.isEvaluating) countCopies(frame, span, count);
  for (const each of frame.isEvaluating ? [] : possibilitiesOf(callback))
    if (each.kind === "closure") copyPerCall(frame.walk, each.node);
  const useCallback = keepAlive(frame, [callback], span);
  const waiting: (() => void)[] = [];
  const results = Array.from({ length: count }, (_, at) => {
    useCallback();
    // `Math.round` and its kin take no index.
    const args = argumentsAt(at).slice(
      0,
      callback.kind === "native" && !callback.boundTo ? 1 : undefined,
    );
    const call: Invocation = { args, spans: [], span, site: `${site} ${at}`, use: "value" };
    const result = inRound(frame, `${site} ${at}`, () =>
      frame.early(() => frame.call(callback, call)),
    );
    waiting.push(keepAlive(frame, [result], span));
    return result;
  });
  for (const use of waiting) use();
  return results;
}

/** As in an unrolled loop, each element is a place of its own for background calls. */
function inRound(frame: Frame, name: string, body: () => Value): Value {
  const { scope } = frame;
  const outer = scope.rounds;
  scope.rounds = `${outer} ${name}`;
  const result = body();
  scope.rounds = outer;
  return result;
}

export function mappedArray(
  frame: Frame,
  results: readonly Value[],
  callback: Value | undefined,
  call: Invocation,
): Value {
  const element =
    call.expected?.kind === "array" ? call.expected.element : call.typeArguments?.at(-1);
  const annotated = callback?.kind === "closure" ? callback.node.result?.type : undefined;
  return makeArray(frame, call.site, results, { span: call.span, element: element ?? annotated });
}
