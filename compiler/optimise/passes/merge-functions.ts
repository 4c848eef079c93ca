// Keeps one of several functions that specialisation has made alike.

import type { IrFunction, Variable } from "../../ir/ir.ts";
import { typeName } from "../../ir/print.ts";
import { dropUncalledFunctions } from "../../ir/call-graph.ts";
import type { Usage } from "../../ir/usage.ts";
import { append } from "../../lists-by-key.ts";
import { forEachStep } from "../edit.ts";
import type { Workpiece } from "../workpiece.ts";

/** True if any was dropped. A debug build keeps the user's own, whose variables it shows. */
export function mergeFunctions(code: Workpiece): boolean {
  const { program, release } = code;
  const candidates = program.functions.filter(
    ({ kind, span }) => kind === "plain" && (release || span.file.isLibrary),
  );
  const bySummary = new Map<string, IrFunction[]>();
  for (const fn of candidates) append(bySummary, summaryOf(fn), fn);
  const repeated = new Set([...bySummary.values()].filter((alike) => alike.length > 1).flat());
  if (repeated.size === 0) return false;

  const { usage } = code;
  const ids = new Map<unknown, number>();
  const byText = new Map<string, IrFunction>();
  const replacements = new Map<IrFunction, IrFunction>();
  for (const fn of usage.functions.keys()) {
    forEachStep(fn, (step) => {
      if (step.op === "call") step.callee = replacements.get(step.callee) ?? step.callee;
    });
    if (!repeated.has(fn) || usage.waiting.has(fn)) continue;
    const text = `${summaryOf(fn)} ${usage.interruptSide.has(fn)} ${describe(fn, usage, ids)}`;
    if (byText.has(text)) replacements.set(fn, byText.get(text)!);
    else byText.set(text, fn);
  }
  if (replacements.size === 0) return false;
  dropUncalledFunctions(program);
  return true;
}

/** Its place in the source and its size, which tell most functions apart at little cost. */
function summaryOf({ span, blocks }: IrFunction): string {
  const steps = blocks.reduce((sum, { instructions }) => sum + instructions.length, 0);
  return `${span.file.path}:${span.start} ${blocks.length} ${steps}`;
}

/** Text that two functions share only if they do the same. `ids` numbers what lies outside them. */
function describe(fn: IrFunction, usage: Usage, ids: Map<unknown, number>): string {
  const own = new Map<unknown, number>(fn.blocks.map((block, at) => [block, at]));
  const idIn = (known: Map<unknown, number>, thing: unknown): number => {
    if (!known.has(thing)) known.set(thing, known.size);
    return known.get(thing)!;
  };
  const code = fn.blocks.map(({ instructions, terminator }) => [instructions, terminator]);
  return JSON.stringify([fn.parameters, fn.result, code], (key, value: unknown) => {
    if (key === "origin" || key === "span") return undefined;
    if (typeof value === "bigint") return String(value);
    if (typeof value !== "object" || value === null) return value;
    if ("terminator" in value) return `block ${own.get(value)}`;
    if (!("name" in value)) return value;
    const variable = value as Variable;
    const isOwn = variable.kind === "variable" && usage.isLocal(variable);
    return isOwn ? `${typeName(variable.type)} ${idIn(own, value)}` : `outer ${idIn(ids, value)}`;
  });
}
