// The methods of arrays. Those that make a new array are here; the rest are in the library.

import type { Span } from "../../../lang/source.ts";
import { didYouMean } from "../../../lang/suggest.ts";
import { constant } from "../../ir/visit.ts";
import type { Frame } from "../state/frame.ts";
import { copyPerCall, demandConstant, obstaclesOf } from "../state/setup.ts";
import {
  type ArrayValue,
  constantOf,
  int,
  INVALID,
  isConstant,
  type Native,
  NOTHING,
  string,
  type Value,
} from "../values/value.ts";
import { makeArray } from "./array-creation.ts";
import { elementsOf, makeWritable, store } from "./arrays.ts";
import { callValue, type Invocation } from "./calls.ts";
import { readBinding } from "./expressions.ts";
import { countCopies } from "./instances.ts";
import { concatenate } from "./text.ts";

type Method = (frame: Frame, array: ArrayValue, invocation: Invocation) => Value;

const METHODS = new Map<string, Method>([
  ["fill", fill],
  [
    "map",
    (frame, array, call) => mapped(frame, elementsOf(frame, array, call.span), call.args[0], call),
  ],
  ["slice", slice],
  ["concat", concat],
  ["join", join],
  ["entries", entries],
  [
    "keys",
    (frame, array, call) =>
      copyOf(
        frame,
        undefined,
        array.items.map((_, at) => int(at)),
        call,
      ),
  ],
]);

const RESIZING = ["push", "pop", "shift", "unshift", "splice", "filter", "flat", "flatMap"];

export function arrayMethod(frame: Frame, array: ArrayValue, name: string): Native | undefined {
  const method = METHODS.get(name);
  if (method)
    return {
      kind: "native",
      name,
      isPure: true,
      call: (caller, call) => method(caller, array, call),
    };
  const binding = frame.pass.build.program.arrayMethods?.exports.get(name);
  if (!binding) return undefined;
  const call: Native["call"] = (caller, invocation) =>
    callValue(caller, readBinding(caller, binding, invocation.span), {
      ...invocation,
      args: [array, ...invocation.args],
      spans: [invocation.span, ...invocation.spans],
    });
  return { kind: "native", name, isPure: true, call };
}

export function explainMissingArrayMethod(frame: Frame, name: string, span: Span): Value {
  if (RESIZING.includes(name))
    return frame.error(
      "unsupported",
      span,
      `\`${name}\` needs an array whose length changes, and the NY6 has no heap`,
      "Make it as long as it can get, as in `array<u8>(16)`, and keep a count in a variable.",
    );
  const known = [
    "length",
    ...METHODS.keys(),
    ...(frame.pass.build.program.arrayMethods?.exports.keys() ?? []),
  ];
  const help = didYouMean(name, known) ?? `Write a loop, or use one of ${known.join(", ")}.`;
  return frame.error("unknown-member", span, `arrays have no \`${name}\` on the NY6`, help);
}

/** An array of what `callback(value, index)` gives, with a copy of the callback for each element. */
export function mapped(
  frame: Frame,
  values: readonly Value[],
  callback: Value = NOTHING,
  call: Invocation,
): Value {
  if (callback.kind === "unknown") return callback;
  countCopies(frame, call.span, frame.isEvaluating ? 0 : values.length);
  if (callback.kind === "closure" && !frame.isEvaluating) copyPerCall(frame.pass, callback.node);
  const before = frame.wantsConstant;
  frame.wantsConstant = true;
  const results = values.map((value, at) =>
    callValue(frame, callback, {
      args: [value, int(at)],
      spans: [],
      span: call.span,
      site: `${call.site} ${at}`,
      use: "value",
    }),
  );
  frame.wantsConstant = before;
  const element =
    call.expected?.kind === "array" ? call.expected.element : call.typeArguments?.at(-1);
  const annotated = callback.kind === "closure" ? callback.node.result?.type : undefined;
  return makeArray(frame, call.site, results, { span: call.span, element: element ?? annotated });
}

function copyOf(
  frame: Frame,
  like: ArrayValue | undefined,
  values: readonly Value[],
  call: Invocation,
): Value {
  const element = call.expected?.kind === "array" ? call.expected.element : like?.element.type;
  return makeArray(frame, call.site, values, { span: call.span, element });
}

/** The constant `start` and `end` of `slice` and `fill`. */
function boundsOf(
  frame: Frame,
  bounds: readonly Value[],
  span: Span,
): (number | undefined)[] | undefined {
  const unsettled = bounds.find((bound) => bound !== NOTHING && constantOf(bound) === undefined);
  if (!unsettled)
    return bounds.map((bound) => (bound === NOTHING ? undefined : Number(constantOf(bound))));
  demandConstant(frame, unsettled, span, "the start and end of a part of an array");
  return undefined;
}

function slice(frame: Frame, array: ArrayValue, call: Invocation): Value {
  const bounds = boundsOf(frame, call.args, call.span);
  return bounds
    ? copyOf(frame, array, elementsOf(frame, array, call.span).slice(...bounds), call)
    : INVALID;
}

function concat(frame: Frame, array: ArrayValue, call: Invocation): Value {
  const values = [array, ...call.args].flatMap((part) =>
    part.kind === "array" ? elementsOf(frame, part, call.span) : [part],
  );
  return copyOf(frame, array, values, call);
}

function join(
  frame: Frame,
  array: ArrayValue,
  { args: [separator = string(",")], span }: Invocation,
): Value {
  return concatenate(
    frame,
    elementsOf(frame, array, span).flatMap((value, at) => (at > 0 ? [separator, value] : [value])),
    span,
  );
}

function entries(frame: Frame, array: ArrayValue, call: Invocation): Value {
  const pairs = elementsOf(frame, array, call.span).map((value, at) =>
    makeArray(frame, `${call.site} ${at}`, [int(at), value], { span: call.span, isExact: true }),
  );
  return copyOf(frame, undefined, pairs, call);
}

function fill(frame: Frame, array: ArrayValue, call: Invocation): Value {
  const [value = NOTHING, ...range] = call.args;
  const span = call.spans[0] ?? call.span;
  const bounds = boundsOf(frame, range, call.span);
  if (!bounds) return INVALID;
  // `array(n).fill(x)` is how a filled array is written, so it is made that way.
  const isFresh = array.span.start === call.span.start && array.span.file === call.span.file;
  if (isFresh && range.length === 0 && isConstant(value) && !obstaclesOf(frame))
    return copyOf(
      frame,
      array,
      array.items.map(() => value),
      call,
    );
  if (!makeWritable(frame, array, call.span)) return INVALID;
  if (range.length === 0) store(frame, array, undefined, value, span);
  else
    for (const at of [...array.items.keys()].slice(...bounds))
      store(frame, array, constant(at), value, span);
  return array;
}
