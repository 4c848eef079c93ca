// The program as the lifetime checks see it: each function's blocks, with the events in them.

import type { Span } from "../../../lang/source.ts";
import { postorder } from "../../graphs.ts";
import type { Block, IrFunction } from "../../ir/ir.ts";
import type { LifetimeEvent } from "../state/events.ts";
import type { Walk } from "../state/walk.ts";

export interface Flow {
  readonly walk: Walk;
  /** Those that can run, each after all that it calls, starts or resumes. */
  readonly functions: readonly IrFunction[];
  readonly interrupt?: IrFunction;
  eventsOf(fn: IrFunction, block: Block): readonly LifetimeEvent[];
}

export function flowOf(walk: Walk, reset: IrFunction, interrupt: IrFunction | undefined): Flow {
  const eventsOf: Flow["eventsOf"] = (fn, block) => walk.builders.get(fn)!.events.get(block) ?? [];
  const roots = interrupt ? [reset, interrupt] : [reset];
  const functions = postorder(roots, (fn) => edgesFrom(walk, fn).map(({ callee }) => callee));
  return { walk, functions, interrupt, eventsOf };
}

/** The function that an event runs, if any. */
export function functionRunBy(walk: Walk, event: LifetimeEvent): IrFunction | undefined {
  if (event.kind === "call") return event.callee;
  const runsTask = event.kind === "start" || event.kind === "resume";
  return runsTask ? event.coroutine.in(walk).body.fn : undefined;
}

function edgesFrom(walk: Walk, fn: IrFunction): { callee: IrFunction; span: Span }[] {
  const edges = [];
  for (const events of walk.builders.get(fn)!.events.values())
    for (const event of events) {
      const callee = functionRunBy(walk, event);
      if (callee && "span" in event) edges.push({ callee, span: event.span });
    }
  return edges;
}

export function forEachEvent(
  flow: Flow,
  visit: (event: LifetimeEvent, fn: IrFunction, block: Block) => void,
): void {
  for (const fn of flow.functions)
    for (const [block, events] of flow.walk.builders.get(fn)!.events)
      for (const event of events) visit(event, fn, block);
}

/**
 * A call that closes a cycle. The elaborator sees recursion as it goes, except where a `finally`
 * block stops a task whose own `finally` block leads back.
 */
export function findCycle({ walk, functions }: Flow): Span | undefined {
  const done = new Set<IrFunction>();
  for (const fn of functions) {
    const back = edgesFrom(walk, fn).find(({ callee }) => !done.has(callee));
    if (back) return functions.find(({ name }) => name === "finally")?.span ?? back.span;
    done.add(fn);
  }
  return undefined;
}
