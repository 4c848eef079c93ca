// Where a value has to be a constant and is not, the code round it is specialised step by step.
// Only when no step is left is that an error.

import type { Span } from "../../../lang/source.ts";
import { type Choice, INVALID, type Value } from "../values/value.ts";
import { type Frame, NotConstant } from "./frame.ts";
import { MOST_HOPEFUL_ROUNDS, surroundingsOf } from "./obstacles.ts";
import { copyPerCall, decide, unroll } from "./shape.ts";

/** Reports an error that would go away if `value` were a constant. */
export function reportUnlessConstant(
  frame: Frame,
  value: Value,
  code: string,
  span: Span,
  message: string,
  help: string,
): Value {
  if (frame.isEvaluating) throw new NotConstant();
  const { walk } = frame;
  const { shape } = walk.build;
  const { functions, loops } = surroundingsOf(frame);
  const activations = [...frame.chain()].flatMap(({ activation }) => activation ?? []);
  const isChoiceOfText = value.kind === "choice" || value.kind === "text";
  const toSplit = activations.filter(
    ({ takesChosenString }) => takesChosenString && isChoiceOfText,
  );
  const toEvaluate = activations.filter(({ node }) => !node.span.file.isLibrary && !node.isAsync);
  const specialise = (): void => {
    if (toSplit.some(({ node }) => decide(walk, shape.split, node))) return;
    if (toEvaluate.filter(({ node }) => decide(walk, shape.evaluated, node)).length > 0) return;
    if (functions.length > 0) copyPerCall(walk, functions[0]);
    else loops.some((key) => unroll(walk, key, MOST_HOPEFUL_ROUNDS));
  };
  walk.whenSettled.push(specialise);
  walk.needConstants.add(frame.blame(span));
  frame.report(code, span, message, help);
  return INVALID;
}

export function demandConstant(frame: Frame, value: Value, span: Span, what: string): Value {
  if (value.kind === "unknown") return value;
  return reportUnlessConstant(
    frame,
    value,
    "not-constant",
    span,
    `${what} must be known at compile time`,
    "Write a literal, or a `const` made of literals.",
  );
}

export function isChosenString(value: Value): value is Choice {
  return value.kind === "choice" && value.options.some(({ kind }) => kind === "string");
}
