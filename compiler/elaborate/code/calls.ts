// Call expressions: finding the callee and working out the arguments.

import type { Span } from "../../../lang/source.ts";
import type { Call, Expression, Member, New, Spread } from "../../../lang/syntax/ast.ts";
import type { Type } from "../../../lang/types.ts";
import { roundedDivision } from "../intrinsics/math.ts";
import { type Frame, NotConstant, type Use } from "../state/frame.ts";
import { idOf } from "../state/scope.ts";
import { helpForKind } from "../values/conversion.ts";
import { switchOn } from "../values/select.ts";
import {
  type Closure,
  describe,
  INVALID,
  NOTHING,
  possibilitiesOf,
  type Value,
} from "../values/value.ts";
import { elementsOf, elementsOfChosen } from "./arrays.ts";
import { beginConstruction, construct } from "./classes.ts";
import { evaluate, evaluateEarly } from "./expressions.ts";
import { invoke } from "./invocation.ts";
import { findMember, isOptional, readMember, unlessShortCircuited } from "./members.ts";
import { inherited } from "./objects.ts";
import { checkDefined } from "./traps.ts";

export interface Invocation {
  readonly args: readonly Value[];
  /** Of the arguments, where they are written out. */
  readonly spans: readonly Span[];
  readonly span: Span;
  /** Tells this call from every other, in every copy of the code around it. */
  readonly site: string;
  readonly use: Use;
  readonly self?: Value;
  readonly typeArguments?: readonly Type[];
  readonly expected?: Type;
  /** The callee is named in the source, so too many arguments are a mistake. */
  readonly isDirect?: boolean;
  /** Made by the scheduler or a list of hooks. */
  readonly isDetached?: boolean;
}

/** For a call that the source does not spell out, such as a getter's. */
export function invocationAt(
  frame: Frame,
  span: Span,
  args: readonly Value[],
  use: Use = "value",
): Invocation {
  return { args, spans: [], span, site: `${frame.scope.id}:${idOf(span)}`, use };
}

export function callExpression(
  frame: Frame,
  node: Call,
  expected: Type | undefined,
  use: Use,
): Value {
  const { callee } = node;
  if (callee.kind === "Super") return callSuper(frame, node);
  const rounded = roundedDivision(frame, node);
  if (rounded) return rounded;
  if (callee.kind === "Member" && callee.object.kind !== "Super")
    return unlessShortCircuited(frame, callee, evaluate(frame, callee.object), (object) =>
      callMethod(frame, node, callee, object, expected, use),
    );
  const self = callee.kind === "Member" ? frame.scope.findSelf()?.value : undefined;
  const isDirect = callee.kind === "Identifier" && callee.binding?.kind === "function";
  return unlessShortCircuited(frame, node, evaluate(frame, callee), (fn) =>
    callValue(
      frame,
      fn,
      completed(evaluateArguments(frame, node, fn, use), self, expected, isDirect),
    ),
  );
}

/** Field by field, since a spread here takes a tenth of the elaborator's time. */
function completed(
  call: Invocation,
  self: Value | undefined,
  expected: Type | undefined,
  isDirect: boolean,
): Invocation {
  const { args, spans, span, site, use, typeArguments } = call;
  return { args, spans, span, site, use, typeArguments, self, expected, isDirect };
}

/** A method of an object that is chosen at run time is called by a branch for each object. */
function callMethod(
  frame: Frame,
  node: Call,
  callee: Member,
  object: Value,
  expected: Type | undefined,
  use: Use,
): Value {
  const { name, nameSpan } = callee;
  const methodOf = (self: Value): Value =>
    findMember(frame, self, name, nameSpan) ??
    readMember(frame, self, name, nameSpan, node.optional);
  const call = (self: Value, method: Value, invocation: Invocation): Value => {
    const isDirect = method.kind === "closure" && method.home !== undefined;
    const result = unlessShortCircuited(frame, node, method, (fn) =>
      callValue(frame, fn, completed(invocation, self, expected, isDirect)),
    );
    return use === "discard" ? NOTHING : result;
  };
  if (object.kind !== "choice") {
    const method = methodOf(object);
    if (method === NOTHING && isOptional(node)) return NOTHING;
    return call(object, method, evaluateArguments(frame, node, method, use));
  }
  const options = checkDefined(frame, object, `call \`${name}\``);
  const invocation = evaluateArguments(frame, node, declaredMethod(frame, options[0], name), use);
  return switchOn(frame, object.index, options.length, (at) => {
    const self = options[at];
    // What `map` and its like make of each array is an array of its own.
    const site = self.kind === "array" ? `${invocation.site} of ${at}` : invocation.site;
    return call(self, methodOf(self), { ...invocation, site });
  });
}

