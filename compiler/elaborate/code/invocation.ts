// Calling a closure: worked out now, as a call in the chip, or as part of a task.

import type { Expression, FunctionNode, Statement } from "../../../lang/syntax/ast.ts";
import { Builder } from "../state/builder.ts";
import type { Coroutine } from "../state/coroutine.ts";
import { declarationOf, type Frame, NotConstant, TooComplex, type Use } from "../state/frame.ts";
import { decode, encode, needsRam } from "../values/content.ts";
import { isHeldByUser } from "../values/naming.ts";
import { type Closure, INVALID, NOTHING, PENDING, type Value } from "../values/value.ts";
import { callInBackground, callInPlace } from "./awaiting.ts";
import { argumentsOf, frameFor, runBody } from "./bodies.ts";
import type { Invocation } from "./calls.ts";
import { evaluateCall, tryToEvaluate } from "./evaluation.ts";
import { generalised } from "./generalise.ts";
import { instanceFor, signatureOf } from "./instances.ts";

/** Calls inside calls. The chip's own stack is no limit, since the linker works round it. */
export const DEEPEST_CALLS = 200;
/** A function that is inside itself this often, with new objects each time, is taken to recurse. */
const MOST_NESTED_COPIES = 8;

export function invoke(frame: Frame, closure: Closure, given: Invocation): Value {
  const { node } = closure;
  const invocation = generalised(frame, closure, given);
  const { args, use } = invocation;
  if (args.includes(PENDING)) return PENDING;
  if (node.span.file.isLibrary && args.includes(INVALID)) return INVALID;
  const signature = signatureOf(closure, invocation);
  if (
    !checkArgumentCount(frame, closure, invocation) ||
    isRecursive(frame, closure, signature, invocation)
  )
    return INVALID;
  if (frame.isEvaluating) return evaluateCall(frame, closure, signature, invocation);
  const constant = tryToEvaluate(frame, closure, signature, given);
  if (constant) return constant;
  const isAwaited = use === "await" || use === "await-unobserved";
  const isHandlersOwn =
    invocation.isDetached && closure.name === undefined && !isHeldByUser(closure);
  if (isAwaited && (node.isAsync || isHandlersOwn || mayReturnCall(node))) {
    // The library's are short, and the debugger should name the very line that waits.
    const isWrittenOut = node.span.file.isLibrary || invocation.isDetached;
    if (isWrittenOut) return callInPlace(frame, closure, signature, invocation);
    return callPlain(frame, closure, signature, invocation, frame.coroutine);
  }
  if (node.isAsync) return callInBackground(frame, closure, signature, invocation);
  const plainUse = use === "discard" ? "unobserved" : isAwaited ? "value" : use;
  return callPlain(frame, closure, signature, withUse(invocation, plainUse));
}

function withUse(invocation: Invocation, use: Use): Invocation {
  return use === invocation.use ? invocation : { ...invocation, use };
}

/** With a coroutine, the function belongs to that task and may wait. */
function callPlain(
  caller: Frame,
  closure: Closure,
  signature: string,
  invocation: Invocation,
  coroutine?: Coroutine,
): Value {
  const { pass } = caller;
  const task = coroutine ? ` in ${coroutine.id} ${closure.node.isAsync || invocation.use}` : "";
  const instance = instanceFor(caller, closure, `${signature} ${caller.thread}${task}`, invocation);
  const isNew = instance.pass !== pass;
  const builder = new Builder(instance.name, "plain", closure.node.span);
  const frame = frameFor(caller, instance, invocation, {
    builder,
    signature,
    use: closure.node.isAsync ? "await" : instance.use,
    coroutine,
  });
  const passed = argumentsOf(frame, instance, invocation);
  const values = new Map(
    passed.map(({ cell, value, span }) => [cell, cell.accept(caller, value, span)]),
  );
  const { result } = instance;
  if (isNew) {
    instance.pass = pass;
    instance.fn = builder.fn;
    instance.parameterCells = [...values.keys()].filter((cell) => needsRam(cell.get(pass)));
    builder.fn.parameters = instance.parameterCells.map((cell) => cell.variable(cell.get(pass)));
    const { suspensions } = pass;
    runBody(frame, instance, passed);
    instance.waits = pass.suspensions > suspensions;
    pass.functions.push(builder.fn);
  } else if (instance.waits) pass.suspensions++;
  const callee = instance.fn ?? builder.fn;
  const args = instance.parameterCells.map((cell) =>
    encode(caller, cell.get(pass), values.get(cell) ?? NOTHING),
  );
  const content = result.get(pass);
  if (needsRam(content)) callee.result = result.irType(content);
  const dest = callee.result && caller.temporary(callee.result);
  caller.emit({ op: "call", dest, callee, args });
  if (instance.returnsCall && caller.activation && invocation.use === caller.activation.use)
    caller.activation.returnsCall = true;
  // While its counter is still taken for a constant, a loop in the library seems never to end.
  if (!result.wasStoredIn(pass))
    return closure.node.span.file.isLibrary && invocation.use === "value" ? PENDING : NOTHING;
  return result.present(decode(content, () => dest ?? caller.temporary(result.irType(content))));
}

