// Functions that nothing calls are never linked, but their mistakes should still be reported.

import type { Binding } from "../../lang/check/program.ts";
import type { Diagnostic } from "../../lang/diagnostics.ts";
import type { Type } from "../../lang/types.ts";
import { BOOLEAN } from "../ir/ir.ts";
import { callValue, invocationAt } from "./code/calls.ts";
import { Builder } from "./state/builder.ts";
import { Frame } from "./state/frame.ts";
import { Pass } from "./state/pass.ts";
import { intTypeOf } from "./values/conversion.ts";
import { type Closure, INVALID, runtimeInt, type Value } from "./values/value.ts";

/** The errors that no caller could make go away. */
const CERTAIN = new Set([
  "argument-count",
  "assign-to-constant",
  "fraction",
  "impossible-operation",
  "out-of-range",
  "recursion",
  "unsupported",
]);

/** Calls each of them with unknown arguments, in a pass of its own. The last pass is spoilt by it. */
export function surveyUncalledFunctions(last: Pass): Diagnostic[] {
  const { world, build } = last;
  const uncalled = build.program.modules
    .filter(({ file }) => !file.isLibrary)
    .flatMap(({ bindings }) => bindings.flatMap((binding) => closureOf(last, binding) ?? []))
    .filter((closure) => closure.instances.size === 0 && !build.evaluated.has(closure.node));
  const pass = new Pass(world, build, last.initialiser.fn.span);
  for (const closure of uncalled) {
    const { span, params } = closure.node;
    const builder = new Builder("survey", "plain", span);
    const frame = new Frame(pass, {
      builder,
      scope: world.scope,
      thread: "main",
      origin: { span },
    });
    const args = params.map(({ annotation }) => anyValueOf(frame, annotation?.type));
    callValue(frame, closure, invocationAt(frame, span, args, "discard"));
  }
  return pass.diagnostics.all.filter(
    ({ code, span, notes }) => CERTAIN.has(code) && !span?.file.isLibrary && !notes,
  );
}

function closureOf({ world }: Pass, binding: Binding): Closure | undefined {
  const content = world.scope.find(binding)?.seen;
  const value = content?.kind === "one" ? content.value : undefined;
  return value?.kind === "closure" && !value.node.span.file.isLibrary ? value : undefined;
}

function anyValueOf(frame: Frame, type: Type | undefined): Value {
  if (type?.kind === "boolean") return { kind: "bool", operand: frame.temporary(BOOLEAN) };
  const intType = intTypeOf(frame, type);
  return intType ? runtimeInt(frame.temporary(intType)) : INVALID;
}
