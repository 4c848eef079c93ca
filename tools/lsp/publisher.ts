import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticTag,
  type PublishDiagnosticsParams,
  type Range,
  type TextEdit,
} from "vscode-languageserver";
import { append } from "../../compiler/lists-by-key.ts";
import type { Finding } from "./build-job.ts";
import { overlap } from "./positions.ts";
import type { Program } from "./program.ts";

export interface Client {
  /** The URI by which the editor knows a file, and the version of its text if it is open. */
  identify(path: string): { uri: string; version?: number };
  publish(params: PublishDiagnosticsParams): void;
}

/** Joins the findings of all programs into each file's diagnostics, and tells the editor of changes. */
export class Publisher {
  private findings = new Map<string, Finding[]>();
  private readonly sent = new Map<string, string>();

  constructor(
    private readonly client: Client,
    /** The folder that has a text for each code. */
    private readonly explanations: string,
  ) {}

  update(programs: readonly Program[], open: Iterable<string>): void {
    const reporters = new Map<string, { finding: Finding; program: Program }[]>();
    for (const program of programs)
      for (const finding of program.findings)
        append(reporters, JSON.stringify([finding.file, finding.diagnostic]), { finding, program });

    this.findings = new Map();
    const paths = new Set(this.sent.keys());
    for (const path of open) if (programs.some(({ inputs }) => inputs.has(path))) paths.add(path);
    for (const all of reporters.values()) {
      const [{ finding }] = all;
      const users = programs.filter(({ inputs }) => inputs.has(finding.file));
      const only = all.length < users.length ? all.map(({ program }) => program) : [];
      append(this.findings, finding.file, {
        ...finding,
        diagnostic: this.completed(finding.diagnostic, only),
      });
      paths.add(finding.file);
    }
    for (const path of paths) {
      // What a program found in an older text would be put at the wrong places in this one.
      if (programs.some((program) => program.inputs.has(path) && !program.areFindingsCurrent))
        continue;
      this.send(path);
    }
  }

  /** Takes the file's diagnostics as unknown to the editor, as when it has just opened the file. */
  forget(path: string): void {
    if (this.sent.has(path)) this.sent.set(path, "");
  }

  quickFixes(path: string, range: Range): CodeAction[] {
    const here = (this.findings.get(path) ?? []).filter(({ diagnostic }) =>
      overlap(diagnostic.range, range),
    );
    return here.flatMap(({ diagnostic, fixes }) =>
      fixes.map(({ title, edits }, at) => {
        const changes: Record<string, TextEdit[]> = {};
        for (const { file, edit } of edits)
          (changes[this.client.identify(file).uri] ??= []).push(edit);
        return {
          title,
          kind: CodeActionKind.QuickFix,
          isPreferred: at === 0,
          diagnostics: [diagnostic],
          edit: { changes },
        };
      }),
    );
  }

  private send(path: string): void {
    const diagnostics = (this.findings.get(path) ?? []).map(({ diagnostic }) => diagnostic);
    const params = { ...this.client.identify(path), diagnostics };
    const text = JSON.stringify(params);
    if (this.sent.get(path) !== text) this.client.publish(params);
    if (diagnostics.length === 0 && params.version === undefined) this.sent.delete(path);
    else this.sent.set(path, text);
  }

  /** `only` has the programs that report it, if others that use the same file do not. */
  private completed(diagnostic: Diagnostic, only: readonly Program[]): Diagnostic {
    const explanation = join(this.explanations, `${diagnostic.code}.txt`);
    const start = { line: 0, character: 0 };
    const programs = only.map(({ entry }) => ({
      message: `as part of ${basename(entry)}`,
      location: { uri: this.client.identify(entry).uri, range: { start, end: start } },
    }));
    return {
      ...diagnostic,
      codeDescription: existsSync(explanation)
        ? { href: pathToFileURL(explanation).href }
        : undefined,
      tags: diagnostic.code === "unused" ? [DiagnosticTag.Unnecessary] : undefined,
      relatedInformation: [...(diagnostic.relatedInformation ?? []), ...programs],
    };
  }
}
