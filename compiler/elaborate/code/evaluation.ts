// Working a call out at compile time. The ordinary elaborator runs it, with variables that hold
// their current values and every loop unrolled, and gives up as soon as it would have to make code.

import type { Span } from "../../../lang/source.ts";
import { Builder } from "../state/builder.ts";
import { type Frame, MOST_EVALUATION_STEPS, NotConstant } from "../state/frame.ts";
import { type Closure, isConstant, type Value } from "../values/value.ts";
import { makeArray } from "./array-creation.ts";
import { argumentsOf, frameFor, runBody, storedResult } from "./bodies.ts";
import type { Invocation } from "./calls.ts";
import { Instance } from "./instances.ts";
import { makeObject } from "./objects.ts";

/** A function that fails this often in a row has effects, and is not tried again. */
const MOST_FAILURES = 2;

export function tryToEvaluate(
  frame: Frame,
  closure: Closure,
  signature: string,
  invocation: Invocation,
): Value | undefined {
  const { pass } = frame;
  const { node } = closure;
  const { args, span, site } = invocation;
  const isWanted = node.span.file.isLibrary
    ? args.some(({ kind }) => kind === "int")
    : frame.wantsConstant;
  const failures = pass.failedEvaluations.get(node) ?? 0;
  const isConstructor = closure.home?.constructorFunction === closure;
  if (!isWanted || isConstructor || node.isAsync || !args.every(isConstant)) return undefined;
  if (failures >= MOST_FAILURES || pass.build.tooSlow.has(span)) return undefined;
  pass.stepsLeft = MOST_EVALUATION_STEPS;
  try {
    const value = evaluateCall(frame, closure, signature, invocation);
    if (!canKeep(value, new Set())) throw new NotConstant();
    pass.failedEvaluations.delete(node);
    return keep(frame, value, site, span, new Map());
  } catch (thrown) {
    if (!(thrown instanceof NotConstant)) throw thrown;
    if (pass.stepsLeft <= 0) pass.build.tooSlow.add(span);
    pass.failedEvaluations.set(node, failures + 1);
    return undefined;
  }
}

export function evaluateCall(
  caller: Frame,
  closure: Closure,
  signature: string,
  invocation: Invocation,
): Value {
  if (closure.node.isAsync || --caller.pass.stepsLeft <= 0) throw new NotConstant();
  caller.pass.build.evaluated.add(closure.node);
  const instance = new Instance(closure, invocation.site, "value", true);
  instance.adopt(invocation);
  const builder = new Builder(instance.name, "plain", closure.node.span);
  const returnTo = builder.block("done");
  const frame = frameFor(caller, instance, invocation, {
    builder,
    signature,
    use: "value",
    returnTo,
    isEvaluating: true,
  });
  const passed = argumentsOf(frame, instance, invocation);
  for (const { cell, value, span } of passed) cell.write(frame, value, span);
  runBody(frame, instance, passed);
  return storedResult(frame, instance, invocation.span);
}

/** A closure or class that was made on the way would need the variables around it. */
function canKeep(value: Value, visiting: Set<Value>): boolean {
  if (!("id" in value) || !value.isTransient) return isConstant(value);
  if (visiting.has(value)) return false;
  const inside = new Set(visiting).add(value);
  if (value.kind === "array")
    return value.items.every((item) => item.kind !== "cell" && canKeep(item, inside));
  if (
    value.kind !== "object" ||
    value.class?.isTransient ||
    value.getters.size + value.setters.size > 0
  )
    return false;
  return [...value.fields.values()].every(({ current }) => canKeep(current, inside));
}

/** Makes lasting copies of the arrays and objects in a result. */
function keep(frame: Frame, value: Value, key: string, span: Span, kept: Map<Value, Value>): Value {
  if (!("id" in value) || !value.isTransient) return value;
  let copy = kept.get(value);
  if (copy) return copy;
  if (value.kind === "array") {
    const items = value.items.map((item, at) =>
      keep(frame, item as Value, `${key}[${at}]`, span, kept),
    );
    copy = makeArray(frame, `kept ${key}`, items, { span, element: value.element.type });
  } else if (value.kind === "object") {
    const entries = [...value.fields].map(([name, { current, type, options }]) => {
      return {
        name,
        value: keep(frame, current, `${key}.${name}`, span, kept),
        span: options.span,
        type,
      };
    });
    copy = makeObject(frame, `kept ${key}`, entries, { span: value.span, of: value.class });
    for (const type of value.seenAs) copy.seenAs.add(type);
  }
  kept.set(value, copy ?? value);
  return copy ?? value;
}
