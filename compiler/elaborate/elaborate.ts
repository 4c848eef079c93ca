// Checked tree to IR. The elaborator walks the code that can run, as an interpreter would: what is
// known at compile time it works out, and for the rest it writes instructions. What a variable may
// hold depends on code that it has not seen yet, so it walks again until its guesses hold.

import type { CheckedModule, CheckedProgram } from "../../lang/check/program.ts";
import type { Diagnostic, Diagnostics } from "../../lang/diagnostics.ts";
import { sentence } from "../../lang/plain-text.ts";
import type { Span } from "../../lang/source.ts";
import type { IrFunction } from "../ir/ir.ts";
import { callValue, invocationAt } from "./code/calls.ts";
import { enterBlock } from "./code/declarations.ts";
import { readBinding } from "./code/expressions.ts";
import { executeAll } from "./code/statements.ts";
import { handleOf } from "./intrinsics/coroutines.ts";
import { type Elaborated, resultOf } from "./result.ts";
import { Builder } from "./state/builder.ts";
import { Coroutine } from "./state/coroutine.ts";
import { Frame, type Thread, TooComplex } from "./state/frame.ts";
import { Build, type ElaborationSettings, Pass, World } from "./state/pass.ts";
import { surveyUncalledFunctions } from "./survey.ts";
import { string, type Value } from "./values/value.ts";

export const MOST_PASSES = 200;
/** After this many passes without a change of shape, safe guesses are no longer improved on. */
const MOST_REFINEMENTS = 16;
/** How often the variables that an error has spoilt are worked out afresh. */
const MOST_RETRIES = 2;

export function elaborate(
  program: CheckedProgram,
  settings: ElaborationSettings,
  diagnostics: Diagnostics,
): Elaborated | undefined {
  const span: Span = { file: program.entry.file, start: 0, end: 0 };
  try {
    const { pass, reset, interrupt } = settle(new Build(program, settings), span);
    // A missing value is usually the result of an error that has been reported.
    if (!pass.diagnostics.hasErrors && !diagnostics.hasErrors) reportEarlyReads(pass);
    report(pass.diagnostics.all, diagnostics);
    if (!diagnostics.hasErrors && pass.cells.some((cell) => cell.isSpoilt))
      throw new Error("a variable was given up on, with no error to say why");
    const result = diagnostics.hasErrors ? undefined : resultOf(pass, reset, interrupt);
    report(surveyUncalledFunctions(pass), diagnostics);
    return diagnostics.hasErrors ? undefined : result;
  } catch (thrown) {
    if (thrown instanceof TooComplex)
      diagnostics.add(
        asSentence({
          severity: "error",
          code: "too-complex",
          span: thrown.span,
          message: thrown.message,
          help: thrown.help,
        }),
      );
    else if (thrown instanceof RangeError && /stack/i.test(thrown.message))
      diagnostics.error(
        "too-complex",
        span,
        "Calls and expressions are nested too deeply.",
        "Split the longest expression or `else if` chain.",
      );
    else throw thrown;
    return undefined;
  }
}

interface Walk {
  readonly pass: Pass;
  readonly reset: IrFunction;
  readonly interrupt?: IrFunction;
}

function settle(build: Build, span: Span): Walk {
  let world = new World(build);
  let refinements = 0;
  let retries = 0;
  let lastErrors: readonly Diagnostic[] = [];
  for (let count = 0; count < MOST_PASSES; count++) {
    const pass = new Pass(world, build, span);
    const walked = walk(pass, span);
    const accumulate = ++refinements > MOST_REFINEMENTS;
    const verdicts = new Set(pass.facts.map((fact) => fact.settle(accumulate)));
    const isSettled = (): boolean =>
      !pass.needsAnother && !verdicts.has("wrong") && (accumulate || !verdicts.has("loose"));
    if (isSettled()) for (const check of pass.whenSettled) check();
    const errors = pass.diagnostics.all.filter(({ severity }) => severity === "error");
    if (errors.length > 0) lastErrors = errors;
    if (isSettled()) {
      // What an error leaves in a variable keeps the next pass from finding that error. It may have
      // come of an early guess, so it is believed only once it has come again.
      const spoilt = errors.length > 0 ? [] : pass.cells.filter((cell) => cell.isSpoilt);
      if (spoilt.length === 0) return walked;
      if (++retries > MOST_RETRIES) {
        for (const error of lastErrors) pass.diagnostics.add(error);
        return walked;
      }
      for (const cell of spoilt) cell.forget();
      refinements = 0;
    }
    if (world.isOutdated) [world, refinements, lastErrors] = [new World(build), 0, []];
  }
  throw new TooComplex(
    span,
    `the compiler could not work out what the variables hold in ${MOST_PASSES} passes`,
    "Keep fewer objects and functions in variables that change.",
  );
}

