// What all kinds of call share: passing arguments in, running the body, and returning.

import type { Span } from "../../../lang/source.ts";
import type { Expression, Parameter } from "../../../lang/syntax/ast.ts";
import type { Block } from "../../ir/ir.ts";
import { constant } from "../../ir/visit.ts";
import type { Builder } from "../state/builder.ts";
import { Cell } from "../state/cell.ts";
import type { Coroutine } from "../state/coroutine.ts";
import { Frame, type Use } from "../state/frame.ts";
import { copyPerCall } from "../state/setup.ts";
import { encode, needsRam } from "../values/content.ts";
import { isAlwaysPresent } from "../values/maybe.ts";
import { FALSE, int, NOTHING, PENDING, possibilitiesOf, type Value } from "../values/value.ts";
import { makeArray } from "./array-creation.ts";
import { awaitValue } from "./awaiting.ts";
import type { Invocation } from "./calls.ts";
import { beginConstruction } from "./classes.ts";
import { declare, initialise } from "./declarations.ts";
import { evaluate } from "./expressions.ts";
import type { Instance } from "./instances.ts";
import { destructureElement, leavesOf } from "./patterns.ts";
import { execute, leave } from "./statements.ts";
import { trapIf } from "./traps.ts";

export interface BodyOptions {
  readonly builder: Builder;
  readonly signature: string;
  readonly use: Use;
  readonly coroutine?: Coroutine;
  readonly returnTo?: Block;
  readonly isEvaluating?: boolean;
}

export function frameFor(
  caller: Frame,
  instance: Instance,
  invocation: Invocation,
  options: BodyOptions,
): Frame {
  const { builder, signature, use, coroutine, returnTo, isEvaluating } = options;
  const { closure, scope, name, result } = instance;
  const { span, isDetached } = invocation;
  const isInlined = builder === caller.builder && !isDetached;
  return new Frame(caller.pass, {
    builder,
    scope,
    thread: caller.thread,
    origin: { span: closure.node.span, caller: isInlined ? caller.origin : undefined },
    parent: caller,
    calledAt: span,
    activation: { node: closure.node, name, signature, scope, result, use, returnTo, isDetached },
    coroutine,
    isEvaluating,
  });
}

export interface Argument {
  readonly cell: Cell;
  readonly value: Value;
  readonly span: Span;
}

/** The cell that each argument goes to. `frame` is the callee's. */
export function argumentsOf(
  frame: Frame,
  instance: Instance,
  { args, spans, span }: Invocation,
): Argument[] {
  return instance.closure.node.params.flatMap((param, at) => {
    const count = param.rest ? args.length - at : 1;
    return Array.from({ length: Math.max(count, 0) }, (_, extra) => {
      const value = args[at + extra] ?? NOTHING;
      return {
        cell: incomingCell(frame, instance, at, extra, value),
        value,
        span: spans[at + extra] ?? span,
      };
    });
  });
}

/** A plain parameter is its own variable; the rest are unpacked from one that has no name. */
function isPlain({ target, fallback, rest }: Parameter, value: Value): boolean {
  const mayNeedFallback =
    fallback !== undefined && (value.kind === "choice" || possibilitiesOf(value).includes(NOTHING));
  return target.kind === "Identifier" && !rest && !mayNeedFallback;
}

function incomingCell(
  frame: Frame,
  { closure, scope }: Instance,
  at: number,
  extra: number,
  value: Value,
): Cell {
  const param = closure.node.params[at];
  const { target, annotation, fallback, rest, span } = param;
  const written = scope.resolve(annotation?.type ?? closure.type?.params[at]);
  const type = rest && written?.kind === "array" ? scope.resolve(written.element) : written;
  // As for `let`, a default value without a type makes an `i32`, or whatever it is cast to.
  const implied = fallback?.kind === "Cast" ? fallback.annotation?.type : undefined;
  const isExact = !fallback && !leavesOf(target).some((binding) => binding.isReassigned);
  if (target.kind === "Identifier" && target.binding) {
    const own = declare(frame, target.binding, {
      type: (rest ? undefined : type) ?? implied,
      isExact,
    });
    if (isPlain(param, value)) return own;
  }
  const make = (): Cell =>
    new Cell({
      role: "parameter",
      name: "argument",
      span,
      type,
      isExact: true,
      isCompileTime: scope.isTransient,
    });
  return scope.once(`argument ${at + extra}`, make);
}

