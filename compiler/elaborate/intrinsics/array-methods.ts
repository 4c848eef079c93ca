// The methods of arrays. Those that make a new array or change its length are here; the rest are in
// the library's `array-methods.ts`.

import type { Span } from "../../../lang/source.ts";
import { didYouMean } from "../../../lang/suggest.ts";
import { fits } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import { callLibrary } from "../code/library.ts";
import {
  assignElement,
  elementAt,
  elementsOf,
  makeArray,
  makeWritable,
  refuseIfReadonly,
} from "../data/arrays.ts";
import { storeElement } from "../data/elements.ts";
import { lengthOf, push, refuseResizing } from "../data/growth.ts";
import { listOf } from "../data/indexing.ts";
import { isUndefined } from "../emit/comparisons.ts";
import { intTypeOf } from "../emit/conversion.ts";
import { choose, dispatch, withoutNothing } from "../emit/select.ts";
import { concatenate } from "../emit/text.ts";
import { reportUnlessConstant } from "../state/constants.ts";
import { keepAlive } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import { type Invocation, invocationAt } from "../state/instance.ts";
import { obstaclesOf } from "../state/obstacles.ts";
import type { ArrayValue } from "../values/entities.ts";
import {
  type Choice,
  constantOf,
  constantText,
  int,
  INVALID,
  isConstant,
  NOTHING,
  possibilitiesOf,
  string,
  type Value,
  withoutLiteral,
} from "../values/value.ts";
import { mapEach, mappedArray } from "./mapping.ts";
import { constantNumber } from "./native.ts";

type ArrayMethod = (frame: Frame, array: ArrayValue, call: Invocation) => Value;

const METHODS = new Map<string, ArrayMethod>([
  ["fill", fill],
  ["map", map],
  [
    "flatMap",
    (frame, array, call) =>
      flattened(
        frame,
        [map(frame, array, { ...call, site: `${call.site} mapped`, expected: undefined })],
        2,
        call,
      ),
  ],
  ["flat", flat],
  ["slice", slice],
  ["concat", concat],
  ["join", join],
  ["push", pushAll],
  ["sort", sort],
  ...(["keys", "values", "entries"] as const).map((view): [string, ArrayMethod] => [
    view,
    (frame, array, call) => iterator(frame, array, view, call),
  ]),
  ...(["pop", "shift", "unshift", "splice"] as const).map((name): [string, ArrayMethod] => [
    name,
    (frame, array, call) => resize(frame, array, name, call),
  ]),
]);

export function arrayMethod(frame: Frame, array: ArrayValue, name: string, span: Span): Value {
  const inLibrary = [...(frame.walk.build.program.arrayMethods?.exports.keys() ?? [])];
  if (!METHODS.has(name) && (!inLibrary.includes(name) || (name === "set" && !array.isTyped))) {
    const known = ["length", ...new Set([...METHODS.keys(), ...inLibrary])];
    const help = didYouMean(name, known) ?? `Write a loop, or use one of ${known.join(", ")}.`;
    return frame.error("unknown-member", span, `arrays have no \`${name}\` on the NY6`, help);
  }
  const method = METHODS.get(name) ?? ((caller, _, call) => viaLibrary(caller, name, array, call));
  return {
    kind: "native",
    name,
    isPure: true,
    boundTo: array,
    call: (caller, call) => method(caller, array, call),
  };
}

function viaLibrary(frame: Frame, name: string, array: ArrayValue, call: Invocation): Value {
  const spans = call.spans.length > 0 ? [call.span, ...call.spans] : [];
  return callLibrary(frame, name, { ...call, args: [array, ...call.args], spans, self: undefined });
}

