// `/` truncates, where JavaScript keeps the fraction. That is what whole-number code expects, but a
// trap if the quotient is then scaled or rounded: `(hits / shots) * 100` is 0 or 100.

import { type Span, textOf } from "../../../lang/source.ts";
import type { Frame } from "../state/frame.ts";
import { type RealOperator, realResult } from "../values/fractions.ts";
import {
  constantOf,
  hasTrait,
  type IntValue,
  Trait,
  type Value,
  withTraits,
} from "../values/value.ts";

const HELP =
  "Multiply first and divide after, or put the whole formula inside `Math.round` or `Math.floor`, where quotients are exact.";

/** The result of `a operator b`, with what is known of the fractions that it has lost. */
export function followTruncation(
  frame: Frame,
  operator: RealOperator,
  a: IntValue,
  b: IntValue,
  result: IntValue,
  span: Span,
): IntValue {
  const [x, y] = [constantOf(a), constantOf(b)];
  const isConstantStep = x !== undefined && y !== undefined;
  const isWhole = y === 1n || y === -1n || (isConstantStep && (y === 0n || x % y === 0n));
  const loses = operator === "/" && !isWhole;
  const scales =
    (operator === "*" && [a, b].some((value) => hasTrait(value, Trait.quotient))) ||
    (operator === "**" && hasTrait(b, Trait.quotient));
  if (scales) warnOfScaling(frame, span);
  if (!loses && !a.untruncated && !b.untruncated) return result;
  const gained = loses ? Trait.truncated | (isMeantToTruncate(span) ? 0 : Trait.quotient) : 0;
  const marked = withTraits(result, (result.traits ?? 0) | gained);
  if (!isConstantStep) return marked;
  const [left, right] = [a.untruncated?.value ?? Number(x), b.untruncated?.value ?? Number(y)];
  const value = realResult(operator, left, right);
  if (!Number.isFinite(value)) return marked;
  const earlier = [a, b].flatMap(({ untruncated }) => untruncated?.scaledAt ?? []);
  const scaledAt = [...new Set(scales ? [...earlier, span] : earlier)];
  return { ...marked, untruncated: { value, scaledAt } };
}

const evidence = new WeakMap<Span, boolean>();

/** Code that also takes the remainder by a divisor, or multiplies back by it, splits whole numbers. */
function isMeantToTruncate(division: Span): boolean {
  if (!evidence.has(division)) {
    const text = textOf(division);
    const divisor = text.slice(text.lastIndexOf("/") + 1).replace(/^[=\s(]+|[\s)]+$/g, "");
    const quoted = divisor.replace(/[^\w\s]/g, "\\$&");
    const pattern = `(%=?|\\*)\\s*\\(?${quoted}(?![\\w.])|(?<![\\w.])${quoted}\\s*\\*(?!\\*)`;
    evidence.set(division, new RegExp(pattern).test(nearbyText(division)));
  }
  return evidence.get(division)!;
}

const NEARBY_CHARACTERS = 160;

function nearbyText({ file, start, end }: Span): string {
  const before = file.text.slice(Math.max(start - NEARBY_CHARACTERS, 0), start);
  return `${before} quotient ${file.text.slice(end, end + NEARBY_CHARACTERS)}`;
}

function warnOfScaling(frame: Frame, span: Span): void {
  const { walk } = frame;
  if (walk.scalings.has(span)) return;
  walk.scalings.add(span);
  walk.whenSettled.push(() => {
    if (!walk.scaledExactly.has(span))
      frame.warn("truncated-quotient", span, "this scales a quotient that `/` has truncated", HELP);
  });
}

/** `user` is what would have wanted the fraction, such as `Math.round`. */
export function warnIfAlreadyTruncated(frame: Frame, value: Value, user: string, span: Span): void {
  const whole = value.kind === "ratio" ? value.numerator : value;
  if (whole.kind !== "int" || whole.untruncated || !hasTrait(whole, Trait.truncated)) return;
  frame.warn(
    "truncated-quotient",
    span,
    `this comes from a quotient that \`/\` has truncated, so ${user} never sees the fraction`,
    "Write the division here, or write `Math.trunc(a / b)` where it is made to say that this is meant.",
  );
}
