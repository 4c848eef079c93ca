// Strings exist only at compile time, and in what the simulator prints.

import type { Span } from "../../../lang/source.ts";
import type { ProbePart } from "../../ir/ir.ts";
import type { Frame } from "../state/frame.ts";
import { helpForKind } from "../values/conversion.ts";
import {
  constantOf,
  describe,
  possibilitiesOf,
  string,
  type TextValue,
  type Value,
} from "../values/value.ts";

const LONGEST_STRING = 100_000;

export function isTextual(value: Value): boolean {
  return possibilitiesOf(value).some(({ kind }) => kind === "string" || kind === "text");
}

/** A string if every piece is constant. */
export function concatenate(frame: Frame, pieces: readonly Value[], span: Span): Value {
  const parts: ProbePart[] = [];
  for (const piece of pieces) {
    if (piece.kind === "unknown") return piece;
    const added = partsOf(piece);
    if (!added) {
      const help = helpForKind(piece, "Print its fields or elements one by one.");
      return frame.error("type-mismatch", span, `${describe(piece)} cannot be shown as text`, help);
    }
    for (const part of added) {
      const last = parts.at(-1);
      if (typeof part === "string" && typeof last === "string")
        parts[parts.length - 1] = last + part;
      else parts.push(part);
    }
  }
  if (parts.some((part) => typeof part === "string" && part.length > LONGEST_STRING))
    return frame.error(
      "too-complex",
      span,
      `this string has over ${LONGEST_STRING} characters`,
      "Make it shorter.",
    );
  const [first = ""] = parts;
  return parts.length <= 1 && typeof first === "string" ? string(first) : { kind: "text", parts };
}

/** What the simulator prints for the value; undefined if it has no text. */
export function partsOf(value: Value): ProbePart[] | undefined {
  const fixed = constantText(value);
  if (fixed !== undefined) return [fixed];
  if (value.kind === "text")
    return value.parts.map((part) => (typeof part === "string" ? part : { ...part }));
  if (value.kind === "int") return [{ value: value.operand, format: "number" }];
  if (value.kind === "bool") return [{ value: value.operand, format: "boolean" }];
  if (value.kind === "maybe") {
    const truths: Record<string, string> =
      value.present.kind === "bool" ? { 0: "false", 1: "true" } : {};
    return [
      {
        value: value.present.operand,
        format: { names: { ...truths, [`${value.absent}`]: "undefined" } },
      },
    ];
  }
  if (value.kind !== "choice") return undefined;
  const names = value.options.map(constantText);
  if (names.includes(undefined)) return undefined;
  return [
    { value: value.index, format: { names: Object.fromEntries((names as string[]).entries()) } },
  ];
}

/** With a question mark for each run-time value. */
export function partsAsText({ parts }: TextValue): string {
  return parts.map((part) => (typeof part === "string" ? part : "?")).join("");
}

export function constantText(value: Value): string | undefined {
  if (value.kind === "string" || value.kind === "fraction") return `${value.value}`;
  if (value.kind === "nothing") return "undefined";
  const number = constantOf(value);
  if (number === undefined) return undefined;
  return value.kind === "bool" ? `${number !== 0n}` : `${number}`;
}
