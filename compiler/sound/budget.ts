// What the sounds of a program cost, and how to make them cost less.
import { type Codec, SOUND_ALIGNMENT, streamWords } from "../../chip/sound-stream.ts";
import { displayWidth, printable } from "../../lang/plain-text.ts";
import type { DataBlock } from "../ir/ir.ts";
import { resampledLength } from "./resample.ts";
import { isSoundBlock, type SoundSource } from "./sound-block.ts";

/** One voice, or all the linked samples of one instrument. */
export interface SoundUse {
  name: string;
  seconds: number;
  /** Bytes, if it is in flash. */
  words: number;
  storage: "rom" | "flash";
  /** Of a voice only. */
  rate?: number;
  codec?: Codec;
}

export interface SoundBudget {
  /** 0 if the program makes no sound. */
  channels: number;
  sounds: SoundUse[];
}

/** From the highest down. */
const USUAL_RATES = [
  32000, 22050, 16000, 14000, 12000, 11025, 10000, 9000, 8000, 7000, 6000, 5000, 4000,
];

/** `linked` is every block in the ROM or the flash. */
export function soundBudget(linked: readonly DataBlock[], activeChannels: number): SoundBudget {
  const uses = new Map<unknown, SoundUse>();
  for (const block of linked.filter(isSoundBlock)) {
    const { name, storage, sound } = block;
    const isVoice = sound.role === "voice";
    const key = isVoice ? block : name;
    const detail = isVoice ? { rate: sound.rate, codec: sound.codec } : {};
    const use = uses.get(key) ?? { name, seconds: 0, words: 0, storage, ...detail };
    use.seconds = Math.round((use.seconds + sound.sampleCount / sound.rate) * 1000) / 1000;
    use.words += block.words.length;
    uses.set(key, use);
  }
  return { channels: uses.size > 0 ? activeChannels : 0, sounds: [...uses.values()] };
}

/** Lines for the build's summary; none if there is no sound. */
export function formatSoundBudget({ channels, sounds }: SoundBudget): string[] {
  if (sounds.length === 0) return [];
  const names = sounds.map(({ name }) => printable(name));
  const width = names.reduce((most, name) => Math.max(most, displayWidth(name)), 0);
  const rows = sounds.map(({ seconds, words, storage, rate, codec }, at) => {
    const name = names[at] + " ".repeat(width - displayWidth(names[at]));
    const size = `${String(words).padStart(8)} ${storage === "flash" ? "bytes of flash" : "words"}`;
    const format = codec ? `  ${codec} at ${rate} Hz` : "";
    return `  ${name} ${seconds.toFixed(2).padStart(7)} s ${size}${format}`;
  });
  return [`Sound  ${channels} active channels, each at 1/${channels} of full loudness`, ...rows];
}

/** Which codec or rate would make the voices in ROM `excess` words shorter, as a sentence. */
export function adviseOnSounds(blocks: readonly DataBlock[], excess: number): string | undefined {
  const inRom = blocks.filter(isSoundBlock).filter(({ storage }) => storage === "rom");
  const voices = inRom.filter(({ sound }) => sound.role === "voice");
  if (voices.length === 0) return undefined;

  const aligned = (words: number) => Math.ceil(words / SOUND_ALIGNMENT) * SOUND_ALIGNMENT;
  const saving = (sound: SoundSource, rate: number, codec: Codec | undefined) => {
    const samples = resampledLength(sound.sampleCount, sound.rate, Math.min(rate, sound.rate));
    const smaller = streamWords(samples, codec ?? sound.codec);
    return Math.max(0, streamWords(sound.sampleCount, sound.codec) - aligned(smaller));
  };
  const fits = (rate: number, codec?: Codec) =>
    voices.reduce((sum, { sound }) => sum + saving(sound, rate, codec), 0) >= excess;

  const codec = (["adpcm5", "adpcm4"] as const).find((candidate) => fits(Infinity, candidate));
  const rate = USUAL_RATES.find((candidate) => fits(candidate));
  const rateAsAdpcm4 = USUAL_RATES.find((candidate) => fits(candidate, "adpcm4"));
  const ways = [
    codec && `codec: "${codec}"`,
    !codec && rateAsAdpcm4 !== rate && `codec: "adpcm4" with rate: ${rateAsAdpcm4}`,
    rate && `rate: ${rate}`,
  ].filter(Boolean);
  const which = voices.length === 1 ? `for "${voices[0].name}"` : "as the most for any voice";
  if (ways.length > 0) return `It would fit with ${ways.join(", or with ")}, ${which}.`;
  const lowest = USUAL_RATES.at(-1);
  return `Even \`codec: "adpcm4"\` with \`rate: ${lowest}\` would not fit: shorten the voices, or give them \`storage: "flash"\`.`;
}
