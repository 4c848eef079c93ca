import type { Diagnostic } from "./diagnostics.ts";
import type { Span } from "./source.ts";

export interface FormatOptions {
  /** Use ANSI colours. */
  readonly colour?: boolean;
}

const TAB_WIDTH = 4;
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

/** Text that is safe to print: control and direction characters are spelled out. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\u2028\u2029]/gu, (character) =>
    character === "\t" ? " ".repeat(TAB_WIDTH) : `<${codePointName(character)}>`,
  );
}

/** "U+201C". */
export function codePointName(character: string): string {
  return `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
}

const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

/** The terminal cells that printable text takes. */
export function displayWidth(text: string): number {
  let width = 0;
  for (const character of text) {
    if (character < "\u0300") width += 1;
    else if (!/[\p{Mn}\p{Me}]/u.test(character)) width += WIDE.test(character) ? 2 : 1;
  }
  return width;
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
