import type { MaskOptions } from "./mask-options.ts";
import { type Part, WORD_MASK } from "./parts.ts";

/** What a ROM word is for. The chip does not know, but the emulator faults on running into data. */
export const WORD_KIND = { unprogrammed: 0, code: 1, data: 2 } as const;

/** The value of a word that nothing was placed in. It is no instruction. */
export const UNPROGRAMMED_WORD = WORD_MASK;

export interface FlashRecord {
  /** The image's file name, beside the ROM. */
  readonly name: string;
  /** `crc32` of its bytes. */
  readonly checksum: number;
}

/** Everything that the factory would need. */
export interface Rom {
  readonly part: Part;
  readonly options: MaskOptions;
  /** Ends at the last programmed word; the rest of the part's ROM is unprogrammed. */
  readonly words: Uint16Array;
  /** A WORD_KIND for each of `words`. Both words of a JMP or CALL are code. */
  readonly kinds: Uint8Array;
  readonly flash?: FlashRecord;
}

export interface Segment {
  readonly address: number;
  readonly words: number;
  readonly kind: number;
}

/** The stretches of programmed words of one kind, in order of address. */
export function romSegments({ kinds }: Rom): Segment[] {
  const segments: Segment[] = [];
  for (let address = 0, end = 0; address < kinds.length; address = end) {
    const kind = kinds[address];
    while (end < kinds.length && kinds[end] === kind) end++;
    if (kind !== WORD_KIND.unprogrammed) segments.push({ address, words: end - address, kind });
  }
  return segments;
}
