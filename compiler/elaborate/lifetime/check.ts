// The checks on a whole program whose facts have settled. They may call for another walk.

import type { IrFunction } from "../../ir/ir.ts";
import type { Walk } from "../state/walk.ts";
import { findEscapes } from "./escapes.ts";
import { findCycle, flowOf } from "./flow.ts";
import { mendOrReport } from "./remedies.ts";
import { warnOfLostCalls } from "./restarts.ts";

export function checkLifetimes(
  walk: Walk,
  reset: IrFunction,
  interrupt: IrFunction | undefined,
): void {
  const flow = flowOf(walk, reset, interrupt);
  const cycle = findCycle(flow);
  if (cycle)
    return walk.diagnostics.error(
      "recursion",
      cycle,
      "a `finally` block stops or restarts a task whose own `finally` block leads back to it",
      "Set a variable here, and let a handler or task act on it.",
    );
  mendOrReport(walk, findEscapes(flow));
  if (!walk.needsAnother && !walk.diagnostics.hasErrors) warnOfLostCalls(flow);
}
