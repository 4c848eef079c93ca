// Helpers for writing the compiler's own functions.

import type { Span } from "../../../lang/source.ts";
import { demandConstant } from "../state/constants.ts";
import type { Frame } from "../state/frame.ts";
import type { Invocation } from "../state/instance.ts";
import { specialiseLibraryCall } from "../state/obstacles.ts";
import type { Native } from "../values/entities.ts";
import { constantText, describe, isConstant, NOTHING, type Value } from "../values/value.ts";

export type Implementation = (frame: Frame, invocation: Invocation) => Value | void;
export type Members = Record<string, Value | ((frame: Frame) => Value)>;

export function effect(name: string, run: Implementation): Native {
  return { kind: "native", name, call: (frame, invocation) => run(frame, invocation) ?? NOTHING };
}

export function pure(name: string, run: Implementation): Native {
  return { ...effect(name, run), isPure: true };
}

/** One whose arguments must be constants, for which its callers in the library are specialised. */
export function perCall(name: string, run: Implementation): Native {
  return effect(name, (frame, invocation) => {
    specialiseLibraryCall(frame);
    return run(frame, invocation);
  });
}

export function namespace(name: string, members: Members): Native {
  return { kind: "native", name, members: new Map(Object.entries(members)) };
}

export function membersOf(natives: readonly Native[]): Native["members"] {
  return new Map(Object.entries(byName(natives)));
}

export function byName(natives: readonly Native[]): Record<string, Native> {
  return Object.fromEntries(natives.map((native) => [native.name.split(".").at(-1), native]));
}

/** Undefined, after an error, if the value is not a constant number. */
export function constantNumber(
  frame: Frame,
  value: Value = NOTHING,
  span: Span,
  what: string,
): number | undefined {
  if (value.kind === "int" && value.operand.kind === "constant") return Number(value.operand.value);
  refuse(frame, value, span, what, "a whole number");
  return undefined;
}

export function constantString(
  frame: Frame,
  value: Value = NOTHING,
  span: Span,
  what: string,
): string | undefined {
  const text = value === NOTHING ? undefined : constantText(value);
  if (text === undefined) refuse(frame, value, span, what, "a string");
  return text;
}

function refuse(frame: Frame, value: Value, span: Span, what: string, wanted: string): void {
  if (isConstant(value)) {
    frame.error(
      "type-mismatch",
      span,
      `${what} must be ${wanted}, not ${describe(value)}`,
      `Give it ${wanted}.`,
    );
    return;
  }
  specialiseLibraryCall(frame);
  demandConstant(frame, value, span, what);
}
