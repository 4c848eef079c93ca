// The two ADPCM formats found in WAV files. Neither is the chip's.
import { clamp } from "../portable-math.ts";
import { badSoundFile } from "../problem.ts";
import { allocateSamples } from "./recording.ts";
import { Fields } from "./wav-chunks.ts";
import type { WavFormat } from "./wav-samples.ts";

// prettier-ignore
export const IMA_STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73,
  80, 88, 97, 107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494,
  544, 598, 658, 724, 796, 876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499,
  2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487,
  12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
];

export interface ImaState {
  sample: number;
  stepIndex: number;
}

export function applyImaCode(state: ImaState, code: number): void {
  const step = IMA_STEPS[state.stepIndex];
  const size =
    (step >> 3) + (code & 4 ? step : 0) + (code & 2 ? step >> 1 : 0) + (code & 1 ? step >> 2 : 0);
  state.sample = clamp(state.sample + (code & 8 ? -size : size), -32768, 32767);
  const adaptation = code & 4 ? 2 * (code & 3) + 2 : -1;
  state.stepIndex = clamp(state.stepIndex + adaptation, 0, IMA_STEPS.length - 1);
}

interface BlockCodec {
  /** For each channel. */
  readonly headerBytes: number;
  /** How many samples a block holds for each channel, given its bytes after the headers. */
  frames(codeBytes: number): number;
  decode(block: Uint8Array, channel: number, frames: number, emit: (sample: number) => void): void;
}

function decodeBlocks(data: Uint8Array, format: WavFormat, codec: BlockCodec): Float32Array {
  const { channels, blockBytes, bits } = format;
  const headerBytes = codec.headerBytes * channels;
  if (bits !== 4) throw badSoundFile(`is ADPCM of ${bits} bits; only the 4-bit kinds are read`);
  if (blockBytes < headerBytes)
    throw badSoundFile(`has ADPCM blocks of ${blockBytes} bytes, too few for their own header`);
  const statedFrames = new Fields(format.chunk, format.isLittleEndian).u16(18) || Infinity;
  const framesIn = (bytes: number) =>
    bytes < headerBytes ? 0 : Math.min(statedFrames, codec.frames(bytes - headerBytes));
  const samples = allocateSamples(
    Math.floor(data.length / blockBytes) * framesIn(blockBytes) +
      framesIn(data.length % blockBytes),
  );
  for (let at = 0, first = 0; first < samples.length; at += blockBytes) {
    const block = data.subarray(at, at + blockBytes);
    const frames = framesIn(block.length);
    for (let channel = 0; channel < channels; channel++) {
      let next = first;
      codec.decode(block, channel, frames, (sample) => {
        if (next < first + frames) samples[next++] += sample / 32768 / channels;
      });
    }
    first += frames;
  }
  return samples;
}

export function decodeImaAdpcm(data: Uint8Array, format: WavFormat): Float32Array {
  const { channels, isLittleEndian } = format;
  return decodeBlocks(data, format, {
    headerBytes: 4,
    frames: (bytes) => 1 + (channels === 1 ? 2 * bytes : 8 * Math.floor(bytes / (4 * channels))),
    decode(block, channel, frames, emit) {
      const state = {
        sample: new Fields(block, isLittleEndian).i16(4 * channel),
        stepIndex: Math.min(block[4 * channel + 2], IMA_STEPS.length - 1),
      };
      emit(state.sample);
      // Channels take turns of four bytes, low nibble first.
      for (let index = 0; index < frames - 1; index++) {
        const byte = block[4 * (((index >> 3) + 1) * channels + channel) + ((index >> 1) & 3)];
        applyImaCode(state, index & 1 ? byte >> 4 : byte & 15);
        emit(state.sample);
      }
    },
  });
}

const MICROSOFT_ADAPTATION = [230, 230, 230, 230, 307, 409, 512, 614, 768];
const MICROSOFT_WEIGHTS = [256, 0, 512, -256, 0, 0, 192, 64, 240, 0, 460, -208, 392, -232];

export function decodeMicrosoftAdpcm(data: Uint8Array, format: WavFormat): Float32Array {
  const { channels, isLittleEndian } = format;
  const extra = new Fields(format.chunk, isLittleEndian);
  const weight = (index: number) => MICROSOFT_WEIGHTS[index] ?? extra.i16(22 + 2 * index);
  return decodeBlocks(data, format, {
    headerBytes: 7,
    frames: (bytes) => 2 + Math.floor((2 * bytes) / channels),
    decode(block, channel, frames, emit) {
      const header = new Fields(block, isLittleEndian);
      const [first, second] = [weight(2 * block[channel]), weight(2 * block[channel] + 1)];
      let [step, last, beforeLast] = [1, 3, 5].map((at) => header.i16(at * channels + 2 * channel));
      emit(beforeLast);
      emit(last);
      // Channels take turns of one nibble, high nibble first.
      for (let index = 0; index < frames - 2; index++) {
        const nibble = index * channels + channel;
        const byte = block[7 * channels + (nibble >> 1)];
        const code = (byte << (nibble & 1 ? 28 : 24)) >> 28;
        const prediction = (last * first + beforeLast * second) >> 8;
        beforeLast = last;
        last = clamp(prediction + code * step, -32768, 32767);
        step = clamp((MICROSOFT_ADAPTATION[Math.abs(code)] * step) >> 8, 16, 1 << 20);
        emit(last);
      }
    },
  });
}
