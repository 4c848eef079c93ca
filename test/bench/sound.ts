// Encoder quality and speed, beside plain IMA ADPCM.
//
//   npx tsx test/bench/sound.ts [FOLDER]
//
// Each WAV or MP3 file in FOLDER is peak-normalised and encoded at its own rate. Without a folder
// it uses generated vowels, which are easier than real speech.
import { readdirSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { decodeStream } from "../../chip/sound-decoder.ts";
import { CODECS } from "../../chip/sound-stream.ts";
import { peakOf } from "../../compiler/sound/encode-voice.ts";
import { encode, toInt16 } from "../../compiler/sound/encoder.ts";
import { loadMp3Decoder } from "../../compiler/sound/formats/mp3.ts";
import { isSoundFile, readRecording } from "../../compiler/sound/formats/read-recording.ts";
import { plainIma, signalToNoise, vowel } from "../sound/signals.ts";

interface Clip {
  rate: number;
  samples: Int16Array;
}

const normalised = (samples: Float32Array, rate: number): Clip => ({
  rate,
  samples: toInt16(samples, 32767 / 32768 / (peakOf(samples) || 1)),
});

async function clipsIn(folder: string | undefined): Promise<Clip[]> {
  if (folder === undefined)
    return [8000, 16000].flatMap((rate) =>
      [110, 170, 240].map((hertz) => normalised(vowel(hertz, 2, rate), rate)),
    );
  await loadMp3Decoder();
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(folder, entry.name)))
    .filter((bytes) => isSoundFile(bytes))
    .map((bytes) => readRecording(bytes))
    .map(({ samples, rate }) => normalised(samples, rate));
}

const clips = await clipsIn(process.argv[2]);
const total = (measure: (clip: Clip, index: number) => number) =>
  clips.reduce((sum, clip, index) => sum + measure(clip, index), 0);
const seconds = total(({ samples, rate }) => samples.length / rate);
const meanSnr = (decoded: Int16Array[]) =>
  (total(({ samples }, at) => signalToNoise(samples, decoded[at])) / clips.length).toFixed(1);

console.log(`${clips.length} clips, ${seconds.toFixed(1)} s, on ${cpus()[0]?.model}\n`);
console.log("| codec | bits a sample | mean SNR | encoding speed |\n| --- | --- | --- | --- |");
console.log(
  `| plain IMA ADPCM | 4 | ${meanSnr(clips.map(({ samples }) => plainIma(samples)))} dB | |`,
);
for (const codec of CODECS) {
  const before = process.cpuUsage();
  const streams = clips.map(({ samples }) => encode(samples, codec));
  const { user, system } = process.cpuUsage(before);
  const bits = (10 * total((_, at) => streams[at].length)) / total(({ samples }) => samples.length);
  const snr = meanSnr(streams.map((words) => decodeStream(words, codec)));
  const speed = Math.round((seconds * 1e6) / (user + system));
  console.log(`| ${codec} | ${bits.toFixed(2)} | ${snr} dB | ${speed} times real time |`);
}