/** Elaborates the body, once the arguments are in their cells. */
export function runBody(frame: Frame, instance: Instance, passed: readonly Argument[]): void {
  const { closure } = instance;
  const { node, home } = closure;
  if (node.id?.binding && !frame.scope.find(node.id.binding))
    initialise(frame, node.id.binding, closure, node.span);
  node.params.forEach((param, at) => unpack(frame, param, passed.slice(at)));
  const self = frame.scope.self;
  if (self?.isConstructing && self.value.kind === "object" && home && !home.parent)
    beginConstruction(frame, home, self.value);
  if (node.body.kind !== "Block") {
    frame.at(node.body.span);
    returnStatement(frame, node.body, node.body.span);
  } else {
    execute(frame, node.body);
    if (frame.builder.isReachable) fallOffTheEnd(frame, instance);
  }
  if (frame.activation?.returnsCall && !instance.returnsCall)
    instance.returnsCall = frame.pass.needsAnother = true;
}

function unpack(frame: Frame, param: Parameter, passed: readonly Argument[]): void {
  const { span } = param;
  for (const binding of leavesOf(param.target)) declare(frame, binding);
  if (param.rest) {
    const values = passed.map(({ cell }) => cell.read(frame, span));
    const rest = makeArray(frame, param, values, {
      span,
      element: passed[0]?.cell.type,
      isExact: true,
    });
    destructureElement(frame, param, rest, "declare");
  } else if (!isPlain(param, passed[0].value))
    destructureElement(frame, param, passed[0].cell.read(frame, span), "declare");
}

function fallOffTheEnd(frame: Frame, { result, closure, name }: Instance): void {
  const { span } = closure.node;
  frame.at({ ...span, start: span.end - 1 });
  // After a `switch` that covers every case, the end only looks reachable.
  const annotation = closure.node.result;
  if (annotation && isAlwaysPresent(annotation)) {
    const parts = [`\`${name}\` ended without returning a value`];
    trapIf(frame, "eq", constant(0), constant(0), { code: "undefined-value", parts });
    if (!result.wasStoredIn(frame.pass))
      result.accept(frame, annotation.type.kind === "boolean" ? FALSE : int(0), span);
    exit(frame, undefined);
  } else returnStatement(frame, undefined, span);
}

export function returnStatement(
  frame: Frame,
  expression: Expression | undefined,
  span: Span,
): void {
  const { activation, coroutine } = frame;
  if (!activation) return;
  const { node, result, use } = activation;
  let value = expression ? evaluate(frame, expression, result.type, use) : NOTHING;
  if (coroutine) value = awaitValue(frame, value, span);
  if (result.type?.kind === "void" && value.kind !== "promise") value = NOTHING;
  // Each call of a function that makes an object gets an object of its own.
  for (const made of possibilitiesOf(value))
    if ("id" in made && made.obstacles?.functions.includes(node)) copyPerCall(frame.pass, node);
  const at = expression?.span ?? span;
  if (activation.returnTo) result.write(frame, value, at);
  else value = result.accept(frame, value, at);
  exit(frame, value);
}

function exit(frame: Frame, value: Value | undefined): void {
  const { returnTo, result } = frame.activation ?? {};
  leave(frame, frame.controls[0]);
  if (returnTo || !result) return returnTo && frame.jump(returnTo);
  const content = result.get(frame.pass);
  frame.exit({
    op: "return",
    value: needsRam(content) ? encode(frame, content, value ?? NOTHING) : undefined,
  });
}

/** The result of a call whose body wrote it to the instance's cell. */
export function storedResult(frame: Frame, { result }: Instance, span: Span): Value {
  if (!result.wasStoredIn(frame.pass)) return NOTHING;
  return result.seen.kind === "none" && !result.options.isCompileTime
    ? PENDING
    : result.read(frame, span);
}
