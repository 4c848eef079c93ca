import type { MPEGDecoder } from "mpg123-decoder";
import { badSoundFile, damagedFile } from "../problem.ts";
import { findFrames } from "./mp3-frames.ts";
import { allocateSamples, type Recording } from "./recording.ts";

/**
 * The package's own `reset` is asynchronous and the compiler is not, so each file gets fresh state
 * through these. package.json pins the version that has them.
 */
interface DecoderInternals {
  _decoder: number;
  readonly _samplesDecodedPtr: { readonly ptr: number; readonly buf: Uint32Array };
  readonly _common: {
    readonly wasm: {
      mpeg_frame_decoder_create(resultPointer: number, isGapless: number): number;
      mpeg_frame_decoder_destroy(decoder: number): void;
    };
  };
}

let loaded: MPEGDecoder | undefined;

/** Thrown through the build when it meets an MP3 that is not cached, before `loadMp3Decoder`. */
class Mp3DecoderNeeded extends Error {
  constructor() {
    super("An MP3 file needs its decoder: await loadMp3Decoder() before building.");
  }
}

export async function loadMp3Decoder(): Promise<void> {
  if (loaded) return;
  const { MPEGDecoder: Decoder } = await import("mpg123-decoder");
  const decoder = new Decoder();
  await decoder.ready;
  loaded = decoder;
}

/** Runs `build`. Only if that turns out to need the MP3 decoder, loads it and runs `build` again. */
export async function withMp3Decoder<T>(build: () => T): Promise<T> {
  try {
    return build();
  } catch (error) {
    if (!(error instanceof Mp3DecoderNeeded)) throw error;
  }
  await loadMp3Decoder();
  return build();
}

function freshDecoder(): MPEGDecoder {
  if (!loaded) throw new Mp3DecoderNeeded();
  const internals = loaded as unknown as DecoderInternals;
  const { _common: common, _samplesDecodedPtr: scratch } = internals;
  common.wasm.mpeg_frame_decoder_destroy(internals._decoder);
  common.wasm.mpeg_frame_decoder_create(scratch.ptr, 1);
  internals._decoder = scratch.buf[0];
  return loaded;
}

export function readMp3(bytes: Uint8Array): Recording {
  const found = findFrames(bytes);
  const frames = found.filter((frame) => frame.end <= bytes.length);
  if (frames.length === 0) throw badSoundFile("holds no whole MP3 frame");
  const { rate } = frames[0];
  const samples = allocateSamples(frames.reduce((sum, frame) => sum + frame.samples, 0));
  const decoder = freshDecoder();
  let count = 0;
  for (const { start, end } of frames) {
    const { channelData, samplesDecoded } = decoder.decodeFrame(bytes.subarray(start, end));
    const [left, right] = channelData;
    for (let at = 0; at < samplesDecoded && count < samples.length; at++)
      samples[count++] = (left[at] + right[at]) / 2;
  }
  const seconds = (count / rate).toFixed(2);
  return {
    rate,
    samples: samples.subarray(0, count),
    cues: [],
    warnings:
      frames.length < found.length
        ? [damagedFile(`is truncated: it ends inside a frame, and plays for ${seconds} s`)]
        : [],
  };
}
