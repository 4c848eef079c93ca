// Code that is valid, but where `=` and `===` have most likely been mixed up.
import type { Diagnostics } from "../diagnostics.ts";
import { textOf } from "../source.ts";
import type { Assignment, Expression } from "../syntax/ast.ts";

export function checkCondition(test: Expression | undefined, diagnostics: Diagnostics): void {
  if (test?.kind === "Unary" && test.operator === "!") checkCondition(test.operand, diagnostics);
  else if (test?.kind === "Logical")
    for (const side of [test.left, test.right]) checkCondition(side, diagnostics);
  else if (test?.kind === "Assignment" && !test.operator && !fetchesNextValue(test))
    diagnostics.warn(
      "assignment-in-condition",
      test.span,
      `This condition assigns to \`${textOf(test.target.span)}\`, and does not compare it.`,
      "Write `===` to compare. If the assignment is meant, put it on a line of its own.",
    );
}

/** As in `while ((key = nextKey()))` or `while ((link = link.next))`, which are meant. */
function fetchesNextValue({ target, value }: Assignment): boolean {
  if (
    target.kind === "Invalid" ||
    value.kind === "Call" ||
    value.kind === "Await" ||
    value.kind === "Index"
  )
    return true;
  return textOf(value.span)
    .split(/[^\p{ID_Continue}$]+/u)
    .includes(textOf(target.span));
}

/** For an expression that stands as a statement. */
export function checkEffect(expression: Expression, diagnostics: Diagnostics): void {
  if (expression.kind === "Binary" && expression.operator === "==")
    diagnostics.warn(
      "no-effect",
      expression.span,
      "This compares, and nothing uses the answer.",
      "Write `=` to assign.",
    );
}
