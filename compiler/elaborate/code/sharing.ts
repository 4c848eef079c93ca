// A copy of a function for each voice or table that it is given is fastest, but a long function
// with many of them is smaller as one copy that is told which at run time.
//
// That must not change a result. A run-time choice means the same as the thing chosen, and what one
// copy makes twice is checked like anything else. That leaves two ways to tell: background calls
// would share a place, and something might need a constant. Either one undoes the sharing.

import { constant } from "../../ir/visit.ts";
import type { Frame } from "../state/frame.ts";
import type { Invocation } from "../state/instance.ts";
import { decide } from "../state/shape.ts";
import type { ArrayValue, Closure, ObjectValue } from "../values/entities.ts";
import type { Value } from "../values/value.ts";
import { leftRunning } from "./tasks.ts";

const MOST_COPIES_FOR_DATA = 4;
/** In characters of source. A shorter function costs about as much as its call. */
const SHORTEST_SHARED = 80;

/** Makes the call, with its constant data as run-time choices if the function has too many copies. */
export function sharingData(
  frame: Frame,
  closure: Closure,
  invocation: Invocation,
  call: (invocation: Invocation) => Value,
): Value {
  const { walk } = frame;
  if (!isWorthSharing(frame, closure, invocation)) return call(invocation);
  const args = invocation.args.map((arg): Value =>
    isConstantData(arg) ? { kind: "choice", options: [arg], index: constant(0) } : arg,
  );
  const before = walk.backgroundCalls.length;
  const result = call({ ...invocation, args });
  const started = walk.backgroundCalls.slice(before);
  walk.whenSettled.push(() => {
    if (walk.diagnostics.hasErrors || leftRunning(walk, started).length > 0)
      decide(walk, walk.build.shape.unshared, closure.node);
  });
  return result;
}

function isWorthSharing({ walk }: Frame, closure: Closure, { args }: Invocation): boolean {
  const { shared, unshared, copied } = walk.build.shape;
  const { node } = closure;
  const { file, start, end } = node.span;
  if (file.isLibrary || end - start < SHORTEST_SHARED || unshared.has(node) || copied.has(node))
    return false;
  const data = args.filter(isConstantData);
  if (data.length === 0) return false;
  const seen = walk.dataSeen.get(closure) ?? new Set();
  walk.dataSeen.set(closure, seen.add(data.map(({ id }) => id).join()));
  if (seen.size > MOST_COPIES_FOR_DATA) decide(walk, shared, node);
  return shared.has(node);
}

/** Only speed and size depend on this, so it may go by what has been seen so far. */
function isConstantData(value: Value): value is ArrayValue | ObjectValue {
  if (value.kind === "array")
    return (
      !value.hasRuntimeItems &&
      !value.isInRam.seen &&
      !value.growth &&
      value.items.every(({ kind }) => kind === "int")
    );
  if (value.kind !== "object" || value.class) return false;
  return [...value.slots.values()].every(
    (slot) => slot.kind === "field" && slot.cell.seen.kind === "one",
  );
}
