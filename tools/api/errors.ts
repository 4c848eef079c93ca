import type { DiagnosticReport } from "./types.ts";

/** A program has errors. `message` shows them as the command line would. */
export class BuildError extends Error {
  override readonly name: string = "BuildError";
  readonly diagnostics: readonly DiagnosticReport[];

  constructor(message: string, diagnostics: readonly DiagnosticReport[]) {
    super(message);
    this.diagnostics = diagnostics;
  }
}

/** The firmware failed an `assert`, or did what the chip would get wrong silently. */
export class FirmwareFault extends Error {
  override readonly name: string = "FirmwareFault";
  readonly code: string;
  readonly ms: number;
  readonly file: string | undefined;
  readonly line: number | undefined;

  constructor(message: string, fault: { code: string; ms: number; file?: string; line?: number }) {
    super(message);
    this.code = fault.code;
    this.ms = fault.ms;
    this.file = fault.file;
    this.line = fault.line;
  }
}
