// Sound for the assembler's #INCLUDATA.
import type { Codec } from "../../chip/sound-stream.ts";
import type { Diagnostics } from "../../lang/diagnostics.ts";
import type { Span } from "../../lang/source.ts";
import type { SoundCache } from "./cache.ts";
import { contentHash } from "./content-hash.ts";
import { encodeVoice } from "./encode-voice.ts";
import { checkRate } from "./options.ts";
import { type Problem, reporting } from "./problem.ts";

export interface IncludeRequest {
  /** The file's name as it was written. */
  readonly name: string;
  readonly span: Span | undefined;
  readonly diagnostics: Diagnostics;
  /** ADPCM4 by default. */
  readonly codec?: Codec;
  /** By default the file's own, but at most 16000. */
  readonly rate?: number;
  readonly cache?: SoundCache;
}

export interface IncludedSound {
  readonly words: Uint16Array;
  readonly rate: number;
  readonly codec: Codec;
  readonly warnings: readonly Problem[];
}

/** A WAV or MP3 file as ROM words, or undefined after reporting why it cannot be used. */
export function includeSound(
  bytes: Uint8Array,
  request: IncludeRequest,
): IncludedSound | undefined {
  const { name, span, diagnostics, codec = "adpcm4", cache } = request;
  return reporting({ diagnostics, span, subject: `"${name}"` }, () => {
    const file = { bytes, hash: contentHash(bytes) };
    const { words, facts } = encodeVoice(file, { codec, rate: checkRate(request.rate) }, cache);
    return { words, rate: facts.rate, codec, warnings: facts.warnings };
  });
}
