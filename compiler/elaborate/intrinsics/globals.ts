// The names that firmware sees and that the library could not write for itself.

import type { Span } from "../../../lang/source.ts";
import type { Type } from "../../../lang/types.ts";
import type { ProbePart } from "../../ir/ir.ts";
import { LONGEST_ARRAY, makeArray } from "../code/array-creation.ts";
import { mapped } from "../code/array-methods.ts";
import { elementsOf } from "../code/arrays.ts";
import { callValue, type Invocation } from "../code/calls.ts";
import { truthOf } from "../code/comparisons.ts";
import { branchOnTest, valueOfTest } from "../code/conditions.ts";
import { readMember } from "../code/members.ts";
import { concatenate, partsOf } from "../code/text.ts";
import { type Frame, NotConstant } from "../state/frame.ts";
import { intTypeOf, requireInt } from "../values/conversion.ts";
import {
  FALSE,
  int,
  INVALID,
  type Native,
  NOTHING,
  runtimeInt,
  string,
  type Value,
} from "../values/value.ts";
import { byName, constantNumber, effect, namespace, pure } from "./native.ts";

function lengthOf(frame: Frame, value: Value | undefined, span: Span): number | undefined {
  const length = constantNumber(frame, value, span, "an array's length");
  if (length === undefined || (length >= 0 && length <= LONGEST_ARRAY)) return length;
  frame.error(
    "out-of-range",
    span,
    `an array cannot have ${length} elements`,
    `Give it 0 to ${LONGEST_ARRAY}.`,
  );
  return undefined;
}

function emptyArray(
  frame: Frame,
  { args, span, site, expected, typeArguments }: Invocation,
): Value {
  const length = lengthOf(frame, args[0], span);
  if (length === undefined) return INVALID;
  const element: Type | undefined =
    typeArguments?.[0] ??
    (expected?.kind === "array" ? frame.scope.resolve(expected.element) : undefined);
  const isNumber = !element || intTypeOf(frame, element) !== undefined;
  const zero = isNumber ? int(0) : element.kind === "boolean" ? FALSE : NOTHING;
  return makeArray(
    frame,
    site,
    Array.from({ length }, () => zero),
    { span, element },
  );
}

function arrayFrom(frame: Frame, call: Invocation): Value {
  const [source = NOTHING, callback] = call.args;
  let values = source.kind === "array" ? elementsOf(frame, source, call.span) : undefined;
  if (!values) {
    const length = lengthOf(frame, readMember(frame, source, "length", call.span), call.span);
    if (length === undefined) return INVALID;
    values = Array.from({ length }, (_, at) =>
      source.kind === "string" ? string(source.value[at]) : NOTHING,
    );
  }
  if (callback) return mapped(frame, values, callback, call);
  return makeArray(frame, call.site, values, {
    span: call.span,
    element: source.kind === "array" ? source.element.type : undefined,
  });
}

function textParts(frame: Frame, values: readonly Value[], span: Span): ProbePart[] {
  const spaced = values.flatMap((value, at) => (at > 0 ? [string(" "), value] : [value]));
  return partsOf(concatenate(frame, spaced, span)) ?? [];
}

function log(frame: Frame, { args, span }: Invocation): void {
  const parts = textParts(frame, args, span);
  if (!frame.isRelease) frame.emit({ op: "log", parts });
}

/** A fault in the simulator unless the condition holds. */
export function faultUnless(
  frame: Frame,
  condition: Value,
  code: string,
  message: readonly Value[],
  span: Span,
): void {
  const truth = truthOf(frame, condition, span);
  if (truth === true) return;
  if (frame.isEvaluating) throw new NotConstant();
  const parts = textParts(frame, message, span);
  if (frame.isRelease) return;
  const [holds, fails] = [frame.builder.block("checked"), frame.builder.block("fault")];
  branchOnTest(
    frame,
    truth === false ? INVALID : truth,
    truth === false ? fails : holds,
    truth === false ? holds : fails,
  );
  frame.place(fails);
  frame.exit({ op: "fault", code, parts });
  frame.place(holds);
}

function assert(
  frame: Frame,
  { args: [condition = FALSE, message], spans, span }: Invocation,
): void {
  const { file, start, end } = spans[0] ?? span;
  const reason = message ?? string(file.text.slice(start, end));
  faultUnless(frame, condition, "assertion-failed", [string("assertion failed:"), reason], span);
}

export const GLOBALS: readonly Native[] = [
  pure("array", emptyArray),
  {
    ...pure("Array", emptyArray),
    members: namespace("Array", byName([pure("Array.from", arrayFrom)])).members,
  },
  namespace("console", { log: { ...effect("console.log", log), isProbe: true } }),
  { ...pure("assert", assert), isProbe: true },
  effect("atomic", (frame, call) => {
    frame.atomically(() =>
      callValue(frame, call.args[0] ?? NOTHING, {
        ...call,
        args: [],
        use: "discard",
        self: undefined,
      }),
    );
  }),
  pure("Number", (frame, { args: [value = int(0)], span }) =>
    value.kind === "bool" ? runtimeInt(value.operand) : requireInt(frame, value, span, "`Number`"),
  ),
  pure("Boolean", (frame, { args: [value = FALSE], span }) =>
    valueOfTest(frame, truthOf(frame, value, span)),
  ),
];
