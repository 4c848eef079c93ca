// The sound bit stream. The vendor's is not public, so all of this is assumed (grade A).
//
//   stream   = preamble frame* END_MARK+count [frame of `count` samples]
//   preamble = ADPCM only: the two samples before the first, then the step index
//   frame    = one word that picks the predictor (0 for PCM), then 100 codes, low bits first
//
// One word in every 100 samples is what makes 4.1, 5.1 and 10.1 bits a sample. A stream brings
// its own starting state, so every lap of a tail decodes alike and joins without a click.

export const CODECS = ["adpcm4", "adpcm5", "pcm"] as const;
export type Codec = (typeof CODECS)[number];

export const CODE_BITS: Readonly<Record<Codec, number>> = { adpcm4: 4, adpcm5: 5, pcm: 10 };

/** The two-bit format field of DECMD1. */
export const FORMAT_OF_CODEC: Readonly<Record<Codec, number>> = { adpcm4: 0, adpcm5: 1, pcm: 2 };

export function codecOfFormat(format: number): Codec {
  return CODECS[Math.min(format & 3, 2)];
}

export const STREAM_WORD_BITS = 10;
export const FRAME_SAMPLES = 100;
const PREAMBLE_WORDS = 3;
/** Set in the word that ends a stream. Its other bits count the samples still to come. */
export const END_MARK = 0x200;
/** A sound starts on a multiple of this many words (D 51). */
export const SOUND_ALIGNMENT = 16;
/** A tail's length is a multiple of this many samples (D 27). */
export const TAIL_MULTIPLE = 4;

/** The exact size of a stream. */
export function streamWords(samples: number, codec: Codec): number {
  const frameWords = (count: number) =>
    1 + Math.ceil((count * CODE_BITS[codec]) / STREAM_WORD_BITS);
  const rest = samples % FRAME_SAMPLES;
  return (
    (codec === "pcm" ? 0 : PREAMBLE_WORDS) +
    Math.floor(samples / FRAME_SAMPLES) * frameWords(FRAME_SAMPLES) +
    1 +
    (rest > 0 ? frameWords(rest) : 0)
  );
}

/** The 16-bit sample that a PCM or preamble word stands for: offset binary, 0x200 is mid-scale. */
export function sampleOfWord(word: number): number {
  return (word - 0x200) << 6;
}

export function wordOfSample(sample: number): number {
  return Math.min(0x3ff, ((sample + 32) >> 6) + 0x200);
}

/** A stream as the SPI flash holds it: the same words, low bits first, four in five bytes. */
export function flashBytes(words: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(Math.ceil((words.length * STREAM_WORD_BITS) / 8));
  for (let index = 0; index < words.length; index++) {
    const bit = index * STREAM_WORD_BITS;
    const shifted = words[index] << (bit & 7);
    bytes[bit >> 3] |= shifted;
    bytes[(bit >> 3) + 1] |= shifted >> 8;
  }
  return bytes;
}

/** Word `index` of the stream that starts at byte `start` of the flash. */
export function flashWord(
  readByte: (address: number) => number,
  start: number,
  index: number,
): number {
  const bit = index * STREAM_WORD_BITS;
  const at = start + (bit >> 3);
  return ((readByte(at) | (readByte(at + 1) << 8)) >> (bit & 7)) & 0x3ff;
}
