// Warnings for code that is valid, but that nobody means: a pin as a condition, a method not called.

import { type Span, textOf } from "../../../lang/source.ts";
import type { Expression } from "../../../lang/syntax/ast.ts";
import type { Comparison } from "../../ir/ir.ts";
import { decideComparison, rangeOfType } from "../../ir/ranges.ts";
import { ownerOf } from "../data/objects.ts";
import type { Frame } from "../state/frame.ts";
import type { Closure, ObjectValue } from "../values/entities.ts";
import {
  hasTrait,
  type IntValue,
  isCallable,
  isScalar,
  possibilitiesOf,
  Trait,
  type Value,
} from "../values/value.ts";
import { isOptional } from "./access.ts";

/** Whether the form of an expression shows that it cannot be undefined. */
export function isNeverUndefined(node: Expression): boolean {
  if (node.kind === "Function" || node.kind === "New") return true;
  if (node.kind !== "Call") return false;
  const { callee } = node;
  if (callee.kind === "Member") return callee.name === "pin";
  return callee.kind === "Identifier" && Boolean(callee.binding?.span?.file.isLibrary);
}

function isLibraryObject(value: Value): boolean {
  return value.kind === "object" && Boolean(value.class?.node.span.file.isLibrary);
}

function isLibraryMethod(value: Value): boolean {
  if (value.kind === "closure") return value.node.span.file.isLibrary;
  return value.kind === "native" && (!value.boundTo || isLibraryObject(value.boundTo));
}

/** As in `if (options.onDone) options.onDone()`, where the test guards a later use. */
function isUsedAgain(frame: Frame, { span }: Expression): boolean {
  const { end } = frame.activation?.node.span ?? frame.statement ?? span;
  return span.file.text.slice(span.end, end).includes(textOf(span));
}

function isSurelyDefined(frame: Frame, node: Expression, options: readonly Value[]): boolean {
  if (node.kind === "Identifier")
    return (
      node.binding?.kind === "function" ||
      Boolean(node.binding && frame.scope.find(node.binding)?.isNeverUndefined)
    );
  if (node.kind !== "Member" && node.kind !== "Index") return isNeverUndefined(node);
  return !isOptional(node) && (options.every(isLibraryMethod) || !isUsedAgain(frame, node));
}

/** `value` is what the condition `node` gave. */
export function warnIfAlwaysTrue(frame: Frame, node: Expression, value: Value): void {
  if (frame.isLibrary || isScalar(value)) return;
  const options = possibilitiesOf(value);
  const warn = (what: string, help: string): void =>
    frame.warn("constant-condition", node.span, `this is always true: it is ${what}`, help);
  if (options.every(({ kind }) => kind === "promise"))
    return warn("a promise, not its result", "Write `await` before it.");
  if (options.every(isCallable) && isSurelyDefined(frame, node, options))
    return warn("a function, not what the function returns", "Write `()` after it to call it.");
  if (!options.every(isLibraryObject) || !isSurelyDefined(frame, node, options)) return;
  const test = ["isDown", "isOn", "isRunning", "position", "read"].find((name) =>
    ownerOf(options[0] as ObjectValue, name),
  );
  warn(
    test === "read" ? "a pin, not its level" : "a part, not its state",
    test ? `Write \`.${test}()\` after it.` : "Call one of its methods.",
  );
}

/** For an expression whose value is dropped: a statement, or the result of a handler. */
export function warnIfNotCalled(frame: Frame, node: Expression, value: Value): void {
  const isName = node.kind === "Member" || node.kind === "Identifier" || node.kind === "Index";
  if (frame.isLibrary || !isName || !possibilitiesOf(value).every(isCallable)) return;
  const message = `\`${textOf(node.span)}\` is named here, but not called`;
  frame.warn("no-effect", node.span, message, "Write `()` after it to call it.");
}

export function warnIfTypeDecides(
  frame: Frame,
  test: Comparison,
  left: IntValue,
  right: IntValue,
  span: Span,
): void {
  const [variable, limit] = left.declared ? [left, right] : [right, left];
  if (
    !variable.declared ||
    !limit.isLiteral ||
    (hasTrait(variable, Trait.wide) && variable.declared.signed)
  )
    return;
  const whole = rangeOfType(variable.declared);
  const outcome =
    variable === left
      ? decideComparison(test, whole, limit.range)
      : decideComparison(test, limit.range, whole);
  if (outcome === undefined) return;
  frame.warn(
    "constant-condition",
    span,
    `this is always ${outcome}: a \`${variable.declared.name}\` holds ${whole.min} to ${whole.max}`,
    "Give the variable a wider or a signed type, or leave its type out and let the compiler choose.",
  );
}

/** The library's functions that do nothing but wait. */
const WAITS = new Set(["delay", "doze", "until", "pressed", "released"]);

export function warnOfIdleWait(caller: Frame, { node, name = "" }: Closure, span: Span): void {
  const called = name.split(".").at(-1) ?? "";
  if (caller.isLibrary || !node.span.file.isLibrary || !WAITS.has(called)) return;
  const isArrowsBody = caller.activation?.node.body.span.start === span.start;
  if (caller.origin.span.start === span.start && !isArrowsBody)
    caller.warn(
      "missing-await",
      span,
      `without \`await\`, \`${called}\` does not hold up the line after it`,
      "Write `await` before it, and `async` before the function that it is in.",
    );
}