/** For the types of its parameters; finding it runs no code. */
function declaredMethod(frame: Frame, object: Value, name: string): Value {
  if (object.kind !== "object") return NOTHING;
  return (
    object.fields.get(name)?.peek(frame) ?? inherited(object.class, "methods", name) ?? NOTHING
  );
}

function callSuper(frame: Frame, node: Call): Value {
  const self = frame.scope.findSelf();
  if (self?.value.kind !== "object" || !self.home?.parent) return INVALID;
  const { parent } = self.home;
  construct(
    frame,
    parent,
    self.value,
    evaluateArguments(frame, node, parent.constructorFunction ?? NOTHING, "discard"),
  );
  beginConstruction(frame, self.home, self.value);
  return NOTHING;
}

export function evaluateArguments(
  frame: Frame,
  node: Call | New,
  callee: Value,
  use: Use,
): Invocation {
  const closure = possibilitiesOf(callee).find(
    (option): option is Closure => option.kind === "closure",
  );
  const typeAt = (at: number): Type | undefined => {
    const params = closure?.node.params ?? [];
    const param = params[Math.min(at, params.length - 1)];
    const type = param?.annotation?.type;
    if (param?.rest) return type?.kind === "array" ? type.element : undefined;
    return at < params.length ? type : undefined;
  };
  // What the library is given often has to be a constant; what is printed never has.
  const isForLibrary = closure
    ? closure.node.span.file.isLibrary
    : callee.kind === "native" && !callee.isProbe;
  const { values, spans } = evaluateList(frame, node.args, typeAt, isForLibrary);
  const typeArguments = node.typeArguments.map(({ type }) => frame.scope.resolve(type) ?? type);
  return {
    args: values,
    spans,
    span: node.span,
    site: `${frame.scope.id}:${idOf(node)}`,
    use,
    typeArguments,
  };
}

/** Arguments or elements, left to right, with each spread written out. */
export function evaluateList(
  frame: Frame,
  nodes: readonly (Expression | Spread)[],
  typeAt: (at: number) => Type | undefined = () => undefined,
  wantsConstants: boolean = false,
): { values: Value[]; spans: Span[] } {
  const values: Value[] = [];
  const spans: Span[] = [];
  for (const node of nodes) {
    const added =
      node.kind === "Spread"
        ? spread(frame, node)
        : [(wantsConstants ? evaluateEarly : evaluate)(frame, node, typeAt(values.length))];
    for (const value of added) {
      values.push(value);
      spans.push(node.span);
    }
  }
  return { values, spans };
}

function spread(frame: Frame, { argument, span }: Spread): Value[] {
  const value = evaluate(frame, argument);
  if (value.kind === "array") return elementsOf(frame, value, span);
  if (value.kind === "unknown") return [value];
  if (value.kind === "choice") return elementsOfChosen(frame, value, span);
  frame.error(
    "type-mismatch",
    span,
    `\`...\` needs an array, not ${describe(value)}`,
    "Spread an array.",
  );
  return [INVALID];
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
  let help = callee.kind === "class" ? "Write `new` before it." : "Only functions can be called.";
  if (frame.isLibrary)
    help = "Pass a function, as in `() => lamp.on()`, rather than calling it here.";
  else if (callee.kind === "mixed") help = helpForKind(callee, help);
  return frame.error(
    "type-mismatch",
    invocation.span,
    `${describe(callee)} is not a function`,
    help,
  );
}
