// Uncompressed WAV samples: integers, floats, A-law and mu-law.
import { clamp } from "../portable-math.ts";
import { badSoundFile } from "../problem.ts";
import { allocateSamples } from "./recording.ts";

export const WAV_TAG = {
  pcm: 1,
  microsoftAdpcm: 2,
  float: 3,
  aLaw: 6,
  muLaw: 7,
  imaAdpcm: 0x11,
  mpeg: 0x50,
  mp3: 0x55,
  extensible: 0xfffe,
} as const;

export interface WavFormat {
  readonly tag: number;
  readonly channels: number;
  readonly rate: number;
  readonly blockBytes: number;
  readonly bits: number;
  readonly isLittleEndian: boolean;
  /** The whole `fmt ` chunk, for what a codec adds to it. */
  readonly chunk: Uint8Array;
}

type SampleReader = (at: number) => number;

/** Floats may pass full scale, but this far past it they are damage. */
const LOUDEST_FLOAT = 1e6;

export function decodePlainSamples(data: Uint8Array, format: WavFormat): Float32Array {
  const { channels } = format;
  const width = sampleBytes(format);
  const read = sampleReader(data, format, width);
  const samples = allocateSamples(Math.floor(data.length / (width * channels)));
  for (let frame = 0, at = 0; frame < samples.length; frame++) {
    let sum = 0;
    for (let channel = 0; channel < channels; channel++, at += width) sum += read(at);
    samples[frame] = sum / channels;
  }
  return samples;
}

/** The block size tells of padding, but is wrong more often than the bit count. */
function sampleBytes({ tag, bits, blockBytes, channels }: WavFormat): number {
  if (tag === WAV_TAG.aLaw || tag === WAV_TAG.muLaw) return 1;
  const [needed, stated] = [Math.ceil(bits / 8), blockBytes / channels];
  const width = needed === 0 || (needed === 3 && stated === 4) ? stated : needed;
  const widths = tag === WAV_TAG.float ? [4, 8] : [1, 2, 3, 4, 5, 6, 7, 8];
  if (!widths.includes(width)) throw badSoundFile(`has samples of ${bits} bits, which no WAV has`);
  return width;
}

function sampleReader(data: Uint8Array, format: WavFormat, width: number): SampleReader {
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const { tag, isLittleEndian } = format;
  if (tag === WAV_TAG.aLaw) return (at) => expandALaw(data[at]) / 32768;
  if (tag === WAV_TAG.muLaw) return (at) => expandMuLaw(data[at]) / 32768;
  if (tag === WAV_TAG.float)
    return (at) => {
      const value =
        width === 4 ? view.getFloat32(at, isLittleEndian) : view.getFloat64(at, isLittleEndian);
      return Number.isFinite(value) ? clamp(value, -LOUDEST_FLOAT, LOUDEST_FLOAT) : 0;
    };
  if (width === 1) return (at) => (data[at] - 128) / 128;
  if (width === 2) return (at) => view.getInt16(at, isLittleEndian) / 32768;

  // The top three bytes hold more than the chip can play.
  const used = width === 4 && isRightJustified(data, format) ? 3 : width;
  const [top, toward] = isLittleEndian ? [used - 1, -1] : [width - used, 1];
  return (at) =>
    ((view.getInt8(at + top) << 16) |
      (data[at + top + toward] << 8) |
      data[at + top + 2 * toward]) /
    0x80_0000;
}

/** ALSA puts 24 bits at the bottom of four bytes, against the standard. Only the data shows it. */
function isRightJustified(data: Uint8Array, { bits, isLittleEndian, chunk }: WavFormat): boolean {
  const validBits = chunk[isLittleEndian ? 18 : 19];
  if (bits !== 24 && validBits !== 24) return false;
  for (let at = isLittleEndian ? 0 : 3; at < data.length; at += 4) if (data[at] !== 0) return true;
  return false;
}

function expandALaw(byte: number): number {
  const code = byte ^ 0x55;
  const [segment, step] = [(code >> 4) & 7, ((code & 15) << 4) + 8];
  const size = segment === 0 ? step : (step + 256) << (segment - 1);
  return code & 0x80 ? size : -size;
}

function expandMuLaw(byte: number): number {
  const code = ~byte;
  const size = ((((code & 15) << 3) + 132) << ((code >> 4) & 7)) - 132;
  return code & 0x80 ? -size : size;
}
