// Checked tree to IR. The elaborator walks the code that can run, as an interpreter would: what is
// known at compile time it works out, and for the rest it writes instructions. What a variable may
// hold depends on code that it has not seen yet, so it walks again until its guesses hold.

import type { CheckedProgram } from "../../lang/check/program.ts";
import type { Diagnostic, Diagnostics } from "../../lang/diagnostics.ts";
import { sentence } from "../../lang/plain-text.ts";
import { walkUntilSettled } from "./fixed-point.ts";
import { type Elaborated, resultOf } from "./result.ts";
import { TooComplex } from "./state/frame.ts";
import { Build, type ElaborationSettings, type Walk } from "./state/walk.ts";
import { surveyUncalledFunctions } from "./survey.ts";
import { writtenName } from "./values/naming.ts";
import { INTERPRETER } from "./walk-program.ts";

export function elaborate(
  program: CheckedProgram,
  settings: ElaborationSettings,
  diagnostics: Diagnostics,
): Elaborated | undefined {
  try {
    const walked = walkUntilSettled(new Build(program, settings, INTERPRETER));
    const { walk } = walked;
    // A missing value is usually the result of an error that has been reported.
    if (!walk.diagnostics.hasErrors && !diagnostics.hasErrors) reportEarlyReads(walk);
    report(walk.diagnostics.all, diagnostics);
    if (!diagnostics.hasErrors && walk.cells.some(({ use }) => use.isSpoilt))
      throw new Error("a variable was given up on, with no error to say why");
    const result = diagnostics.hasErrors ? undefined : resultOf(walked);
    report(surveyUncalledFunctions(walk), diagnostics);
    return diagnostics.hasErrors ? undefined : result;
  } catch (thrown) {
    if (thrown instanceof TooComplex)
      diagnostics.error("too-complex", thrown.span, sentence(thrown.message), thrown.help);
    else if (thrown instanceof RangeError && /stack/i.test(thrown.message))
      diagnostics.error(
        "too-complex",
        { file: program.entry.file, start: 0, end: 0 },
        "Calls and expressions are nested too deeply.",
        "Split the longest expression or `else if` chain.",
      );
    else throw thrown;
    return undefined;
  }
}

/** Warnings about the flow of the program, which is not what it seems once part of it has failed. */
const NEED_A_WHOLE_PROGRAM = new Set([
  "never-yields",
  "truncated-quotient",
  "used-before-declaration",
]);

/**
 * Adds one diagnostic for each mistake. A bad argument can upset the library in several places,
 * some far from the call, and the checker may have seen the mistake already.
 */
function report(found: readonly Diagnostic[], diagnostics: Diagnostics): void {
  const keyOf = ({ code, span }: Diagnostic): string => `${code} ${span?.file.path} ${span?.start}`;
  const isError = ({ severity }: Diagnostic): boolean => severity === "error";
  const own = found.filter(({ span }) => !span?.file.isLibrary);
  const hasErrors = diagnostics.hasErrors || found.some(isError);
  const known = new Set(diagnostics.all.map(keyOf));
  for (const diagnostic of own.some(isError) ? own : found) {
    if (hasErrors && !isError(diagnostic) && NEED_A_WHOLE_PROGRAM.has(diagnostic.code)) continue;
    // Messages here are put together from phrases, any of which may come first.
    if (!known.has(keyOf(diagnostic)))
      diagnostics.add({ ...diagnostic, message: sentence(diagnostic.message) });
    if (isError(diagnostic) || !diagnostic.span?.file.isLibrary) known.add(keyOf(diagnostic));
  }
}

function reportEarlyReads({ cells, diagnostics }: Walk): void {
  const unset = cells.filter(({ use, seen }) => use.readTooEarly && seen.kind === "none");
  // One that was only given another's missing value is not the cause.
  const causes = unset.filter(({ use }) => !use.hasPendingStore);
  for (const { options, use } of causes.length > 0 ? causes : unset)
    diagnostics.error(
      "used-before-declaration",
      use.readTooEarly,
      `\`${writtenName(options.name)}\` is read here, but nothing that runs gives it a value first`,
      "Give it a value where it is declared, above any loop that never ends.",
      [{ message: "It is declared here.", span: options.span }],
    );
}
