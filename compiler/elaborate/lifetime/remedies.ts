// What to do about an escape: give the code more places, by copying functions, unrolling loops or
// storing records by value. Only when none of that is left is it reported.

import { RAM_NIBBLES } from "../../../chip/parts.ts";
import { copyPerCall, decide, MOST_TASKS_PER_LOOP, unroll } from "../state/shape.ts";
import type { Walk } from "../state/walk.ts";
import type { ArrayValue } from "../values/entities.ts";
import type { Escape } from "./escapes.ts";
import { describeEscape } from "./messages.ts";

/** More rounds than this could not each have an object in RAM. */
const MOST_ROUNDS_WITH_OBJECTS = RAM_NIBBLES;

export function mendOrReport(walk: Walk, escapes: readonly Escape[]): void {
  // Copying records replaces other remedies, so it is settled first.
  if (escapes.filter((escape) => chooseCopyOrReference(walk, escape)).length > 0) return;
  if (escapes.filter((escape) => addPlaces(walk, escape)).length > 0) return;
  if (escapes.filter((escape) => storeByValue(walk, escape)).length > 0) return;
  // After another error, the flow is not that of the program.
  if (!walk.diagnostics.hasErrors)
    for (const escape of escapes) walk.diagnostics.add(describeEscape(escape));
}

function chooseCopyOrReference(walk: Walk, escape: Escape): boolean {
  const { event } = escape;
  const isCopying = event.kind === "copy" || event.isOverwrite;
  const target = event.kind === "copy" ? event.target : event.storage;
  if (isCopying)
    return target.kind !== "records" && decide(walk, walk.build.shape.byReference, event.span);
  return Boolean(event.obstacles?.isOutsideSetup) && storeByValue(walk, escape);
}

function addPlaces(walk: Walk, { event, holders }: Escape): boolean {
  if (event.kind !== "make" || !event.obstacles) return false;
  const { functions, loops } = event.obstacles;
  for (const node of functions) copyPerCall(walk, node);
  if (functions.length > 0) return true;
  const isForTasks = holders.every((holder) => holder.kind === "coroutine");
  if (isForTasks && walk.build.settings.savesRam) return false;
  const isUnrolled = loops.some((key) =>
    unroll(walk, key, isForTasks ? MOST_TASKS_PER_LOOP : MOST_ROUNDS_WITH_OBJECTS),
  );
  walk.build.couldSaveRam ||= isForTasks && isUnrolled;
  return isUnrolled;
}

function storeByValue(walk: Walk, { event, holders }: Escape): boolean {
  if (event.kind !== "make" || event.storage.kind !== "object") return false;
  const arrays = holders.flatMap((holder) => {
    const array =
      holder.kind === "cell" &&
      holder.options.role === "element" &&
      (holder.options.within as ArrayValue);
    return array && holder.use.isAssigned && !array.growth && !array.span.file.isLibrary
      ? [array]
      : [];
  });
  return arrays.filter(({ span }) => decide(walk, walk.build.shape.recordArrays, span)).length > 0;
}
