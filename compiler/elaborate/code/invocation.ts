// Calling a closure: worked out now, as a call in the chip, or as part of a task.

import type { Span } from "../../../lang/source.ts";
import { asReadFrom } from "../emit/cell-types.ts";
import { admit, writeCell } from "../emit/cells.ts";
import { encode } from "../emit/encoding.ts";
import { asChoiceIfText, dispatch } from "../emit/select.ts";
import { irTypeOf, variableOf } from "../emit/storage.ts";
import { isChosenString, reportUnlessConstant } from "../state/constants.ts";
import type { Coroutine } from "../state/coroutine.ts";
import { mayRefer, noteUse } from "../state/events.ts";
import { type Frame, NotConstant, TooComplex } from "../state/frame.ts";
import type { Invocation } from "../state/instance.ts";
import { copyPerCall } from "../state/shape.ts";
import { decode, needsRam } from "../values/content.ts";
import type { Closure } from "../values/entities.ts";
import { isHeldByUser } from "../values/naming.ts";
import { type Choice, INVALID, NOTHING, PENDING, type Value } from "../values/value.ts";
import { checkArguments } from "./arguments.ts";
import { callInBackground } from "./background.ts";
import { argumentsOf, frameFor, runBody, storedResult } from "./bodies.ts";
import { evaluateCall, tryToEvaluate } from "./evaluation.ts";
import { mayReturnCall } from "./promise-returns.ts";
import { sharingData } from "./sharing.ts";
import { instanceFor, signatureOf } from "./signatures.ts";
import { leftRunning } from "./tasks.ts";

/** Calls inside calls. The chip's own stack is no limit, since the linker works round it. */
export const DEEPEST_CALLS = 200;
/** A function that is inside itself this often, with new objects each time, is taken to recurse. */
const MOST_NESTED_COPIES = 8;

export function invoke(frame: Frame, closure: Closure, given: Invocation): Value {
  const { node } = closure;
  const invocation = withChosenStrings(frame, given);
  const { args } = invocation;
  if (args.includes(PENDING)) return PENDING;
  if (node.span.file.isLibrary && args.includes(INVALID)) return INVALID;
  if (!checkArguments(frame, closure, invocation)) return INVALID;
  checkDepth(frame, invocation.span);
  if (frame.isEvaluating) return evaluateCall(frame, closure, invocation);
  const chosen = frame.walk.build.shape.split.has(node) ? args.findIndex(isChosenString) : -1;
  if (chosen >= 0)
    return dispatch(frame, args[chosen] as Choice, (option) =>
      invoke(frame, closure, { ...invocation, args: args.with(chosen, option) }),
    );
  return (
    tryToEvaluate(frame, closure, invocation) ??
    sharingData(frame, closure, invocation, (shared) => callInChip(frame, closure, shared))
  );
}

function withChosenStrings(frame: Frame, invocation: Invocation): Invocation {
  if (!invocation.args.some(({ kind }) => kind === "text")) return invocation;
  return { ...invocation, args: invocation.args.map((arg) => asChoiceIfText(frame, arg)) };
}

function callInChip(frame: Frame, closure: Closure, invocation: Invocation): Value {
  const { node } = closure;
  const { use } = invocation;
  const signature = signatureOf(closure, invocation);
  if (isRecursive(frame, closure, signature, invocation.span)) return INVALID;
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
  return callPlain(
    frame,
    closure,
    signature,
    plainUse === use ? invocation : { ...invocation, use: plainUse },
  );
}

