// What the example toys' recipes make their sounds with.
import { execFileSync } from "node:child_process";
import { resample } from "../../compiler/sound/resample.ts";

export const RATE = 8000;

/** Samples at RATE. Their scale is free: each file is normalised when it is written. */
export type Sound = Float32Array;
/** A toy's sound files, by name. */
export type Recipe = (tools: typeof studio) => Record<string, Sound>;

const SPEECH_RATE = 22_050;
const SPEECH_HEADER_BYTES = 44;
const QUIET = 0.01;

function wave(seconds: number, at: (time: number) => number): Sound {
  return Float32Array.from({ length: Math.round(seconds * RATE) }, (_, index) => at(index / RATE));
}

const sine = (hertz: number, time: number): number => Math.sin(2 * Math.PI * hertz * time);

/** Rises from 0 to 1 and falls again within `edge` seconds of each end, so that nothing clicks. */
const gate = (time: number, seconds: number, edge: number): number =>
  Math.min(1, time / edge, (seconds - time) / edge);

/** A source of white noise from -1 to 1, the same every time. */
function noise(): () => number {
  let state = 1;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
    return state / 2 ** 31;
  };
}

/** A struck bar: the higher a partial, the sooner it dies away. */
function chime(hertz: number, seconds: number): Sound {
  const partial = (ratio: number, level: number, time: number): number =>
    level * sine(hertz * ratio, time) * Math.exp((-4 * ratio * time) / seconds);
  return wave(
    seconds,
    (time) =>
      gate(time, seconds, 0.003) *
      (partial(1, 1, time) + partial(2, 0.25, time) + partial(2.76, 0.15, time)),
  );
}

/** Each sound starts at its time in seconds. */
function mix(...layers: [start: number, sound: Sound][]): Sound {
  const offset = (start: number): number => Math.round(start * RATE);
  const mixed = new Float32Array(
    Math.max(...layers.map(([start, sound]) => offset(start) + sound.length)),
  );
  for (const [start, sound] of layers) {
    sound.forEach((sample, index) => (mixed[offset(start) + index] += sample));
  }
  return mixed;
}

/** Needs espeak-ng. */
function speak(text: string, { voice = "en-us", pitch = 50, wordsPerMinute = 170 } = {}): Sound {
  const options = ["--stdout", "-v", voice, "-p", String(pitch), "-s", String(wordsPerMinute)];
  const pcm = execFileSync("espeak-ng", [...options, text]).subarray(SPEECH_HEADER_BYTES);
  const spoken = Float32Array.from(
    { length: pcm.length >> 1 },
    (_, index) => pcm.readInt16LE(2 * index) / 32_768,
  );
  const isAudible = (sample: number): boolean => Math.abs(sample) > QUIET;
  const trimmed = spoken.slice(spoken.findIndex(isAudible), spoken.findLastIndex(isAudible) + 1);
  return resample(trimmed, SPEECH_RATE, RATE);
}

export const studio = { wave, sine, gate, noise, chime, mix, speak };
