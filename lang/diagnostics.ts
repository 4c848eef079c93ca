import type { Span } from "./source.ts";

/** Another place that bears on a diagnostic, such as a macro call or an earlier declaration. */
export interface Note {
  readonly message: string;
  readonly span?: Span;
}

/** Edits that do what a diagnostic's help says, for an editor to offer. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly { readonly span: Span; readonly text: string }[];
}

export function replacement(span: Span, text: string): Fix {
  return { title: `Change to \`${text}\``, edits: [{ span, text }] };
}

/** At an offset in the file of `near`. */
export function insertion(near: Span, offset: number, text: string): Fix {
  const span = { file: near.file, start: offset, end: offset };
  return { title: `Add \`${text.trim()}\``, edits: [{ span, text }] };
}

export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** A kebab-case name that `ny6 explain` knows. */
  readonly code: string;
  /** The cause. */
  readonly message: string;
  /** The fix. */
  readonly help?: string;
  readonly span?: Span;
  readonly notes?: readonly Note[];
  /** The best first. Where they are absent, tools/assist/fixes.ts derives some from the help. */
  readonly fixes?: readonly Fix[];
}

/** Collects the diagnostics of one build. The same report at the same place is kept once. */
export class Diagnostics {
  readonly all: Diagnostic[] = [];
  hasErrors = false;
  private readonly seen = new Set<string>();

  error(
    code: string,
    span: Span | undefined,
    message: string,
    help?: string,
    notes?: Note[],
  ): void {
    this.add({ severity: "error", code, span, message, help, notes });
  }

  warn(code: string, span: Span | undefined, message: string, help?: string, notes?: Note[]): void {
    this.add({ severity: "warning", code, span, message, help, notes });
  }

  add(diagnostic: Diagnostic): void {
    const { span, message, notes = [] } = diagnostic;
    const places = [span, ...notes.map((note) => note.span)];
    const key = `${places.map((place) => `${place?.file.path}:${place?.start}`).join()} ${message}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    this.all.push(diagnostic);
    if (diagnostic.severity === "error") this.hasErrors = true;
  }
}
