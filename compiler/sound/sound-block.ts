import {
  type Codec,
  flashBytes,
  FORMAT_OF_CODEC,
  SOUND_ALIGNMENT,
} from "../../chip/sound-stream.ts";
import type { Span } from "../../lang/source.ts";
import type { Address, DataBlock } from "../ir/ir.ts";

/** What a stream was made from: for the budget, and for export to the vendor's encoder. */
export interface SoundSource {
  /** A "helper" is a DAC ramp or a pause, which the program never named. */
  readonly role: "voice" | "instrument" | "helper";
  readonly codec: Codec;
  /** For an instrument, the rate at which it gives the C of its octave. */
  readonly rate: number;
  readonly sampleCount: number;
  /** Of an instrument: whether it is the part that loops, and its drum, or its MIDI note at `rate`. */
  readonly sample?: { readonly isTail: boolean; readonly pitch: number | string };
  /** The samples that were encoded, worked out again on demand. */
  pcm(): Int16Array;
}

export interface SoundBlock extends DataBlock {
  readonly sound: SoundSource;
}

export function isSoundBlock(block: DataBlock): block is SoundBlock {
  return "sound" in block;
}

export interface BlockPlace {
  readonly name: string;
  readonly span?: Span;
  readonly storage?: "rom" | "flash";
}

/** `stream` is called once, when the words are first needed: most samples are never linked. */
export function soundBlock(
  { name, span, storage = "rom" }: BlockPlace,
  sound: SoundSource,
  stream: () => Uint16Array,
): SoundBlock {
  let words: Uint16Array | undefined;
  return {
    name,
    span,
    kind: "sound",
    storage,
    alignment: SOUND_ALIGNMENT,
    sound,
    get words() {
      words ??= storage === "flash" ? Uint16Array.from(flashBytes(stream())) : stream();
      return words;
    },
  };
}

export function addressOf(block: DataBlock): Address {
  return { kind: "address", block, offset: 0 };
}

/** The value of DECMD1. */
export function formatsOf(head: SoundBlock, tail: SoundBlock = head): number {
  return FORMAT_OF_CODEC[head.sound.codec] | (FORMAT_OF_CODEC[tail.sound.codec] << 2);
}
