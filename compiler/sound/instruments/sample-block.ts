import { cached } from "../cache.ts";
import { encode } from "../encoder.ts";
import { type BlockPlace, type SoundBlock, soundBlock } from "../sound-block.ts";
import type { Workshop } from "../workshop.ts";

/** Up to this length a tail is PCM: coding noise that repeats so often would be heard as a tone. */
const LONGEST_PCM_TAIL = 1024;

export interface Sample {
  readonly place: BlockPlace;
  /** All that the samples depend on. */
  readonly inputs: readonly unknown[];
  readonly rate: number;
  readonly sampleCount: number;
  readonly isTail: boolean;
  /** The MIDI note that it gives at `rate`, or the name of its drum. */
  readonly pitch: number | string;
  readonly pcm: () => Int16Array;
  /** It comes from the user's file, and may be long enough to be worth caching. */
  readonly isRecorded?: boolean;
}

/** An instrument's head or tail. It is rendered and encoded only if it is linked. */
export function sampleBlock(workshop: Workshop, sample: Sample): SoundBlock {
  const { place, sampleCount, isTail, pitch, pcm } = sample;
  const inputs = [...sample.inputs, isTail];
  const codec = isTail && sampleCount <= LONGEST_PCM_TAIL ? "pcm" : "adpcm5";
  const rate = Math.round(sample.rate);
  const stream = () =>
    cached(sample.isRecorded ? workshop.host.cache : undefined, inputs, () => ({
      words: encode(pcm(), codec, { loops: isTail }),
      facts: null,
    })).words;
  return workshop.block(inputs, () =>
    soundBlock(
      place,
      { role: "instrument", codec, rate, sampleCount, sample: { isTail, pitch }, pcm },
      stream,
    ),
  );
}