function map(frame: Frame, array: ArrayValue, call: Invocation): Value {
  const length = lengthOf(frame, array, call.span);
  if (!isConstant(length)) return viaLibrary(frame, "map", array, call);
  const useArray = keepAlive(frame, [array], call.span);
  const argumentsAt = (at: number): Value[] => {
    useArray();
    return [elementAt(frame, array, constant(at), call.span), int(at), array];
  };
  const results = mapEach(frame, Number(constantOf(length)), argumentsAt, call.args[0], call);
  if (array.isTyped) return copyOf(frame, array, results, call);
  return mappedArray(frame, results, call.args[0], call);
}

function copyOf(
  frame: Frame,
  like: ArrayValue | undefined,
  values: readonly Value[],
  call: Invocation,
): Value {
  if (values.includes(INVALID)) return INVALID;
  const expected =
    call.expected?.kind === "array" && !like?.isTyped ? call.expected.element : undefined;
  const items = like?.isTyped ? values.map(withoutLiteral) : values;
  const copy = makeArray(frame, call.site, items, {
    span: call.span,
    element: expected ?? like?.element.type,
  });
  copy.isTyped = like?.isTyped;
  return copy;
}

/** Undefined if one of them is only known at run time. */
function constantBounds(bounds: readonly Value[]): (number | undefined)[] | undefined {
  if (!bounds.every((bound) => bound === NOTHING || constantOf(bound) !== undefined))
    return undefined;
  return bounds.map((bound) => (bound === NOTHING ? undefined : Number(constantOf(bound))));
}

function slice(frame: Frame, array: ArrayValue, call: Invocation): Value {
  const bounds = constantBounds(call.args);
  if (!bounds || !isConstant(lengthOf(frame, array, call.span)))
    return viaLibrary(frame, "slice", array, call);
  return copyOf(frame, array, elementsOf(frame, array, call.span).slice(...bounds), call);
}

function concat(frame: Frame, array: ArrayValue, call: Invocation): Value {
  // The array's type goes on only if it holds whatever is added.
  const isSameType = (part: Value): boolean =>
    possibilitiesOf(part).every(
      (each) => each.kind === "array" && each.element.type === array.element.type,
    ) || isConstant(part);
  return flattened(
    frame,
    [array, ...call.args],
    1,
    call,
    call.args.every(isSameType) ? array : undefined,
  );
}

function flat(frame: Frame, array: ArrayValue, call: Invocation): Value {
  const depth = call.args[0] ? constantNumber(frame, call.args[0], call.span, "the depth") : 1;
  return depth === undefined ? INVALID : flattened(frame, [array], depth + 1, call);
}

/** An array of the parts, with arrays among them taken apart down to `depth`. */
function flattened(
  frame: Frame,
  parts: readonly Value[],
  depth: number,
  call: Invocation,
  like?: ArrayValue,
): Value {
  const isArray = (value: Value): boolean =>
    possibilitiesOf(value).some(({ kind }) => kind === "array");
  const chosen = parts.findIndex((part) => part.kind === "choice" && isArray(part));
  if (chosen >= 0)
    return dispatch(frame, parts[chosen] as Choice, (option, at) =>
      flattened(
        frame,
        parts.with(chosen, option),
        depth,
        { ...call, site: `${call.site} with ${at}` },
        like,
      ),
    );
  const spread = (value: Value, left: number): Value[] =>
    left > 0 && isArray(value)
      ? listOf(frame, value, call.span, "this method").flatMap((item) => spread(item, left - 1))
      : [value];
  const values = parts.flatMap((part) => spread(part, depth));
  const type = intTypeOf(frame, like?.element.type);
  const doAllFit =
    !type || values.every((value) => value.kind !== "int" || fits(value.range, type));
  return copyOf(frame, doAllFit ? like : undefined, values, call);
}

