import type { Region } from "../../../chip/debug-info.ts";
import { hex } from "../../../chip/hex.ts";
import { type Rom, WORD_KIND } from "../../../chip/rom.ts";
import { END_OF_SOUND, nextSample, startDecoder } from "../../../chip/sound-decoder.ts";
import { type Codec, flashWord, SOUND_ALIGNMENT } from "../../../chip/sound-stream.ts";
import { FLASH_BYTES, type Flash } from "../../board/flash.ts";
import { ChipFault } from "../../fault.ts";

/** The cache is emptied past this, so that a program that plays from everywhere cannot fill memory. */
const MOST_CACHED_SAMPLES = 1 << 23;

/** A whole sound, decoded once. Knowing its length makes its end an alarm, not something to poll. */
export class Clip {
  constructor(
    readonly name: string,
    readonly samples: Int16Array,
    /** The decoder's pointer once each sample is taken. */
    readonly pointers: Int32Array,
  ) {}
}

export const NO_CLIP = new Clip("", new Int16Array(0), new Int32Array(0));

export class Clips {
  private readonly cache = new Map<string, Clip>();
  private cachedSamples = 0;

  constructor(
    private readonly rom: Rom,
    private readonly flash: Flash,
    private readonly regionAt: (address: number, inFlash: boolean) => Region | undefined,
  ) {}

  fromRom(start: number, codec: Codec): Clip {
    return this.cached(`${start} ${codec}`, () => {
      if (start % SOUND_ALIGNMENT !== 0) {
        const message = `A sound must start on a multiple of ${SOUND_ALIGNMENT} words, and ${hex(start)} is not one.`;
        throw new ChipFault("not-sound", message);
      }
      const name = this.regionAt(start, false)?.name ?? hex(start);
      return decodeClip(name, codec, start, (address) => this.romWord(start, address));
    });
  }

  fromFlash(start: number, codec: Codec): Clip {
    const { flash } = this;
    return this.cached(`${start} ${codec} flash ${flash.edition}`, () => {
      const name = this.regionAt(start, true)?.name ?? `flash ${hex(start)}`;
      const readByte = (address: number) => (address < FLASH_BYTES ? flash.byteAt(address) : 0xff);
      return decodeClip(name, codec, 0, (index) => flashWord(readByte, start, index));
    });
  }

  private romWord(start: number, address: number): number {
    const { words, kinds, part } = this.rom;
    if (kinds[address] === WORD_KIND.data) return words[address];
    const found =
      address >= part.romWords
        ? "past the end of the ROM"
        : kinds[address] === WORD_KIND.code
          ? "code"
          : "unprogrammed ROM";
    throw new ChipFault(
      "not-sound",
      address === start
        ? `There is no sound at ${hex(start)}: that is ${found}.`
        : `The sound at ${hex(start)} has no end mark in the format that DECMD1 gives; ${hex(address)} is ${found}.`,
    );
  }

  private cached(key: string, make: () => Clip): Clip {
    let clip = this.cache.get(key);
    if (clip) return clip;
    clip = make();
    this.cachedSamples += clip.samples.length + 1;
    if (this.cachedSamples > MOST_CACHED_SAMPLES) {
      this.cache.clear();
      this.cachedSamples = 0;
    }
    this.cache.set(key, clip);
    return clip;
  }
}

function decodeClip(name: string, codec: Codec, start: number, read: (at: number) => number): Clip {
  const decoder = startDecoder(codec, start);
  let samples = new Int16Array(1024);
  let pointers = new Int32Array(samples.length);
  let count = 0;
  for (let sample; (sample = nextSample(decoder, read)) !== END_OF_SOUND; count++) {
    if (count === samples.length) {
      const full = { samples, pointers };
      (samples = new Int16Array(count * 2)).set(full.samples);
      (pointers = new Int32Array(count * 2)).set(full.pointers);
    }
    samples[count] = sample;
    pointers[count] = decoder.address;
  }
  return new Clip(name, samples.slice(0, count), pointers.slice(0, count));
}
