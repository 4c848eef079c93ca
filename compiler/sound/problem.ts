import type { Diagnostics } from "../../lang/diagnostics.ts";
import { sentence } from "../../lang/plain-text.ts";
import type { Span } from "../../lang/source.ts";

/** What is wrong with a file or an option. The message continues a sentence that names the file. */
export interface Problem {
  readonly code: string;
  readonly message: string;
  readonly help: string;
}

/** A problem that makes a sound unusable. Readers throw it, and the importer reports it. */
export class SoundError extends Error implements Problem {
  constructor(
    readonly code: string,
    message: string,
    readonly help: string,
  ) {
    super(message);
  }
}

export const EXPORT_AGAIN = "Open it in a sound editor and export it as 16-bit PCM WAV.";

export function badSoundFile(message: string, help: string = EXPORT_AGAIN): SoundError {
  return new SoundError("bad-sound-file", message, help);
}

export function badOption(message: string, help: string): SoundError {
  return new SoundError("bad-option", message, help);
}

export function damagedFile(message: string): Problem {
  return { code: "damaged-sound-file", message, help: "Copy or export the file again." };
}

export interface Reporter {
  readonly diagnostics: Diagnostics;
  readonly span: Span | undefined;
  /** What the messages are about, such as a file name in quotes. */
  readonly subject: string;
}

/** Runs a reader and reports its warnings, or the error that stopped it. */
export function reporting<T extends { readonly warnings?: readonly Problem[] }>(
  { diagnostics, span, subject }: Reporter,
  read: () => T,
): T | undefined {
  try {
    const result = read();
    for (const { code, message, help } of result.warnings ?? [])
      diagnostics.warn(code, span, sentence(`${subject} ${message}`), help);
    return result;
  } catch (error) {
    if (!(error instanceof SoundError)) throw error;
    diagnostics.error(error.code, span, sentence(`${subject} ${error.message}`), error.help);
    return undefined;
  }
}
