// Where other code can see, or change, the variables of a function.

import type { Exit, IrFunction, Operation, Variable } from "../../ir/ir.ts";
import { calleeOf } from "../../ir/visit.ts";
import type { Usage } from "../../ir/usage.ts";

/** Of the variables that the function names: those that a step shows, and those it may change. */
export interface Exposure {
  readonly shown: readonly Variable[];
  readonly changed: readonly Variable[];
}

/** Gives the exposure of each step of `fn`, if it has any. Volatile variables are left out. */
export function exposureIn(
  fn: IrFunction,
  usage: Usage,
): (step: Operation | Exit) => Exposure | undefined {
  const { mentions } = usage.of(fn);
  const isTracked = (variable: Variable): boolean => !usage.isVolatile(variable, fn);
  const outer = [...mentions.keys()].filter((each) => !usage.isLocal(each) && isTracked(each));
  const byCallee = new Map<IrFunction, Exposure>();

  const ofCall = (callee: IrFunction): Exposure => {
    const { touches, writes } = usage.effectsOf(callee);
    const shown =
      outer.length <= touches.size
        ? outer.filter((each) => touches.has(each))
        : [...touches].filter((each) => mentions.has(each) && isTracked(each));
    const exposure = { shown, changed: shown.filter((each) => writes.has(each)) };
    byCallee.set(callee, exposure);
    return exposure;
  };

  return (step) => {
    if (usage.waitsAt(step)) return { shown: outer, changed: outer };
    switch (step.op) {
      case "call":
      case "startTask":
      case "resumeTask": {
        const callee = calleeOf(step)!;
        return byCallee.get(callee) ?? ofCall(callee);
      }
      case "asm": {
        const operands = step.operands.filter((each) => each.kind === "variable").filter(isTracked);
        return { shown: operands, changed: operands };
      }
      case "return":
        return { shown: outer, changed: [] };
      default:
        return undefined;
    }
  };
}
