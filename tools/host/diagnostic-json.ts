import type { Diagnostic } from "../../lang/diagnostics.ts";
import type { Span } from "../../lang/source.ts";
import type { DiagnosticReport, Place } from "../api/types.ts";

function placeOf(span: Span | undefined): Place {
  return span ? { file: span.file.path, ...span.file.position(span.start) } : {};
}

/** A diagnostic as plain data, for --json and the Node API. */
export function diagnosticJson({
  severity,
  code,
  message,
  help,
  span,
  notes,
}: Diagnostic): DiagnosticReport {
  const report = { severity, code, message, help, ...placeOf(span) };
  if (!notes?.length) return report;
  return {
    ...report,
    notes: notes.map((note) => ({ message: note.message, ...placeOf(note.span) })),
  };
}
