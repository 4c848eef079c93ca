// Call expressions: finding the callee, and its `this`.

import { type Span, textOf } from "../../../lang/source.ts";
import type { Call } from "../../../lang/syntax/ast.ts";
import type { Type } from "../../../lang/types.ts";
import { rowsOf } from "../data/entries.ts";
import { readIndex } from "../data/indexing.ts";
import { constantMember, readMember, readMethod } from "../data/members.ts";
import { arithmetic } from "../emit/operators.ts";
import { EXACT } from "../emit/ratios.ts";
import { helpForKind } from "../emit/refusals.ts";
import { switchOn, withoutNothing } from "../emit/select.ts";
import { checkDefined } from "../emit/traps.ts";
import { keepAlive } from "../state/events.ts";
import { type Frame, NotConstant } from "../state/frame.ts";
import { type Invocation, invocationAt, type Use } from "../state/instance.ts";
import { writtenName } from "../values/naming.ts";
import {
  type Choice,
  describe,
  isCallable,
  NOTHING,
  type Static,
  type Value,
} from "../values/value.ts";
import { objectOf, readSuper, unlessShortCircuited } from "./access.ts";
import { evaluateArguments } from "./arguments.ts";
import { callSuper } from "./classes.ts";
import { isRandomCall } from "./conditions.ts";
import { invoke } from "./invocation.ts";
import { callLibrary } from "./library.ts";
import { keyOf } from "./targets.ts";

export function callExpression(
  frame: Frame,
  node: Call,
  expected: Type | undefined,
  use: Use,
): Value {
  const { callee } = node;
  if (callee.kind === "Super") return callSuper(frame, node);
  const random = randomBelow(frame, node);
  if (random) return random;
  const call = (fn: Value, self?: Value): Value =>
    unlessShortCircuited(frame, node, fn, (defined) => {
      const result = frame.call(
        defined,
        evaluateArguments(frame, node, defined, use, self, expected),
      );
      return use === "discard" ? NOTHING : result;
    });
  if (callee.kind !== "Member" && callee.kind !== "Index") return call(frame.evaluate(callee));
  return unlessShortCircuited(frame, callee, objectOf(frame, callee), (object) => {
    const span = callee.kind === "Member" ? callee.nameSpan : callee.span;
    const useObject = keepAlive(frame, [object], span);
    const key = keyOf(frame, callee);
    useObject();
    if (callee.object.kind === "Super") return call(readSuper(frame, object, key, span), object);
    if (key.kind !== "string") return call(readIndex(frame, object, key, span, node.optional));
    const methodOf = (self: Value): Value =>
      readMethod(frame, self, key.value, span, node.optional);
    if (object.kind !== "choice") return call(methodOf(object), object);
    const options = checkDefined(frame, object, `call \`${writtenName(key.value)}\``);
    const methods = options.map((self) => fixedMethod(frame, self, key.value, span));
    if (!methods.every((method) => method && isCallable(method)))
      return call(readMember(frame, object, key.value, span, node.optional));
    // The rows of an array of records share one copy, which is told the row.
    if (rowsOf(frame, object) && methods.every((method) => method === methods[0]))
      return call(methods[0]!, withoutNothing(frame, object));
    const invocation = evaluateArguments(frame, node, methods[0]!, use, object, expected);
    return callOnEach(frame, object, options, methods as Value[], invocation);
  });
}

/** One that can be found without running code, and so after the arguments as well as before. */
function fixedMethod(frame: Frame, self: Value, name: string, span: Span): Value | undefined {
  return self.kind === "object"
    ? constantMember(frame, self, name, span)
    : self.kind === "class"
      ? undefined
      : readMethod(frame, self, name, span);
}

/** A method of an object that is chosen at run time is called by a branch for each object. */
function callOnEach(
  frame: Frame,
  { index }: Choice,
  options: readonly Static[],
  methods: readonly Value[],
  invocation: Invocation,
): Value {
  return switchOn(frame, index, options.length, (at) => {
    const self = options[at];
    const site = invocation.site + siteSuffix(self, at);
    const result = frame.call(methods[at], {
      ...invocation,
      self,
      site,
      isChosen: true,
      isDirect: at === 0 && invocation.isDirect,
    });
    if (result.kind === "array" && result.span === invocation.span) result.isDerived = true;
    return invocation.use === "discard" ? NOTHING : result;
  });
}

/**
 * What `map` and its like make of each array is an array of its own, which may lie in ROM. What they
 * make of such an array in turn shares a place, or `list = list.map(f)` would need no end of them.
 */
function siteSuffix(self: Static, at: number): string {
  if (self.kind === "object") return "";
  return self.kind === "array" && self.isDerived ? ` length ${self.items.length}` : ` of ${at}`;
}

/** `Math.floor(Math.random() * n)` is the library's `random(n)`, if `n` is whole. */
function randomBelow(frame: Frame, { callee, args: [product], span }: Call): Value | undefined {
  if (product?.kind !== "Binary" || product.operator !== "*") return undefined;
  const { left, right } = product;
  const [random, factor] = isRandomCall(left) ? [left, right] : [right, left];
  if (!isRandomCall(random) || textOf(callee.span) !== "Math.floor") return undefined;
  const limit = frame.evaluate(factor, EXACT);
  if (limit.kind === "int")
    return callLibrary(frame, "randomFloor", invocationAt(frame, span, [limit]));
  const scaled = arithmetic(frame, "*", frame.evaluate(random), limit, span);
  return frame.call(frame.evaluate(callee), invocationAt(frame, span, [scaled]));
}

export function callValue(frame: Frame, callee: Value, invocation: Invocation): Value {
  if (callee.kind === "unknown") return callee;
  if (callee.kind === "closure") return invoke(frame, callee, invocation);
  if (callee.kind === "choice") {
    const options = checkDefined(frame, callee, "call it");
    return switchOn(frame, callee.index, options.length, (at) => {
      const result = callValue(frame, options[at], { ...invocation, isDirect: false });
      return invocation.use === "discard" ? NOTHING : result;
    });
  }
  if (callee.kind === "native" && callee.call) {
    if (frame.isEvaluating && !callee.isPure) throw new NotConstant();
    return invocation.args.find((arg) => arg.kind === "unknown") ?? callee.call(frame, invocation);
  }
  const isClass = callee.kind === "class" || (callee.kind === "native" && callee.construct);
  let help = isClass ? "Write `new` before it." : helpForKind(callee, "Leave out the `()`.");
  if (frame.isLibrary)
    help = "Pass a function, as in `() => lamp.on()`, rather than calling it here.";
  const message = `${describe(callee)} is not a function`;
  return frame.error("type-mismatch", invocation.span, message, help);
}
