// A number or boolean that may be undefined. Undefined is kept as one more than its greatest value.

import type { Span } from "../../../lang/source.ts";
import type { TypeAnnotation } from "../../../lang/syntax/ast.ts";
import { constant } from "../../ir/visit.ts";
import type { Test } from "../code/comparisons.ts";
import { choose } from "../code/conditions.ts";
import { trapIf } from "../code/traps.ts";
import type { Frame } from "../state/frame.ts";
import { type BoolValue, type IntValue, type Maybe, NOTHING, type Value } from "./value.ts";

export function isPresent({ present, absent }: Maybe): Test {
  return { kind: "test", test: "ne", a: present.operand, b: constant(absent) };
}

/** `value === undefined ? otherwise() : use(value)`. */
export function ifPresent(
  frame: Frame,
  value: Maybe,
  use: (present: IntValue | BoolValue) => Value,
  otherwise: () => Value = () => NOTHING,
): Value {
  return choose(frame, isPresent(value), () => use(value.present), otherwise);
}

/** For where TypeScript has narrowed the type, or been told to with `!`. */
export function assumePresent(frame: Frame, value: Value): Value {
  if (value.kind !== "maybe") return value;
  const fault = { code: "undefined-value", parts: ["cannot compute with undefined"] };
  trapIf(frame, "eq", value.present.operand, constant(value.absent), fault);
  return value.present;
}

/** Whether the annotation is the bare name of a number, boolean or enum, with no `| undefined`. */
export function isAlwaysPresent({ type, span }: TypeAnnotation): boolean {
  const name =
    type.kind === "int" || type.kind === "enum"
      ? type.name
      : type.kind === "boolean"
        ? "boolean"
        : undefined;
  return textOf(span) === name;
}

function textOf({ file, start, end }: Span): string {
  return file.text.slice(start, end).replace(/^:/, "").trim();
}
