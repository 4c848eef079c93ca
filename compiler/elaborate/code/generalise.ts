// A copy of a function for each voice or table that it is given is fastest, but a long function
// with many of them is smaller as one copy that is told which at run time.

import { constant } from "../../ir/visit.ts";
import type { Frame } from "../state/frame.ts";
import type { Closure, Static, Value } from "../values/value.ts";
import type { Invocation } from "./calls.ts";

const MOST_COPIES_FOR_DATA = 4;
/** In characters of source. A shorter function costs about as much as its call. */
const SHORTEST_SHARED = 80;

/** The call with its constant data passed as run-time choices, if the function has too many copies. */
export function generalised(frame: Frame, closure: Closure, invocation: Invocation): Invocation {
  const { build, world, dataSeen } = frame.pass;
  const { node } = closure;
  const { file, start, end } = node.span;
  if (frame.isEvaluating || file.isLibrary || end - start < SHORTEST_SHARED) return invocation;
  const data = invocation.args.filter(isConstantData);
  if (data.length === 0 || build.perCall.has(node)) return invocation;
  if (!build.generalised.has(node)) {
    const seen = dataSeen.get(closure) ?? new Set();
    dataSeen.set(closure, seen.add(data.map((each) => ("id" in each ? each.id : "")).join()));
    if (seen.size <= MOST_COPIES_FOR_DATA) return invocation;
    build.generalised.add(node);
    frame.pass.needsAnother = world.isOutdated = true;
  }
  const args = invocation.args.map((arg): Value =>
    isConstantData(arg) ? { kind: "choice", options: [arg], index: constant(0) } : arg,
  );
  return { ...invocation, args };
}

/** Only speed and size depend on this, so it may go by what has been seen so far. */
function isConstantData(value: Value): value is Static {
  if (value.kind === "array")
    return (
      !value.hasRuntimeItems &&
      !value.isInRam.seen &&
      value.items.every(({ kind }) => kind === "int")
    );
  if (value.kind !== "object" || value.class) return false;
  return [...value.fields.values()].every(({ seen }) => seen.kind === "one");
}
