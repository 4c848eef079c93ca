// The calls under way in the code that is running, and in each task that waits.
import type { SourceLine } from "../../chip/debug-info.ts";
import type { Machine } from "../machine.ts";
import type { Location } from "./source-map.ts";
import { framesAt, runningTask, waitOf, withCallers } from "./tasks.ts";
import type { Viewpoint } from "./variables.ts";

export interface CallView extends Viewpoint {
  readonly location: Location;
  /** Of the instruction that it is at, or of its call. A task that waits has none. */
  readonly address?: number;
}

/** The user's lines, innermost first. `task` is an index; undefined stands for all other code. */
export function viewCalls(machine: Machine, task: number | undefined): CallView[] {
  const { sourceMap } = machine;
  const views = (lines: readonly SourceLine[], address?: number): CallView[] =>
    lines
      .filter((line) => sourceMap.isUserLine(line))
      .map((line) => ({ line, task, address, location: sourceMap.locationOf(line) }));
  if (task === runningTask(machine))
    return machine.callAddresses().flatMap((address) => views(framesAt(machine, address), address));
  const wait = task === undefined ? undefined : waitOf(machine, sourceMap.info.tasks[task]);
  return wait ? views(withCallers(machine, [wait, ...(wait.calledAt ?? [])])) : [];
}
