// One build for the language server, as it runs in a worker.
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Lsp from "vscode-languageserver";
import type { SoundCache } from "../../compiler/sound/cache.ts";
import type { Diagnostic } from "../../lang/diagnostics.ts";
import { SourceFile, type Span } from "../../lang/source.ts";
import { describeProgram } from "../assist/describe-program.ts";
import { fixesFor } from "../assist/fixes.ts";
import type { Insights } from "../assist/insights.ts";
import { loadProgram, programKind } from "../host/load.ts";
import { usageOf } from "../host/usage.ts";
import { EditorFiles, type OpenTexts } from "./editor-files.ts";
import { rangeOf } from "./positions.ts";
import type { UsageParams } from "./protocol.ts";
import { Recovery, userSpanOf } from "./recovery.ts";

/** Blanking a declaration breaks its uses, and so on; this many builds are spent on that. */
const MOST_ROUNDS = 6;

export interface Job {
  readonly entry: string;
  readonly open: OpenTexts;
  readonly release: boolean;
  /** A check ends before the optimiser. Assembly has no such stage, and is built whole. */
  readonly kind: "check" | "build";
}

/** A diagnostic as plain data. Files are named by `fileKey`. */
export interface Finding {
  readonly file: string;
  readonly diagnostic: Lsp.Diagnostic;
  readonly fixes: readonly { title: string; edits: { file: string; edit: Lsp.TextEdit }[] }[];
}

/** Sent as soon as each is known. */
export type Report =
  /** All that is wrong so far; a later report of the same job replaces it. */
  | {
      readonly kind: "findings";
      readonly findings: readonly Finding[];
      readonly inputs: string[];
      readonly folders: string[];
    }
  /** The check has passed, on these texts. They differ from the job's if it had to leave statements out. */
  | { readonly kind: "checked"; readonly open: OpenTexts }
  | {
      readonly kind: "built";
      readonly insights: Insights;
      readonly usage: UsageParams["usage"];
      readonly isWhole: boolean;
    };

export interface JobContext {
  readonly soundCache: SoundCache;
  isCancelled(): boolean;
  report(report: Report): void;
}

export async function runJob(
  { entry, open, release, kind }: Job,
  context: JobContext,
): Promise<void> {
  const { soundCache, isCancelled, report } = context;
  const texts = new Map(open);
  const files = new EditorFiles(dirname(entry), texts);
  const recovery = new Recovery();
  const goesOn = () => kind === "build" && !isCancelled();
  let found: Diagnostic[] = [];
  // Only a syntax error keeps the compiler from finding the mistakes in other statements.
  let wasCutShort = false;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { diagnostics, program } = await loadProgram(entry, {
      files,
      release,
      soundCache,
      goesOn,
    });
    if (isCancelled()) return;
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    const isNew = (error: Diagnostic) =>
      !recovery.mayHaveCaused(error) &&
      !found.some((old) => old.message === error.message && old.span?.start === error.span?.start);
    const more: readonly Diagnostic[] =
      round === 0 ? diagnostics : wasCutShort ? errors.filter(isNew) : [];
    found = [...found, ...more];
    if (round === 0 || more.length > 0) {
      const findings = found.map((diagnostic) => findingOf(diagnostic, entry, files));
      report({
        kind: "findings",
        findings,
        inputs: [...files.inputs],
        folders: errors.length > 0 ? [...files.searchedFolders] : [],
      });
    }
    if (program) {
      const { files: byPath, symbols } = describeProgram(program);
      const insights = {
        symbols,
        files: new Map([...byPath].map(([path, each]) => [files.keyOf(path), each])),
      };
      const usage = { ...usageOf(program), chip: program.rom.part.name };
      return report({ kind: "built", insights, usage, isWhole: round === 0 });
    }
    if (errors.length === 0) return report({ kind: "checked", open: texts });
    wasCutShort =
      errors.some(({ code }) => code === "syntax") || (wasCutShort && more.length < errors.length);
    if (programKind(entry) !== "source" || !recovery.leaveOut(errors)) return;
    for (const [path, text] of recovery.texts) texts.set(files.keyOf(path), text);
  }
}

function findingOf(diagnostic: Diagnostic, entry: string, files: EditorFiles): Finding {
  const { severity, code, message, help, notes = [] } = diagnostic;
  const fileOf = ({ file }: Span): string => files.keyOf(file.path);
  const isUsers = (span: Span | undefined): span is Span => span?.file.isLibrary === false;
  // What is about the whole program goes to the start of its main file.
  const span = userSpanOf(diagnostic) ?? { file: new SourceFile(entry, ""), start: 0, end: 0 };
  const placeless = notes.filter((note) => !isUsers(note.span)).map((note) => note.message);
  return {
    file: fileOf(span),
    diagnostic: {
      source: "ny6",
      code,
      severity: severity === "error" ? 1 : 2,
      range: rangeOf(span),
      message: [message, ...placeless, help].filter(Boolean).join("\n"),
      relatedInformation: notes.flatMap((note) =>
        isUsers(note.span)
          ? {
              message: note.message,
              location: { uri: pathToFileURL(fileOf(note.span)).href, range: rangeOf(note.span) },
            }
          : [],
      ),
    },
    fixes: fixesFor(diagnostic).map(({ title, edits }) => ({
      title,
      edits: edits.map((edit) => ({
        file: fileOf(edit.span),
        edit: { range: rangeOf(edit.span), newText: edit.text },
      })),
    })),
  };
}
