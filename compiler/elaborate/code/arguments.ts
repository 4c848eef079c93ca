// Working out the arguments of a call, and checking them against the callee's parameters.

import type { Call, New } from "../../../lang/syntax/ast.ts";
import type { Type } from "../../../lang/types.ts";
import { misfitOf } from "../emit/kinds.ts";
import { EXACT } from "../emit/ratios.ts";
import { keepAlive } from "../state/events.ts";
import { type Frame, signatureText } from "../state/frame.ts";
import type { Invocation, Use } from "../state/instance.ts";
import { idOf } from "../state/scope.ts";
import type { Closure } from "../values/entities.ts";
import { INVALID, NOTHING, possibilitiesOf, type Value } from "../values/value.ts";
import { evaluateList, type ValueList } from "./lists.ts";

function parameterType(closure: Closure | undefined, at: number): Type | undefined {
  const params = closure?.node.params ?? [];
  const param = params[Math.min(at, params.length - 1)];
  const type = param?.annotation?.type;
  if (param?.rest) return type?.kind === "array" ? type.element : undefined;
  return at < params.length ? type : undefined;
}

export function evaluateArguments(
  frame: Frame,
  node: Call | New,
  callee: Value,
  use: Use,
  self?: Value,
  expected?: Type,
): Invocation {
  const closure = possibilitiesOf(callee).find((option) => option.kind === "closure");
  const exactness = callee.kind === "native" ? callee.exactness : undefined;
  const isExact = exactness === "always" || (exactness === "inherited" && expected === EXACT);
  const useCallee = keepAlive(frame, self ? [callee, self] : [callee], node.callee.span);
  const list = (): ValueList =>
    evaluateList(frame, node.args, (at) => (isExact ? EXACT : parameterType(closure, at)));
  // What the library is given often has to be a constant; what is printed never has.
  const isForLibrary = closure
    ? closure.node.span.file.isLibrary
    : callee.kind === "native" && !callee.isProbe;
  const { values: args, spans } = isForLibrary ? frame.early(list) : list();
  useCallee();
  const isDirect =
    callee.kind === "closure" &&
    (callee.class !== undefined ||
      (node.callee.kind === "Identifier" && node.callee.binding?.kind === "function"));
  return {
    args,
    spans,
    span: node.span,
    site: `${frame.scope.id}:${idOf(node)}`,
    use,
    self,
    expected,
    isDirect: isDirect && node.kind === "Call",
    typeArguments: node.typeArguments.map(({ type }) => frame.scope.resolve(type) ?? type),
  };
}

/** False after an error. */
export function checkArguments(frame: Frame, closure: Closure, invocation: Invocation): boolean {
  return (
    frame.isLibrary ||
    (checkCount(frame, closure, invocation) && checkOrder(frame, closure, invocation))
  );
}

function checkCount(frame: Frame, closure: Closure, { args, span, isDirect }: Invocation): boolean {
  const { params } = closure.node;
  const fewest =
    params.findLastIndex(({ optional, fallback, rest }) => !optional && !fallback && !rest) + 1;
  const most = params.at(-1)?.rest ? Infinity : params.length;
  if (args.length >= fewest && (args.length <= most || !isDirect)) return true;
  // A spread that failed stands for any number of arguments.
  if (args.includes(INVALID)) return false;
  const limit = args.length < fewest ? fewest : most;
  const bound = fewest === most ? "" : args.length < fewest ? "at least " : "at most ";
  const name = closure.name ? `\`${closure.name.split(".").at(-1)}\`` : "this function";
  frame.error(
    "argument-count",
    span,
    `${name} takes ${bound}${limit} argument${limit === 1 ? "" : "s"}, not ${args.length}`,
    `Call it as ${signatureText(closure)}.`,
  );
  return false;
}

function checkOrder(frame: Frame, closure: Closure, { args, spans, span }: Invocation): boolean {
  const typeAt = (at: number): Type | undefined => parameterType(closure, at);
  const wrong = args.findIndex((arg, at) => misfitOf(arg, typeAt(at)));
  if (wrong < 0 || spans.length !== args.length) return true;
  const other = args.findIndex(
    (arg, at) =>
      at !== wrong &&
      arg.kind !== args[wrong].kind &&
      isSurelyOf(arg, typeAt(wrong)) &&
      !misfitOf(args[wrong], typeAt(at)) &&
      !isSurelyOf(arg, typeAt(at)),
  );
  if (other < 0) return true;
  const [first, second] = [Math.min(wrong, other), Math.max(wrong, other)];
  frame.error(
    "type-mismatch",
    span,
    `the ${ORDINALS[first] ?? "earlier"} and ${ORDINALS[second] ?? "a later"} arguments are swapped`,
    `Call it as ${signatureText(closure)}.`,
  );
  return false;
}

const ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth"];

function isSurelyOf(value: Value, type: Type | undefined): boolean {
  const isDefinite = value !== NOTHING && value.kind !== "unknown";
  return isDefinite && type !== undefined && type.kind !== "unknown" && !misfitOf(value, type);
}
