import { QUANTISERS } from "../../chip/sound-adpcm.ts";
import {
  CODE_BITS,
  type Codec,
  END_MARK,
  FRAME_SAMPLES,
  sampleOfWord,
  STREAM_WORD_BITS,
  streamWords,
  wordOfSample,
} from "../../chip/sound-stream.ts";
import { searchAdpcm } from "./adpcm-search.ts";
import { clamp } from "./portable-math.ts";

export interface EncodeOptions {
  /** The sound is a tail, so its own end comes before its start. */
  readonly loops?: boolean;
  /** Told the share that is done, from 0 to 1. */
  readonly onProgress?: (done: number) => void;
}

/** Full scale of -1 to 1 as 16 bits. What lies beyond is clipped. */
export function toInt16(samples: Float32Array, gain: number = 1): Int16Array {
  const result = new Int16Array(samples.length);
  for (let at = 0; at < samples.length; at++)
    result[at] = clamp(Math.round(samples[at] * gain * 32768), -32768, 32767);
  return result;
}

/** 16-bit samples as a stream that the chip plays. */
export function encode(
  samples: Int16Array,
  codec: Codec,
  options: EncodeOptions = {},
): Uint16Array {
  if (codec === "pcm") return pack(codec, [], [], Uint16Array.from(samples, wordOfSample));
  const [beforeLast, last] = [-2, -1].map((at) =>
    wordOfSample((options.loops ? samples.at(at) : samples[0]) ?? 0),
  );
  const lead = { last: sampleOfWord(last), beforeLast: sampleOfWord(beforeLast) };
  const choices = searchAdpcm(samples, QUANTISERS[codec], lead, options.onProgress);
  return pack(codec, [beforeLast, last, choices.stepIndex], choices.predictors, choices.codes);
}

function pack(
  codec: Codec,
  preamble: readonly number[],
  predictors: ArrayLike<number>,
  codes: ArrayLike<number>,
): Uint16Array {
  const width = CODE_BITS[codec];
  const words = new Uint16Array(streamWords(codes.length, codec));
  words.set(preamble);
  let at = preamble.length;
  for (let start = 0; start <= codes.length; start += FRAME_SAMPLES) {
    const count = Math.min(FRAME_SAMPLES, codes.length - start);
    if (count < FRAME_SAMPLES) words[at++] = END_MARK + count;
    if (count > 0) words[at++] = predictors[start / FRAME_SAMPLES] ?? 0;
    let [bits, bitCount] = [0, 0];
    for (let index = start; index < start + count; index++) {
      bits |= codes[index] << bitCount;
      bitCount += width;
      if (bitCount < STREAM_WORD_BITS) continue;
      words[at++] = bits & 0x3ff;
      bits >>= STREAM_WORD_BITS;
      bitCount -= STREAM_WORD_BITS;
    }
    if (bitCount > 0) words[at++] = bits;
  }
  return words;
}
