// Errors for values that the chip cannot keep, and advice that goes by the kind of a value.

import type { Span } from "../../../lang/source.ts";
import { reportUnlessConstant } from "../state/constants.ts";
import type { Frame } from "../state/frame.ts";
import { isCallable, NOTHING, possibilitiesOf, type Value } from "../values/value.ts";

export function refuseFraction(frame: Frame, value: Value, span: Span): Value {
  const what =
    value.kind === "fraction" ? `${value.value} is a fraction` : "this may be a fraction";
  return reportUnlessConstant(
    frame,
    value,
    "fraction",
    span,
    `${what}, and the NY6 has no floating point: it stores whole numbers`,
    "Round it in the same expression, as in `Math.round(x * 0.75)`, or count in smaller units.",
  );
}

export function refuseText(frame: Frame, value: Value, span: Span): Value {
  return reportUnlessConstant(
    frame,
    value,
    "unsupported",
    span,
    "the NY6 has no RAM for strings that are put together from run-time numbers",
    "Write the template directly in `console.log(...)`, or keep the number itself.",
  );
}

export function helpForKind(value: Value, otherwise: string): string {
  const [{ kind }] = possibilitiesOf(value);
  if (kind === "promise") return "Write `await` before it to wait for its result.";
  if (possibilitiesOf(value).some(isCallable)) return "To call the function, write `()` after it.";
  if (value === NOTHING) return "Give it a value first, or a default with `??`.";
  if (kind !== "mixed") return otherwise;
  return "Give both sides of `?:`, `&&` or `||` the same type, or write an `if`.";
}
