// Functions that nothing calls are never linked, but their mistakes should still be reported.

import type { Binding } from "../../lang/check/program.ts";
import type { Diagnostic } from "../../lang/diagnostics.ts";
import type { Type } from "../../lang/types.ts";
import { BOOLEAN } from "../ir/ir.ts";
import { intTypeOf } from "./emit/conversion.ts";
import { Builder } from "./state/builder.ts";
import { FOUND_BY_LIBRARY, Frame } from "./state/frame.ts";
import { invocationAt } from "./state/instance.ts";
import { Walk } from "./state/walk.ts";
import type { Closure } from "./values/entities.ts";
import { INVALID, runtimeInt, type Value } from "./values/value.ts";

/** The errors that no caller could make go away. */
const CERTAIN = new Set([
  "argument-count",
  "assign-to-constant",

  "impossible-operation",
  "out-of-range",

  "unsupported",
]);

/** Calls each of them with unknown arguments, in a walk of its own. The last walk is spoilt by it. */
export function surveyUncalledFunctions(last: Walk): Diagnostic[] {
  const { world, build } = last;
  const uncalled = build.program.modules
    .filter(({ file }) => !file.isLibrary)
    .flatMap(({ bindings }) => bindings.flatMap((binding) => closureOf(last, binding) ?? []))
    .filter((closure) => closure.instances.size === 0 && !build.wereEvaluated.has(closure.node));
  const walk = new Walk(world, build);
  for (const closure of uncalled) {
    const { span, params } = closure.node;
    const builder = new Builder("survey", "plain", span);
    const frame = new Frame(walk, {
      builder,
      scope: world.scope,
      thread: "main",
      origin: { span },
    });
    const args = params.map(({ annotation }) => anyValueOf(frame, annotation?.type));
    frame.call(closure, invocationAt(frame, span, args, "discard"));
  }
  return walk.diagnostics.all
    .filter(({ code, span }) => CERTAIN.has(code) && !span?.file.isLibrary)
    .filter(({ notes }) => !notes?.some(({ message }) => message === FOUND_BY_LIBRARY))
    .filter(({ span }) => !walk.needConstants.has(span!))
    .map((diagnostic) => ({ ...diagnostic, notes: undefined }));
}

function closureOf({ world }: Walk, binding: Binding): Closure | undefined {
  const content = world.scope.find(binding)?.seen;
  const value = content?.kind === "one" ? content.value : undefined;
  return value?.kind === "closure" && !value.node.span.file.isLibrary ? value : undefined;
}

function anyValueOf(frame: Frame, type: Type | undefined): Value {
  if (type?.kind === "boolean") return { kind: "bool", operand: frame.temporary(BOOLEAN) };
  const intType = intTypeOf(frame, type);
  return intType ? runtimeInt(frame.temporary(intType)) : INVALID;
}
