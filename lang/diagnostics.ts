import type { Span } from "./source.ts";

/** Another place that bears on a diagnostic, such as a macro call or an earlier declaration. */
export interface Note {
  readonly message: string;
  readonly span?: Span;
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