function walk(pass: Pass, span: Span): Walk {
  const { world, initialiser } = pass;
  const { modules, boot } = pass.build.program;
  const { scope } = world;
  const main = scope.once("main", () => new Coroutine([string("main")], span));
  const frameOf = ({ file }: CheckedModule): Frame => {
    const common = { scope, origin: { span: { file, start: 0, end: 0 } }, isSetup: true };
    return file.isLibrary
      ? new Frame(pass, { ...common, builder: initialiser, thread: "masked" })
      : new Frame(pass, {
          ...common,
          builder: main.builder(pass),
          thread: "main",
          coroutine: main,
        });
  };
  const frames = modules.map(frameOf);
  modules.forEach((module, at) => enterBlock(frames[at], module));
  modules.forEach((module, at) => executeAll(frames[at], module.body));
  const { text } = span.file;
  main
    .builder(pass)
    .exit(
      { op: "return" },
      { span: boot ? { file: boot.file, start: 0, end: 0 } : { ...span, start: text.length } },
    );

  const entry = (
    kind: "reset" | "interrupt",
    name: string,
    thread: Thread,
    args: Value[],
  ): IrFunction => {
    const binding = boot?.exports.get(name);
    const at = binding?.span ?? span;
    const builder = new Builder(kind, kind, at);
    const frame = new Frame(pass, { builder, scope, thread, origin: { span: at } });
    if (kind === "reset") frame.emit({ op: "call", callee: initialiser.fn, args: [] });
    if (binding)
      callValue(frame, readBinding(frame, binding, at), invocationAt(frame, at, args, "discard"));
    frame.exit({ op: kind === "reset" ? "unreachable" : "return" });
    return builder.fn;
  };
  const reset = entry("reset", "boot", "main", [handleOf(main)]);
  const interrupt = world.usesInterrupts.get(pass)
    ? entry("interrupt", "interrupt", "interrupt", [])
    : undefined;
  initialiser.exit({ op: "return" }, { span: reset.span });
  return { pass, reset, interrupt };
}

/**
 * Adds one diagnostic for each mistake. A bad argument can upset the library in several places,
 * some far from the call, and the checker may have seen the mistake already.
 */
function report(found: readonly Diagnostic[], diagnostics: Diagnostics): void {
  const keyOf = ({ code, span }: Diagnostic): string => `${code} ${span?.file.path} ${span?.start}`;
  const own = found.filter(({ span }) => !span?.file.isLibrary);
  const known = new Set(diagnostics.all.map(keyOf));
  for (const diagnostic of own.some(({ severity }) => severity === "error") ? own : found) {
    if (!known.has(keyOf(diagnostic))) diagnostics.add(asSentence(diagnostic));
    if (diagnostic.severity === "error") known.add(keyOf(diagnostic));
  }
}

/** Messages here are put together from phrases, any of which may come first. */
function asSentence(diagnostic: Diagnostic): Diagnostic {
  return { ...diagnostic, message: sentence(diagnostic.message) };
}

function reportEarlyReads({ cells, diagnostics }: Pass): void {
  const unset = cells.filter((cell) => cell.readTooEarly && cell.seen.kind === "none");
  // One that was only given another's missing value is not the cause.
  const causes = unset.filter((cell) => !cell.hasPendingStore);
  for (const { options, readTooEarly } of causes.length > 0 ? causes : unset)
    diagnostics.error(
      "used-before-declaration",
      readTooEarly,
      `\`${options.name}\` is read here, but nothing that runs gives it a value first`,
      "Give it a value where it is declared, above any loop that never ends.",
      [{ message: "declared here", span: options.span }],
    );
}
