import type { Diagnostic } from "../../lang/diagnostics.ts";
import type { Span } from "../../lang/source.ts";
import type { RunDiagnostic } from "./warning-diagnostic.ts";

/** Line and column count from 1. */
interface PlaceJson {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** Just past the last character. */
  readonly endLine?: number;
  readonly endColumn?: number;
}

export interface DiagnosticJson extends PlaceJson, Omit<Diagnostic, "span" | "notes" | "fixes"> {
  readonly notes?: readonly (PlaceJson & { readonly message: string })[];
}

function placeOf(span: Span | undefined): PlaceJson {
  if (!span) return {};
  const { file, start, end } = span;
  const { line: endLine, column: endColumn } = file.position(end);
  return { file: file.path, ...file.position(start), endLine, endColumn };
}

/** A diagnostic as plain data, for --json and the Node API. */
export function diagnosticJson({
  severity,
  code,
  message,
  help,
  span,
  notes,
  seen,
}: Diagnostic & Partial<RunDiagnostic>): DiagnosticJson {
  const report = { severity, code, message, help, ...placeOf(span), ...seen };
  if (!notes?.length) return report;
  return {
    ...report,
    notes: notes.map((note) => ({ message: note.message, ...placeOf(note.span) })),
  };
}
