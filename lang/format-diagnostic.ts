import type { Diagnostic } from "./diagnostics.ts";
import { displayWidth, printable } from "./plain-text.ts";
import type { Span } from "./source.ts";

export interface FormatOptions {
  /** Use ANSI colours. */
  readonly colour?: boolean;
}

/** Of a longer line, only this many characters around the place are shown. */
const MAX_SHOWN = 160;
const STYLES = { error: "1;31", warning: "1;33", note: "1;36", help: "1;32", margin: "2" };

type Style = keyof typeof STYLES;
type Paint = (style: Style, text: string) => string;

/** The message, its source line with the place marked, its notes and its help. No final newline. */
export function formatDiagnostic(diagnostic: Diagnostic, options: FormatOptions = {}): string {
  const { severity, code, message, span, notes = [], help } = diagnostic;
  const paint: Paint = (style, text) =>
    options.colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  const lines = [`${paint(severity, `${severity}[${code}]`)}: ${paragraph(message)}`];
  if (span) lines.push(...excerpt(span, severity, paint));
  for (const note of notes) {
    lines.push(`  ${paint("note", "note")}: ${paragraph(note.message)}`);
    if (note.span) lines.push(...excerpt(note.span, "note", paint));
  }
  if (help) lines.push(`  ${paint("help", "help")}: ${paragraph(help)}`);
  return lines.join("\n");
}

function paragraph(text: string): string {
  return text.split("\n").map(printable).join("\n    ");
}

function excerpt({ file, start, end }: Span, style: Style, paint: Paint): string[] {
  const { line, column } = file.position(start);
  const text = file.lineText(line);
  const at = column - 1;
  const from = text.length > MAX_SHOWN ? Math.max(0, at - MAX_SHOWN / 2) : 0;
  const to = Math.min(text.length, from + MAX_SHOWN);
  const markEnd = Math.min(at + end - start, to);
  const before = (from > 0 ? "..." : "") + printable(text.slice(from, at));
  const marked = printable(text.slice(at, markEnd));
  const after = printable(text.slice(markEnd, to)) + (to < text.length ? "..." : "");
  const margin = " ".repeat(String(line).length + 2);
  const carets = paint(style, "^".repeat(Math.max(1, displayWidth(marked))));
  return [
    `${paint("margin", `${margin}-->`)} ${printable(file.path)}:${line}:${column}`,
    `${paint("margin", `  ${line} |`)} ${before}${marked}${after}`.trimEnd(),
    `${paint("margin", `${margin} |`)} ${" ".repeat(displayWidth(before))}${carets}`,
  ];
}
