// Answers the `asset()` calls of stdlib/sound.
import type { Diagnostics } from "../../lang/diagnostics.ts";
import type { Span } from "../../lang/source.ts";
import type { AssetData, AssetImporter } from "../elaborate/assets.ts";
import { Instruments, noteTables } from "./instruments/instruments.ts";
import { Melodies } from "./music/melodies.ts";
import type { Options } from "./options.ts";
import { badOption, reporting } from "./problem.ts";
import { type Imported, Voices } from "./voices.ts";
import { type SoundHost, Workshop } from "./workshop.ts";

/** What messages call the thing, for the kinds whose first argument is not its name. */
const SUBJECTS: Readonly<Record<string, string>> = {
  silence: "A silence",
  tune: "The tune",
  cues: "This voice",
  markers: "This melody",
};

function text(value: AssetData): string {
  if (typeof value === "string") return value;
  throw badOption("is not text", "Write it in quotes.");
}

/** One for each build. It remembers what it has made, so more passes cost nothing. */
export class SoundImporter implements AssetImporter {
  /** How many channels the mixer of the program runs. */
  activeChannels = 0;
  private readonly voices: Voices;
  private readonly instruments: Instruments;
  private readonly melodies: Melodies;

  constructor(host: SoundHost) {
    const workshop = new Workshop(host);
    this.voices = new Voices(workshop);
    this.instruments = new Instruments(workshop);
    this.melodies = new Melodies(workshop, this.instruments);
  }

  load(kind: string, args: readonly AssetData[], span: Span, diagnostics: Diagnostics): AssetData {
    const name = typeof args[0] === "string" ? `"${args[0]}"` : `The name of this ${kind}`;
    const subject = SUBJECTS[kind] ?? name;
    return reporting({ diagnostics, span, subject }, () => this.make(kind, args, span))?.data;
  }

  private make(kind: string, args: readonly AssetData[], span: Span): Imported {
    const [first, second, third] = args;
    switch (kind) {
      case "voice":
        return this.voices.voice(text(first), second, Number(third), span);
      case "silence":
        return this.voices.silence(first, Number(second));
      case "cues":
        return this.voices.cues(Number(first), second, Number(third));
      case "ramps":
        this.activeChannels = Number(first);
        return this.voices.ramps(this.activeChannels);
      case "instrument":
        return this.instruments.instrument(text(first), second, span);
      case "noteTables":
        return noteTables(Number(first));
      case "melody":
        return this.melodies.melody(text(first), second as Options, span);
      case "tune":
        return this.melodies.tune(text(first), second as Options, span);
      case "markers":
        return this.melodies.markers(Number(first), second);
      default:
        throw new Error(`The library asks for an unknown kind of asset, "${kind}".`);
    }
  }
}
