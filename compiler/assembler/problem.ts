import type { Diagnostics, Fix } from "../../lang/diagnostics.ts";
import type { Span } from "../../lang/source.ts";
import { MAX_ERRORS } from "./limits.ts";
import type { Origin } from "./statement.ts";

/** Thrown to give up on one statement. Without a span it is about the whole statement. */
export class Problem {
  constructor(
    readonly code: string,
    readonly message: string,
    readonly help?: string,
    readonly span?: Span,
    readonly fix?: Fix,
  ) {}
}

/** Thrown, after the report, to give up on the whole program. */
export class Abandoned {}

export const syntaxProblem = (message: string, help?: string, span?: Span, fix?: Fix): Problem =>
  new Problem("assembly-syntax", message, help, span, fix);

export const limitProblem = (message: string, help?: string): Problem =>
  new Problem("assembly-limit", message, help);

/** Turns Problems into diagnostics, so that one bad statement does not hide the next. */
export class Reporter {
  errors = 0;

  constructor(readonly diagnostics: Diagnostics) {}

  /** The result of `work`, or undefined if it met a Problem. */
  attempt<T>(origin: Origin, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.report(origin, error);
      return undefined;
    }
  }

  /** Further errors are counted and not kept. Reading goes on, as a later line may clear them. */
  get isFull(): boolean {
    return this.errors > MAX_ERRORS;
  }

  report(
    { span: place, notes }: Origin,
    { code, message, help, span = place, fix }: Problem,
  ): void {
    const isFatal = code === "assembly-limit";
    if (++this.errors <= MAX_ERRORS || isFatal)
      this.diagnostics.add({
        severity: "error",
        code,
        message,
        help,
        span,
        notes,
        fixes: fix && [fix],
      });
    else if (this.errors === MAX_ERRORS + 1)
      this.diagnostics.error(
        "assembly-limit",
        span,
        `Stopped after ${MAX_ERRORS} errors.`,
        "Mend the first ones.",
      );
    if (isFatal) throw new Abandoned();
  }

  hasErrorAt({ file, start, end }: Span): boolean {
    return this.diagnostics.all.some(
      ({ severity, span }) =>
        severity === "error" && span?.file === file && span.start >= start && span.start < end,
    );
  }

  warn({ span, notes }: Origin, code: string, message: string, help?: string): void {
    if (this.diagnostics.all.length < MAX_ERRORS)
      this.diagnostics.add({ severity: "warning", code, message, help, span, notes });
  }
}

/** The result of `work`, or undefined if it was abandoned. */
export function unlessAbandoned<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Abandoned) return undefined;
    throw error;
  }
}
