/** A small program that shows a diagnostic or fault, or its cure. */
export interface Example {
  /** Text of `main.ny6.ts`, or of `main.asm` if `language` says so. */
  readonly source: string;
  readonly language?: "assembly";
  /** Other files that it names: text, or a sound or MIDI file made on the spot. */
  readonly files?: Readonly<Record<string, string | (() => Uint8Array)>>;
  /** Where the fault lies in how `ny6` is called: its arguments. */
  readonly command?: string;
}

/** What `ny6 explain CODE` says. A test builds and runs both examples. */
export interface CodeEntry {
  readonly code: string;
  readonly kind: "error" | "warning" | "fault" | "finding";
  readonly title: string;
  readonly reason: string;
  /** Both are absent only where no program is known to cause it. */
  readonly wrong?: Example;
  readonly mended?: Example;
}
