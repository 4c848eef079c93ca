// Strings exist only at compile time, and in what the simulator prints.

import type { Span } from "../../../lang/source.ts";
import type { ProbePart } from "../../ir/ir.ts";
import type { Frame } from "../state/frame.ts";
import {
  constantText,
  describe,
  INVALID,
  possibilitiesOf,
  string,
  type Value,
} from "../values/value.ts";
import { helpForKind, refuseFraction } from "./refusals.ts";

const LONGEST_STRING = 100_000;

export function isTextual(value: Value): boolean {
  return possibilitiesOf(value).some(({ kind }) => kind === "string" || kind === "text");
}

export function checkedString(frame: Frame, text: string, span: Span): Value {
  if (text.length <= LONGEST_STRING) return string(text);
  const message = `this string has over ${LONGEST_STRING} characters`;
  return frame.error("too-complex", span, message, "Make it shorter.");
}

/** A string if every piece is constant. */
export function concatenate(frame: Frame, values: readonly Value[], span: Span): Value {
  const pieces: Value[] = [];
  for (const value of values.flatMap((each) => (each.kind === "text" ? each.pieces : [each]))) {
    if (value.kind === "unknown") return value;
    if (value.kind === "ratio") return refuseFraction(frame, value, span);
    const text = constantText(value);
    if (text === undefined && !probePartOf(value)) {
      const help = helpForKind(value, "Print its fields or elements one by one.");
      return frame.error("type-mismatch", span, `${describe(value)} cannot be shown as text`, help);
    }
    const last = pieces.at(-1);
    if (text === undefined) pieces.push(value);
    else if (last?.kind !== "string") pieces.push(string(text));
    else if (
      (pieces[pieces.length - 1] = checkedString(frame, last.value + text, span)) === INVALID
    )
      return INVALID;
  }
  const [first = string("")] = pieces;
  return pieces.length <= 1 && first.kind === "string" ? first : { kind: "text", pieces };
}

/** What the simulator prints for a result of `concatenate`. */
export function probePartsOf(text: Value): ProbePart[] {
  const pieces = text.kind === "text" ? text.pieces : [text];
  return pieces.flatMap((piece) => constantText(piece) ?? probePartOf(piece) ?? []);
}

function probePartOf(value: Value): ProbePart | undefined {
  if (value.kind === "int") return { value: value.operand, format: "number" };
  if (value.kind === "bool") return { value: value.operand, format: "boolean" };
  if (value.kind === "maybe") {
    const truths: Record<string, string> =
      value.present.kind === "bool" ? { 0: "false", 1: "true" } : {};
    const names = { ...truths, [`${value.absent}`]: "undefined" };
    return { value: value.present.operand, format: { names } };
  }
  if (value.kind !== "choice") return undefined;
  const names = value.options.map(constantText);
  if (names.includes(undefined)) return undefined;
  return {
    value: value.index,
    format: { names: Object.fromEntries((names as string[]).entries()) },
  };
}

/** With a question mark for each run-time value. */
export function roughText(value: Value): string {
  return (value.kind === "text" ? value.pieces : [value])
    .map((piece) => constantText(piece) ?? "?")
    .join("");
}
