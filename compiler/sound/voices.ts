// What `voice`, `silence` and `onCue` import, and the DAC's ramps.
import { exactPh, MAX_PH, rateOfPh } from "../../chip/sound-pitch.ts";
import { type Codec, CODECS, TAIL_MULTIPLE } from "../../chip/sound-stream.ts";
import type { Span } from "../../lang/source.ts";
import type { AssetData } from "../elaborate/assets.ts";
import type { Encoded } from "./cache.ts";
import { contentHash } from "./content-hash.ts";
import { encodeVoice, prepareVoice, type VoiceFacts, type VoiceSettings } from "./encode-voice.ts";
import { encode } from "./encoder.ts";
import { MAX_GAIN, MAX_SILENCE_MS } from "./limits.ts";
import { selectMarks } from "./marks.ts";
import { checkChoice, checkNumber, checkOptions, checkRate, type Options } from "./options.ts";
import { clamp, sinTurns } from "./portable-math.ts";
import { badOption, type Problem } from "./problem.ts";
import { addressOf, formatsOf, type SoundBlock, soundBlock } from "./sound-block.ts";
import { remember, type Workshop } from "./workshop.ts";

export interface Imported {
  readonly data: AssetData;
  readonly warnings?: readonly Problem[];
}

const RAMP_RATE = 16_000;
const RAMP_SAMPLES = 160;
/** Each ramp rests this long at its start, while the levels are opened. */
const RAMP_LEAD_SAMPLES = 16;
/** A pause is played slowly, so that it takes little ROM. */
const SILENCE_RATE = 500;

const nearestPh = (rate: number, channels: number) => Math.round(exactPh(rate, channels));
const wholeTail = (count: number) => Math.ceil(count / TAIL_MULTIPLE) * TAIL_MULTIPLE;

function checkSettings(options: Options): VoiceSettings {
  const { gain } = options;
  return {
    codec: checkChoice("codec", options.codec, CODECS) ?? "adpcm4",
    rate: checkRate(options.rate),
    gain:
      typeof gain === "string"
        ? checkChoice("gain", gain, ["normalize"] as const)
        : checkNumber("gain", gain, 0, MAX_GAIN),
    trim: checkChoice("trim", options.trim, [true, false]),
  };
}

export class Voices {
  private readonly encoded = new Map<string, Encoded<VoiceFacts>>();
  /** A voice's id is its place here. */
  private readonly known: VoiceFacts[] = [];

  constructor(private readonly workshop: Workshop) {}

  voice(path: string, given: AssetData, channels: number, span: Span): Imported {
    const options = checkOptions(given, ["rate", "codec", "gain", "trim", "storage"]);
    const settings = checkSettings(options);
    const storage = checkChoice("storage", options.storage, ["rom", "flash"] as const) ?? "rom";
    const { workshop } = this;
    const { cache, onProgress } = workshop.host;
    const file = workshop.read(path, span);
    const { words, facts } = remember(this.encoded, JSON.stringify([file.hash, settings]), () =>
      encodeVoice(file, settings, cache, (done) => onProgress?.(path, done)),
    );
    const { rate, sampleCount } = facts;
    if (nearestPh(rate, channels) > MAX_PH)
      throw badOption(
        `cannot be played at ${rate} Hz with ${channels} active channels`,
        `Use a rate of ${Math.floor(rateOfPh(MAX_PH, channels))} or less.`,
      );

    const { codec } = settings;
    const content = contentHash(new Uint8Array(words.buffer, words.byteOffset, words.byteLength));
    const pcm = () => prepareVoice(file.bytes, settings).samples;
    const block = workshop.block([content, codec, rate, storage], () =>
      soundBlock(
        { name: path, span, storage },
        { role: "voice", codec, rate, sampleCount: wholeTail(sampleCount), pcm },
        () => words,
      ),
    );
    if (!this.known.includes(facts)) this.known.push(facts);
    const durationMs = Math.round((sampleCount * 1000) / rate);
    // Silences have no cues, and share id 0.
    const id = this.known.indexOf(facts) + 1;
    return { data: describe(block, id, durationMs, channels), warnings: facts.warnings };
  }

  silence(given: AssetData, channels: number): Imported {
    const ms = checkNumber("length", given, 0, MAX_SILENCE_MS) ?? 0;
    const rate = rateOfPh(nearestPh(SILENCE_RATE, channels), channels);
    const count = TAIL_MULTIPLE * Math.max(1, Math.round((ms * rate) / 1000 / TAIL_MULTIPLE));
    const block = this.helper("(silence)", "adpcm4", SILENCE_RATE, new Int16Array(count));
    return { data: describe(block, 0, Math.round(ms), channels) };
  }

  /** Half a cosine between 0 V and mid-scale, in 10 ms (D 55). */
  ramps(channels: number): Imported {
    const ramp = (name: string, from: number, to: number) => {
      const samples = Int16Array.from({ length: RAMP_LEAD_SAMPLES + RAMP_SAMPLES }, (_, at) => {
        const share = clamp((at - RAMP_LEAD_SAMPLES) / (RAMP_SAMPLES - 3), 0, 1);
        return Math.round(from + ((to - from) * (1 + sinTurns(share / 2 - 0.25))) / 2);
      });
      return addressOf(this.helper(name, "pcm", RAMP_RATE, samples));
    };
    const [up, down] = [ramp("(ramp up)", -32768, 0), ramp("(ramp down)", 0, -32768)];
    return { data: { up, down, ph: nearestPh(RAMP_RATE, channels) } };
  }

  /** Distances are in the unit that stdlib/sound/cues.ts counts: PH for each millisecond. */
  cues(id: number, label: AssetData, channels: number): Imported {
    const { cues = [], sampleCount = 0 } = this.known[id - 1] ?? {};
    const numbers = selectMarks(cues, label, "cue point");
    const places = [
      0,
      ...numbers.map((number) => cues[number].position),
      wholeTail(sampleCount),
    ].map((position) => Math.min(0x7fff_ffff, nearestPh(position * 1000, channels)));
    const distances = places.slice(1).map((place, index) => place - places[index]);
    return { data: { numbers, distances } };
  }

  private helper(name: string, codec: Codec, rate: number, samples: Int16Array): SoundBlock {
    const sampleCount = samples.length;
    return this.workshop.block([name, sampleCount], () =>
      soundBlock({ name }, { role: "helper", codec, rate, sampleCount, pcm: () => samples }, () =>
        encode(samples, codec),
      ),
    );
  }
}

function describe(block: SoundBlock, id: number, durationMs: number, channels: number): AssetData {
  return {
    kind: "a voice",
    id,
    durationMs,
    address: addressOf(block),
    ph: nearestPh(block.sound.rate, channels),
    formats: formatsOf(block),
    isInFlash: block.storage === "flash",
  };
}
