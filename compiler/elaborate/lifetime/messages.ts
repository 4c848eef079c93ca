// The words for an escape that nothing could mend.

import type { Diagnostic } from "../../../lang/diagnostics.ts";
import { titleOfArray } from "../data/elements.ts";
import { titleOfCell } from "../emit/cell-types.ts";
import type { Holder, Storage } from "../state/events.ts";
import type { Escape } from "./escapes.ts";

function titleOfHolder(holder: Holder): string {
  if (holder.kind === "coroutine") return `a call of \`${holder.name}\` that may still be waiting`;
  if (holder.kind === "operand" || holder.options.span.file.isLibrary)
    return "a value that is still in use";
  return titleOfCell(holder);
}

function titleOfStorage(storage: Storage): string {
  if (storage.kind === "cell") return `the variable \`${storage.options.name}\``;
  if (storage.kind === "records") return `a record of ${titleOfArray(storage.array)}`;
  return storage.kind === "closure" ? "this function" : `this ${storage.kind}`;
}

/** The user's own variables say the most. */
function rankOf(holder: Holder): number {
  if (holder.kind === "coroutine") return 1;
  if (holder.kind === "operand" || holder.options.isHidden || holder.options.span.file.isLibrary)
    return 0;
  return holder.use.isAssigned ? 3 : 2;
}

export function describeEscape({ event, holders, uses }: Escape): Diagnostic {
  const [holder] = holders.toSorted((a, b) => rankOf(b) - rankOf(a));
  const other = holder ? titleOfHolder(holder) : "its own element";
  const usedAt = holder?.kind === "coroutine" ? holder.call?.calledAt : uses.get(holder);
  const notes =
    usedAt && !usedAt.file.isLibrary ? [{ message: "It is used here.", span: usedAt }] : undefined;
  const span = event.span.file.isLibrary ? (usedAt ?? event.span) : event.span;
  const error = { severity: "error", code: "needs-heap", span, notes } as const;
  if (event.kind === "copy")
    return {
      ...error,
      message: `the NY6 has no heap, so this copies the record's fields, but ${other} also refers to the record and could tell the copy from it`,
      help: "Store a copy of your own, as in `{ ...record }`.",
    };
  const { storage, isOverwrite } = event;
  if (isOverwrite)
    return {
      ...error,
      message: `the NY6 has no heap, so this copies over ${titleOfStorage(storage)}, but ${other} may still refer to the old one`,
      help: event.span.file.isLibrary
        ? "Leave the records where they are, and rearrange an array of their indexes."
        : "Keep a copy of the old record, as in `{ ...list[i] }`, or take its fields out first, as in `const { a, b } = list[i]`.",
    };
  const message = `${titleOfStorage(storage)} is made anew each time its code runs, but ${other} may refer to the last one, and the NY6 has no heap to keep both`;
  // Whether a task is still waiting depends on time, so the program may well be right.
  const dependsOnTime =
    storage.kind === "promise" ||
    (holders.some(({ kind }) => kind === "coroutine") &&
      !holders.some((each) => rankOf(each) === 3));
  if (dependsOnTime)
    return {
      ...error,
      severity: "warning",
      code: "shared-with-background",
      message,
      help: "Await the call before this runs again, or pass it numbers, which are copied.",
    };
  return {
    ...error,
    message,
    help: "Make it once, at top level, and change its fields or elements here.",
  };
}
