// The names that firmware sees and that the library could not write for itself.

import { type Span, textOf } from "../../../lang/source.ts";
import { NEGATED } from "../../ir/evaluate.ts";
import type { ProbePart } from "../../ir/ir.ts";
import { toNumber } from "../code/operations.ts";
import { compare, truthOf } from "../emit/comparisons.ts";
import { isFractional } from "../emit/conversion.ts";
import { arithmetic } from "../emit/operators.ts";
import { valueOfTest } from "../emit/select.ts";
import { concatenate, probePartsOf } from "../emit/text.ts";
import { trap, trapIf } from "../emit/traps.ts";
import { type Frame, NotConstant } from "../state/frame.ts";
import { type Invocation, invocationAt } from "../state/instance.ts";
import type { Native } from "../values/entities.ts";
import { bool, FALSE, int, NOTHING, string, type Value } from "../values/value.ts";
import { effect, membersOf, namespace, pure } from "./native.ts";
import { PARSERS } from "./string-methods.ts";

function textParts(frame: Frame, values: readonly Value[], span: Span): ProbePart[] {
  const spaced = values.flatMap((value, at) => (at > 0 ? [string(" "), value] : [value]));
  return probePartsOf(concatenate(frame, spaced, span));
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
  if (truth === false) trap(frame, { code, parts });
  else if (truth.kind === "test")
    trapIf(frame, NEGATED[truth.test], truth.a, truth.b, { code, parts });
}

function assert(
  frame: Frame,
  { args: [condition = FALSE, message], spans, span }: Invocation,
): void {
  const reason = message ?? string(textOf(spans[0] ?? span));
  faultUnless(frame, condition, "assertion-failed", [string("assertion failed:"), reason], span);
}

const isInteger = pure("Number.isInteger", (frame, { args: [value = NOTHING], span }) => {
  if (!isFractional(value)) return bool(value.kind === "int");
  const rest = arithmetic(frame, "%", value, int(1), span, true);
  return valueOfTest(frame, compare(frame, "eq", rest, int(0), span));
});

export const GLOBALS: readonly Native[] = [
  namespace("console", { log: { ...effect("console.log", log), isProbe: true } }),
  { ...pure("assert", assert), isProbe: true },
  effect("atomic", (frame, { args: [body = NOTHING], span }) => {
    frame.atomically(() => frame.call(body, invocationAt(frame, span, [], "discard")));
  }),
  {
    ...pure("Number", (frame, { args: [value = int(0)], span }) =>
      toNumber(frame, value, span, "`Number`"),
    ),
    exactness: "inherited",
    members: membersOf([{ ...isInteger, exactness: "always" }, ...PARSERS]),
  },
  pure("Boolean", (frame, { args: [value = FALSE], span }) =>
    valueOfTest(frame, truthOf(frame, value, span)),
  ),
];