/** With a coroutine, the function belongs to that task and may wait. */
function callPlain(
  caller: Frame,
  closure: Closure,
  signature: string,
  invocation: Invocation,
  coroutine?: Coroutine,
): Value {
  const { walk } = caller;
  const { node } = closure;
  const task = coroutine ? ` in ${coroutine.id} ${node.isAsync || invocation.use}` : "";
  const instance = instanceFor(caller, closure, `${signature} ${caller.thread}${task}`, invocation);
  const isNew = instance.walk !== walk;
  const builder = isNew
    ? walk.builder(instance.name, "plain", node.span)
    : walk.builders.get(instance.fn!)!;
  const use = node.isAsync ? "await" : instance.use;
  const frame = frameFor(caller, instance, invocation, { builder, signature, use, coroutine });
  const passed = argumentsOf(frame, instance, invocation);
  const values = new Map(
    passed.map(({ cell, value, span }) => [cell, admit(caller, cell, value, span)]),
  );
  const { result } = instance;
  const { suspensions, backgroundCalls } = walk;
  if (isNew) {
    [instance.walk, instance.fn] = [walk, builder.fn];
    instance.parameterCells = [...values.keys()].filter((cell) => needsRam(cell.get(walk)));
    builder.fn.parameters = instance.parameterCells.map((cell) => variableOf(cell, cell.get(walk)));
    const before = backgroundCalls.length;
    runBody(frame, instance, passed);
    instance.waits = walk.suspensions > suspensions;
    instance.backgroundCalls = [...new Set(backgroundCalls.slice(before))];
  } else {
    if (instance.waits) walk.suspensions++;
    backgroundCalls.push(...instance.backgroundCalls);
  }
  // Each round of an unrolled loop is a place of its own for the calls that this makes, too.
  if (caller.scope.rounds && leftRunning(walk, instance.backgroundCalls).length > 0)
    copyPerCall(walk, node);
  const callee = builder.fn;
  const args = instance.parameterCells.map((cell) =>
    encode(caller, cell.get(walk), values.get(cell) ?? NOTHING),
  );
  const content = result.get(walk);
  if (needsRam(content)) callee.result = irTypeOf(result, content);
  const dest = callee.result && caller.temporary(callee.result);
  caller.emit({ op: "call", dest, callee, args });
  if (instance.returnsCall && caller.activation && invocation.use === caller.activation.use)
    caller.activation.returnsCall = true;
  if (result.use.isSpoilt) return INVALID;
  // While its counter is still taken for a constant, a loop in the library seems never to end.
  if (!result.wasStoredIn(walk))
    return node.span.file.isLibrary && invocation.use === "value" ? PENDING : NOTHING;
  const value = decode(content, () => dest ?? caller.temporary(irTypeOf(result, content)));
  if (mayRefer(value) && invocation.use !== "unobserved") noteUse(caller, result, invocation.span);
  return asReadFrom(result, value);
}

/** An awaited call whose body is written out in its caller. */
function callInPlace(
  caller: Frame,
  closure: Closure,
  signature: string,
  invocation: Invocation,
): Value {
  const { walk, builder, coroutine } = caller;
  const { node } = closure;
  if (node.span.file.isLibrary) copyPerCall(walk, node);
  const key = `${signature} in ${coroutine?.id} ${invocation.use}`;
  const instance = instanceFor(caller, closure, key, invocation);
  const returnTo = builder.block("return");
  const use = node.isAsync ? "await" : invocation.use;
  const frame = frameFor(caller, instance, invocation, {
    builder,
    signature,
    use,
    coroutine,
    returnTo,
  });
  frame.isObserved = invocation.use === "await";
  const passed = argumentsOf(frame, instance, invocation);
  for (const { cell, value, span } of passed) writeCell(caller, cell, value, span);
  instance.walk = walk;
  runBody(frame, instance, passed);
  frame.place(returnTo);
  if (invocation.isDetached) caller.origin = frame.origin;
  return storedResult(caller, instance, invocation.span);
}

function checkDepth(frame: Frame, span: Span): void {
  if (frame.depth <= DEEPEST_CALLS) return;
  if (frame.isEvaluating) throw new NotConstant();
  throw new TooComplex(
    frame.blame(span),
    `calls are nested over ${DEEPEST_CALLS} deep here`,
    "Call these functions one after another instead.",
  );
}

function isRecursive(frame: Frame, closure: Closure, signature: string, span: Span): boolean {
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
    const message = `recursion is not possible on the chip, since every variable has one place in RAM: ${path}`;
    const help = closure.node.isAsync
      ? "Write it as a loop. Async functions that hand over to each other can each be a `task` that starts the next."
      : "Write it as a loop. A function that only computes may recurse if it is called with constants.";
    reportUnlessConstant(frame, NOTHING, "recursion", span, message, help);
    return true;
  }
  return false;
}