function join(
  frame: Frame,
  array: ArrayValue,
  { args: [given = NOTHING], span }: Invocation,
): Value {
  const separator = given === NOTHING ? string(",") : given;
  const shown = (value: Value): Value[] => {
    if (value.kind === "array") return [join(frame, value, invocationAt(frame, span, []))];
    if (!possibilitiesOf(value).includes(NOTHING)) return [value];
    // JavaScript leaves an undefined element empty.
    return [
      choose(
        frame,
        isUndefined(frame, value, span),
        () => string(""),
        () => concatenate(frame, [withoutNothing(frame, value)], span),
      ),
    ];
  };
  const pieces = elementsOf(frame, array, span).flatMap((value, at) =>
    at > 0 ? [separator, ...shown(value)] : shown(value),
  );
  return concatenate(frame, pieces, span);
}

function iterator(
  frame: Frame,
  array: ArrayValue,
  view: "keys" | "values" | "entries",
  call: Invocation,
): Value {
  const { site, span } = call;
  const values = elementsOf(frame, array, span).map((value, at) => {
    if (view !== "entries" || value === INVALID)
      return view === "keys" && value !== INVALID ? int(at) : value;
    return makeArray(frame, `${site} ${at}`, [int(at), value], { span, isExact: true });
  });
  const made = copyOf(frame, undefined, values, call);
  if (made.kind === "array") made.isIterator = true;
  return made;
}

function fill(frame: Frame, array: ArrayValue, call: Invocation): Value {
  const [value = NOTHING, ...range] = call.args;
  const span = call.spans[0] ?? call.span;
  const bounds = constantBounds(range);
  if (!bounds || array.growth) return viaLibrary(frame, "fill", array, call);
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
  if (range.length === 0 && !array.records) {
    storeElement(frame, array, undefined, value, span);
    array.element.use.isAssigned = true;
  } else {
    const useValue = keepAlive(frame, [value], span);
    for (const at of [...array.items.keys()].slice(...bounds)) {
      useValue();
      assignElement(frame, array, constant(at), value, span);
    }
  }
  return array;
}

function pushAll(
  frame: Frame,
  array: ArrayValue,
  { args, spans, span, isChosen = false }: Invocation,
): Value {
  if (refuseIfReadonly(frame, array, span)) return INVALID;

  if (!args.every((value, at) => push(frame, array, value, span, isChosen, spans[at])))
    return INVALID;
  return array.growth?.isCounted.get(frame.walk)
    ? lengthOf(frame, array, span)
    : int(array.items.length);
}

function resize(
  frame: Frame,
  array: ArrayValue,
  name: "pop" | "shift" | "unshift" | "splice",
  call: Invocation,
): Value {
  if (!array.isTransient) return refuseResizing(frame, name, call.span);
  const items = array.items as Value[];
  if (name === "pop" || name === "shift") return items[name]() ?? NOTHING;
  const [start = 0, count = Infinity] =
    name === "splice" ? (constantBounds(call.args.slice(0, 2)) ?? []) : [0, 0];
  const added = name === "splice" ? call.args.slice(2) : call.args;
  const first = start < 0 ? Math.max(items.length + start, 0) : Math.min(start, items.length);
  const removed = items.splice(first, count, ...added);
  added.forEach((value, at) => storeElement(frame, array, constant(first + at), value, call.span));
  return name === "splice" ? copyOf(frame, array, removed, call) : int(items.length);
}

function sort(frame: Frame, array: ArrayValue, call: Invocation): Value {
  if (call.args.length > 0 && call.args[0] !== NOTHING)
    return viaLibrary(frame, "sort", array, call);
  if (array.isTyped) return viaLibrary(frame, "sort", array, call);
  const items = array.items as Value[];
  if (
    array.isTransient &&
    items.every((item) => item !== NOTHING && constantText(item) !== undefined)
  ) {
    items.sort((a, b) =>
      constantText(a)! < constantText(b)! ? -1 : Number(constantText(a) !== constantText(b)),
    );
    return array;
  }
  const message =
    "without a comparison, `sort` orders numbers as text, which the NY6 does not have";
  return reportUnlessConstant(
    frame,
    NOTHING,
    "unsupported",
    call.span,
    message,
    "Write `sort((a, b) => a - b)`.",
  );
}
