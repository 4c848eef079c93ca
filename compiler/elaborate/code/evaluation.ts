// Working code out at compile time. The ordinary elaborator runs it, with variables that hold their
// current values and every loop unrolled, and gives up as soon as it would have to make code.

import type { Span } from "../../../lang/source.ts";
import { makeArray } from "../data/arrays.ts";
import { isConstantArray } from "../data/elements.ts";
import { makeObject } from "../data/objects.ts";
import { writeCell } from "../emit/cells.ts";
import { Builder } from "../state/builder.ts";
import type { Cell } from "../state/cell.ts";
import { type Frame, NotConstant } from "../state/frame.ts";
import { Instance, type Invocation, isConstructor } from "../state/instance.ts";
import type { Closure, Entity, ObjectValue } from "../values/entities.ts";
import { FALSE, isConstant, isEntity, NOTHING, type Value } from "../values/value.ts";
import { argumentsOf, frameFor, runBody, storedResult } from "./bodies.ts";

/** A function that fails this often in a row has effects, and is not tried again. */
const MOST_FAILURES = 2;

export function tryToEvaluate(
  frame: Frame,
  closure: Closure,
  invocation: Invocation,
): Value | undefined {
  const { walk } = frame;
  const { node } = closure;
  const { args, span, site, self = NOTHING } = invocation;
  if (isConstructor(closure) || node.isAsync || ![self, ...args].every(isConstant))
    return undefined;
  const isArrayMethod = node.span.file === walk.build.program.arrayMethods?.file;
  const isWanted = isArrayMethod
    ? args[0]?.kind === "array" && isConstantArray(frame, args[0])
    : node.span.file.isLibrary
      ? args.some(({ kind }) => kind === "int")
      : frame.wantsConstant;
  // An array method is as pure as its callback, so each call is judged by itself.
  const subject = isArrayMethod ? span : node;
  const failures = walk.failedEvaluations.get(subject) ?? 0;
  if (!(isWanted && failures < MOST_FAILURES) && !walk.build.shape.evaluated.has(node))
    return undefined;
  const value = constantResult(frame, span, site, (inner) =>
    evaluateCall(inner, closure, invocation),
  );
  walk.failedEvaluations.set(subject, value ? 0 : failures + 1);
  return value;
}

/** What `compute` gives at compile time, if it can. `key` tells the entities in it from others. */
export function constantResult(
  frame: Frame,
  span: Span,
  key: string,
  compute: (evaluator: Frame) => Value,
): Value | undefined {
  const { walk } = frame;
  if (walk.build.tooSlow.has(span)) return undefined;
  const value = frame.tryAtCompileTime(compute);
  if (walk.stepsLeft <= 0) walk.build.tooSlow.add(span);
  return value && canKeep(value, new Set()) ? keep(frame, value, key, span, new Map()) : undefined;
}

export function evaluateCall(caller: Frame, closure: Closure, invocation: Invocation): Value {
  if (closure.node.isAsync || --caller.walk.stepsLeft <= 0) throw new NotConstant();
  caller.walk.build.wereEvaluated.add(closure.node);
  const instance = new Instance(closure, invocation.site, "value", true);
  instance.adopt(invocation);
  const builder = new Builder(instance.name, "plain", closure.node.span);
  const returnTo = builder.block("done");
  const options = { builder, returnTo, signature: "", isEvaluating: true };
  const use = invocation.use === "discard" ? "unobserved" : "value";
  const frame = frameFor(caller, instance, invocation, { ...options, use });
  const passed = argumentsOf(frame, instance, invocation);
  for (const { cell, value, span } of passed) writeCell(caller, cell, value, span);
  runBody(frame, instance, passed);
  return storedResult(frame, instance, invocation.span);
}

/** A closure or class that was made on the way would need the variables around it. */
function canKeep(value: Value | Cell, visiting: Set<Value>): boolean {
  if (value.kind === "cell") return false;
  if (value.kind === "native") return !value.boundTo || !(value.boundTo as Entity).isTransient;
  if (!isEntity(value) || !value.isTransient) return isConstant(value);
  if (visiting.has(value)) return false;
  const inside = new Set(visiting).add(value);
  if (value.kind === "array") return value.items.every((item) => canKeep(item, inside));
  if (value.kind !== "object" || value.class?.isTransient) return false;
  return [...value.slots.values()].every(
    (slot) => slot.kind === "field" && canKeep(slot.cell.current, inside),
  );
}

/** Makes lasting copies of the arrays and objects in a result. */
function keep(frame: Frame, value: Value, key: string, span: Span, kept: Map<Value, Value>): Value {
  if (!isEntity(value) || !value.isTransient) return value;
  let copy = kept.get(value);
  if (copy) return copy;
  if (value.kind === "array") {
    const items = value.items.map((item, at) =>
      keep(frame, item as Value, `${key}[${at}]`, span, kept),
    );
    const { type: element, options } = value.element;
    // A declaration knows the array that its own initialiser made by that span.
    const own = { span: kept.size === 0 && !key.endsWith("]") ? span : value.span, element };
    copy = makeArray(frame, `kept ${key}`, items, { ...own, isExact: options.isExact });
    copy.isTyped = value.isTyped;
  } else if (value.kind === "object") {
    const entries = ownFields(value).map(([name, { current, type, options }]) => ({
      name,
      value: keep(frame, current, `${key}.${name}`, span, kept),
      span: options.span,
      type,
    }));
    copy = makeObject(frame, `kept ${key}`, entries, { span: value.span, of: value.class });
    copy.typeArguments = value.typeArguments;
    for (const type of value.seenAs) copy.seenAs.add(type);
  }
  kept.set(value, copy ?? value);
  return copy ?? value;
}

function ownFields({ slots }: ObjectValue): [string, Cell][] {
  return [...slots].flatMap(([name, slot]): [string, Cell][] =>
    slot.kind === "field" && slot.presence?.current !== FALSE ? [[name, slot.cell]] : [],
  );
}