function checkArgumentCount(
  frame: Frame,
  { node, name }: Closure,
  { args, span, isDirect }: Invocation,
): boolean {
  if (frame.isLibrary) return true;
  const least =
    node.params.findLastIndex(({ optional, fallback, rest }) => !optional && !fallback && !rest) +
    1;
  const most = node.params.at(-1)?.rest ? Infinity : node.params.length;
  if (args.length >= least && (args.length <= most || !isDirect)) return true;
  const wanted =
    least === most ? `${least}` : args.length < least ? `at least ${least}` : `at most ${most}`;
  frame.error(
    "argument-count",
    span,
    `\`${name ?? "this function"}\` takes ${wanted} argument${wanted.endsWith(" 1") || wanted === "1" ? "" : "s"}, not ${args.length}`,
    `Call it as ${declarationOf({ name, node })}.`,
  );
  return false;
}

function isRecursive(
  frame: Frame,
  closure: Closure,
  signature: string,
  { span }: Invocation,
): boolean {
  if (frame.depth > DEEPEST_CALLS) {
    if (frame.isEvaluating) throw new NotConstant();
    throw new TooComplex(
      frame.blame(span),
      `calls are nested over ${DEEPEST_CALLS} deep here`,
      "Call these functions one after another instead.",
    );
  }
  const callers: string[] = [];
  let copies = 0;
  let cycle = 0;
  for (const { activation } of frame.chain()) {
    if (!activation) continue;
    callers.push(activation.name);
    if (activation.node !== closure.node) continue;
    cycle ||= callers.length;
    if (activation.signature !== signature && ++copies < MOST_NESTED_COPIES) continue;
    const path = [...callers.slice(0, cycle).toReversed(), activation.name].join(" -> ");
    const message = `recursion is not possible, since every variable has one place in RAM: ${path}`;
    const tasks =
      " Async functions that hand over to each other can each be a `task` that starts the next.";
    frame.error(
      "recursion",
      span,
      message,
      `Write it as a loop.${closure.node.isAsync ? tasks : ""}`,
    );
    return true;
  }
  return false;
}

const returnsCalls = new WeakMap<FunctionNode, boolean>();

/** Whether a function that is not async may still hand back the promise of a call, as `() => play(0, v)` does. */
function mayReturnCall(node: FunctionNode): boolean {
  const declared = node.result?.type.kind ?? "unknown";
  if (declared !== "unknown") return declared === "promise";
  if (!returnsCalls.has(node)) returnsCalls.set(node, endsInCall(node.body));
  return returnsCalls.get(node) ?? false;
}

function endsInCall(node: Statement | Expression | undefined): boolean {
  switch (node?.kind) {
    case "Call":
      return true;
    case "Conditional":
    case "If":
      return endsInCall(node.consequent) || endsInCall(node.alternate);
    case "Logical":
      return endsInCall(node.right);
    case "Sequence":
      return endsInCall(node.expressions.at(-1));
    case "Return":
      return endsInCall(node.value);
    case "Block":
      return node.body.some(endsInCall);
    case "Switch":
      return node.cases.some(({ body }) => body.some(endsInCall));
    case "While":
    case "For":
    case "ForOf":
    case "Labelled":
      return endsInCall(node.body);
    default:
      return false;
  }
}
