import type { Diagnostic } from "../../lang/diagnostics.ts";
import { formatDiagnostic } from "../../lang/format-diagnostic.ts";
import { printable } from "../../lang/plain-text.ts";
import { diagnosticJson } from "../host/diagnostic-json.ts";

export const EXIT = { fine: 0, wrongProgram: 1, wrongCommandLine: 2, fault: 3 } as const;

export interface Streams {
  write(text: string): unknown;
  writeError(text: string): unknown;
  /** Whether a person is watching the errors. */
  readonly isTerminal: boolean;
}

/** Ends a command. Without a message, the diagnostics that were reported say why. */
export class Failure extends Error {
  constructor(
    readonly status: number,
    message: string = "",
    readonly help?: string,
  ) {
    super(message);
  }
}

export const usageFailure = (message: string, help?: string): Failure =>
  new Failure(EXIT.wrongCommandLine, message, help);

/** Where a command's results go: to people as text, or with --json into one object. */
export class Terminal {
  status: number = EXIT.fine;
  private readonly diagnostics: Diagnostic[] = [];
  private readonly results: Record<string, unknown> = {};
  private isShowingProgress = false;

  constructor(
    private readonly streams: Streams,
    readonly isJson: boolean,
  ) {}

  get hasColour(): boolean {
    return this.streams.isTerminal && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  }

  /** For a command that reports again and again: the same streams, with nothing said yet. */
  afresh(): Terminal {
    return new Terminal(this.streams, this.isJson);
  }

  /** A line of standard output, unless that is JSON. */
  print(text: string): void {
    this.progress();
    if (!this.isJson) this.streams.write(text.endsWith("\n") ? text : `${text}\n`);
  }

  /** Keys of the JSON object. */
  json(results: object): void {
    Object.assign(this.results, results);
  }

  report(diagnostics: readonly Diagnostic[]): void {
    this.diagnostics.push(...diagnostics);
    if (!this.isJson) this.show(diagnostics);
  }

  /** To standard error, also with --json. */
  show(diagnostics: readonly Diagnostic[]): void {
    this.progress();
    const texts = diagnostics.map(
      (diagnostic) => `${formatDiagnostic(diagnostic, { colour: this.hasColour })}\n`,
    );
    if (texts.length > 0) this.streams.writeError(texts.join("\n"));
  }

  /** A line that the next one replaces. Without a message, clears it. */
  progress(message?: string): void {
    if (!this.streams.isTerminal || !(message || this.isShowingProgress)) return;
    this.streams.writeError(`\r\x1b[K${printable(message ?? "")}`);
    this.isShowingProgress = message !== undefined;
  }

  finish(): number {
    this.progress();
    if (this.isJson) {
      const diagnostics = this.diagnostics.map(diagnosticJson);
      const ok = this.status === EXIT.fine;
      this.streams.write(`${JSON.stringify({ ok, ...this.results, diagnostics })}\n`);
    }
    return this.status;
  }
}
