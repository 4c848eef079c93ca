// What all kinds of call share: passing arguments in, and running the body.

import type { Span } from "../../../lang/source.ts";
import type { Parameter } from "../../../lang/syntax/ast.ts";
import type { Block } from "../../ir/ir.ts";
import { makeArray } from "../data/arrays.ts";
import { readCell } from "../emit/cells.ts";
import { excludesUndefined, isAlwaysPresent } from "../emit/kinds.ts";
import { assumePresent } from "../emit/traps.ts";
import type { Builder } from "../state/builder.ts";
import { Cell } from "../state/cell.ts";
import { isChosenString } from "../state/constants.ts";
import type { Coroutine } from "../state/coroutine.ts";
import { type Holder, noteHold } from "../state/events.ts";
import { Frame } from "../state/frame.ts";
import { type Instance, type Invocation, isConstructor, type Use } from "../state/instance.ts";
import { capturedCells } from "../state/scope.ts";
import { NOTHING, possibilitiesOf, type Value } from "../values/value.ts";
import { beginConstruction } from "./fields.ts";
import { fallOffTheEnd, returnStatement } from "./jumps.ts";
import { destructureElement, leavesOf } from "./patterns.ts";
import { declare, initialise, readThis, renewVariables } from "./variables.ts";

export interface BodyOptions {
  readonly builder: Builder;
  readonly signature: string;
  readonly use: Use;
  readonly coroutine?: Coroutine;
  readonly returnTo?: Block;
  readonly isEvaluating?: boolean;
  readonly isBackground?: boolean;
}

export function frameFor(
  caller: Frame,
  instance: Instance,
  invocation: Invocation,
  options: BodyOptions,
): Frame {
  const { builder, signature, use, coroutine, returnTo, isEvaluating, isBackground } = options;
  const { closure, scope, name, result } = instance;
  const { span, isDetached, args } = invocation;
  const isInlined = builder === caller.builder && !isDetached;
  return new Frame(caller.walk, {
    builder,
    scope,
    thread: caller.thread,
    origin: { span: closure.node.span, caller: isInlined ? caller.origin : undefined },
    parent: caller,
    calledAt: span,
    activation: {
      node: closure.node,
      name,
      signature,
      result,
      use,
      returnTo,
      isDetached,
      isBackground,
      takesChosenString: args.some(isChosenString),
      captures: new Map(),
    },
    coroutine,
    isEvaluating,
  });
}

export interface Argument {
  readonly cell: Cell;
  readonly value: Value;
  readonly span: Span;
}

/** The cell that each argument goes to, and last that for `this`. `frame` is the callee's. */
export function argumentsOf(frame: Frame, instance: Instance, invocation: Invocation): Argument[] {
  const { args, spans, span, self = NOTHING } = invocation;
  const passed = instance.closure.node.params.flatMap((param, at) => {
    const count = param.rest ? args.length - at : 1;
    return Array.from({ length: Math.max(count, 0) }, (_, extra) => {
      const value = presentIfRequired(frame, param, args[at + extra] ?? NOTHING);
      const cell = incomingCell(frame, instance, at, extra, value);
      return { cell, value, span: spans[at + extra] ?? span };
    });
  });
  const cell = instance.scope.self?.cell;
  return cell ? [...passed, { cell, value: self, span }] : passed;
}

/** The library takes `list.at(i)!` at its word. */
function presentIfRequired({ isLibrary, parent }: Frame, param: Parameter, value: Value): Value {
  const { annotation, optional, fallback } = param;
  if (value.kind !== "maybe" || !isLibrary || optional || fallback || !parent) return value;
  return annotation && isAlwaysPresent(annotation) ? assumePresent(parent, value) : value;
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
  const { target, annotation, fallback, rest, span, optional } = param;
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
    own.isNeverUndefined =
      !frame.isLibrary && !optional && annotation !== undefined && excludesUndefined(annotation);
    if (isPlain(param, value)) return own;
  }
  const options = { name: "argument", span, type, isCompileTime: scope.isTransient };
  const make = (): Cell =>
    new Cell({ role: "parameter", isExact: true, isHidden: true, ...options });
  return scope.once(`argument ${at + extra}`, make);
}

/** Elaborates the body, once the arguments are in their cells. */
export function runBody(frame: Frame, instance: Instance, passed: readonly Argument[]): void {
  const { closure, scope } = instance;
  const { node } = closure;
  if (!frame.isEvaluating) takeHoldOfCaptures(frame, instance);
  const ownName = node.id?.binding;
  if (ownName && !closure.scope.find(ownName)) initialise(frame, ownName, closure, node.span);
  const args = scope.self ? passed.slice(0, -1) : passed;
  node.params.forEach((param, at) => unpack(frame, param, args.slice(at)));
  const of = isConstructor(closure) ? closure.class : undefined;
  if (of && !of.parent) beginConstruction(frame, of, readThis(frame, node.span));
  if (node.body.kind !== "Block") {
    frame.at(node.body.span);
    returnStatement(frame, node.body, node.body.span);
  } else {
    frame.execute(node.body);
    if (frame.builder.isReachable) fallOffTheEnd(frame, instance);
  }
  if (frame.activation?.returnsCall && !instance.returnsCall)
    instance.returnsCall = frame.walk.needsAnother = true;
}

/** A call has new parameters, and holds on to the variables that its function captured. */
function takeHoldOfCaptures(frame: Frame, { closure, scope }: Instance): void {
  const { params, span } = closure.node;
  const captured = params
    .flatMap(({ target }) => leavesOf(target))
    .filter(({ isCaptured }) => isCaptured);
  const own = captured.map((binding) => declare(frame, binding));
  renewVariables(frame, scope.self && closure.node.sharesThis ? [...own, scope.self.cell] : own);
  for (const cell of capturedCells(closure)) {
    if (!cell.mayBeRedeclared) continue;
    const holder: Holder = { kind: "operand", span };
    frame.activation!.captures.set(cell, holder);
    noteHold(frame, holder, cell);
  }
}

function unpack(frame: Frame, param: Parameter, passed: readonly Argument[]): void {
  const { span } = param;
  for (const binding of leavesOf(param.target)) declare(frame, binding);
  const rest = (): Value => {
    const values = passed.map(({ cell }) => readCell(frame, cell, span));
    return makeArray(frame, param, values, { span, element: passed[0]?.cell.type, isExact: true });
  };
  if (param.rest) destructureElement(frame, param, rest, "declare");
  else if (!isPlain(param, passed[0].value))
    destructureElement(frame, param, () => readCell(frame, passed[0].cell, span), "declare");
}

/** The result of a call whose body wrote it to the instance's cell. */
export function storedResult(frame: Frame, { result }: Instance, span: Span): Value {
  return result.wasStoredIn(frame.walk) ? readCell(frame, result, span) : NOTHING;
}
