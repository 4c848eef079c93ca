import { adaptStep, predict, QUANTISERS, reconstruct } from "./sound-adpcm.ts";
import {
  CODE_BITS,
  type Codec,
  END_MARK,
  FRAME_SAMPLES,
  sampleOfWord,
  STREAM_WORD_BITS,
} from "./sound-stream.ts";

export type WordReader = (address: number) => number;

/** What one channel remembers. It is flat data, so `{ ...decoder }` is a snapshot. */
export interface Decoder {
  codec: Codec;
  /** The next word to read. */
  address: number;
  /** How many samples the stream has given. */
  count: number;
  leftInFrame: number;
  isLastFrame: boolean;
  bits: number;
  bitCount: number;
  predictor: number;
  stepIndex: number;
  last: number;
  beforeLast: number;
}

/** What `nextSample` gives once the stream is over. No sample has this value. */
export const END_OF_SOUND = 0x8000;

/** A decoder at the start of a stream: for `PLAY`, and for each lap of a tail. Reads nothing yet. */
export function startDecoder(codec: Codec, address: number): Decoder {
  return {
    codec,
    address,
    count: 0,
    leftInFrame: 0,
    isLastFrame: false,
    bits: 0,
    bitCount: 0,
    predictor: 0,
    stepIndex: 0,
    last: 0,
    beforeLast: 0,
  };
}

/** The next sample in 12 bits, -2048 to 2047 about mid-scale, or END_OF_SOUND. */
export function nextSample(decoder: Decoder, read: WordReader): number {
  if (decoder.leftInFrame === 0 && !openFrame(decoder, read)) return END_OF_SOUND;
  decoder.leftInFrame--;
  decoder.count++;
  if (decoder.codec === "pcm") return sampleOfWord(read(decoder.address++)) >> 4;

  const isFourBit = decoder.codec === "adpcm4";
  const { levels, adaptation } = isFourBit ? QUANTISERS.adpcm4 : QUANTISERS.adpcm5;
  const code = nextCode(decoder, read, isFourBit ? CODE_BITS.adpcm4 : CODE_BITS.adpcm5);
  const prediction = predict(decoder.predictor, decoder.last, decoder.beforeLast);
  decoder.beforeLast = decoder.last;
  decoder.last = reconstruct(prediction, levels[code], decoder.stepIndex);
  decoder.stepIndex = adaptStep(decoder.stepIndex, adaptation[code]);
  return Math.min(2047, (decoder.last + 8) >> 4);
}

function nextCode(decoder: Decoder, read: WordReader, width: number): number {
  if (decoder.bitCount < width) {
    decoder.bits |= read(decoder.address++) << decoder.bitCount;
    decoder.bitCount += STREAM_WORD_BITS;
  }
  const code = decoder.bits & ((1 << width) - 1);
  decoder.bits >>= width;
  decoder.bitCount -= width;
  return code;
}

function openFrame(decoder: Decoder, read: WordReader): boolean {
  if (decoder.isLastFrame) return false;
  if (decoder.count === 0 && decoder.codec !== "pcm") {
    decoder.beforeLast = sampleOfWord(read(decoder.address++));
    decoder.last = sampleOfWord(read(decoder.address++));
    decoder.stepIndex = adaptStep(0, read(decoder.address++));
  }
  let header = read(decoder.address++);
  let samples = FRAME_SAMPLES;
  if (header & END_MARK) {
    decoder.isLastFrame = true;
    samples = header - END_MARK;
    // An impossible count also ends the sound, so erased flash is silent.
    if (samples === 0 || samples >= FRAME_SAMPLES) return false;
    header = read(decoder.address++);
  }
  decoder.predictor = header & (END_MARK - 1);
  decoder.leftInFrame = samples;
  return true;
}

/** A whole stream as 16-bit samples. One that lacks its end mark ends with its words. */
export function decodeStream(words: ArrayLike<number>, codec: Codec): Int16Array {
  const decoder = startDecoder(codec, 0);
  const read: WordReader = (address) => words[address] ?? END_MARK;
  const samples = new Int16Array(Math.ceil((words.length * STREAM_WORD_BITS) / CODE_BITS[codec]));
  let count = 0;
  for (;;) {
    const sample = nextSample(decoder, read);
    if (sample === END_OF_SOUND || decoder.address > words.length) return samples.slice(0, count);
    samples[count++] = sample << 4;
  }
}
