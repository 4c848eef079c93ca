// What `instrument` imports.
import type { Span } from "../../../lang/source.ts";
import { didYouMean } from "../../../lang/suggest.ts";
import type { AssetData } from "../../elaborate/assets.ts";
import { MAX_INSTRUMENT_SECONDS, MAX_RELEASE_MS } from "../limits.ts";
import { checkNumber, checkOptions } from "../options.ts";
import { badOption, type Problem } from "../problem.ts";
import type { Imported } from "../voices.ts";
import { remember, type Workshop } from "../workshop.ts";
import { drumKit } from "./drums.ts";
import { drumKey } from "./general-midi.ts";
import { PATCHES, type PatchName } from "./patches.ts";
import { sampleInstrument, type SamplerSettings } from "./sampled.ts";
import { synthesise } from "./synthesise.ts";
import {
  bankOf,
  HIGHEST_NOTE,
  type InstrumentDefinition,
  levelTable,
  pitchTable,
  STEP_MS,
} from "./zones.ts";

export type BuiltInName = PatchName | "drums";
export const BUILT_IN_NAMES = [...Object.keys(PATCHES), "drums"] as BuiltInName[];

const ALIASES: Readonly<Record<string, BuiltInName>> = {
  drumkit: "drums",
  square: "squareLead",
  saw: "sawLead",
};

/** "music box", "music-box" and "MusicBox" all name musicBox. */
function findBuiltIn(written: string): BuiltInName | undefined {
  const plain = written.toLowerCase().replace(/[ _-]/g, "");
  const name = BUILT_IN_NAMES.find((candidate) => candidate.toLowerCase() === plain);
  return name ?? (Object.hasOwn(ALIASES, plain) ? ALIASES[plain] : undefined);
}

function checkSettings(given: AssetData): SamplerSettings {
  const options = checkOptions(given, ["rootNote", "loopStartMs", "loopEndMs", "releaseMs"]);
  const longestMs = MAX_INSTRUMENT_SECONDS * 1000;
  return {
    rootNote: checkNumber("rootNote", options.rootNote, 0, HIGHEST_NOTE),
    loopStartMs: checkNumber("loopStartMs", options.loopStartMs, 0, longestMs),
    loopEndMs: checkNumber("loopEndMs", options.loopEndMs, 0, longestMs),
    releaseMs: checkNumber("releaseMs", options.releaseMs, 0, MAX_RELEASE_MS),
  };
}

type Loaded = InstrumentDefinition & { readonly warnings?: readonly Problem[] };

export class Instruments {
  private readonly loaded = new Map<string, Loaded>();
  /** An instrument's id is its place here. */
  private readonly known: InstrumentDefinition[] = [];

  constructor(private readonly workshop: Workshop) {}

  instrument(nameOrPath: string, given: AssetData, span: Span): Imported {
    const definition = this.define(nameOrPath, checkSettings(given), span);
    if (!this.known.includes(definition)) this.known.push(definition);
    const { rootNote, isDrumKit, zones, warnings } = definition;
    const id = this.known.indexOf(definition);
    return { data: { kind: "an instrument", id, rootNote, isDrumKit, ...bankOf(zones) }, warnings };
  }

  withId(id: number): InstrumentDefinition {
    return this.known[id];
  }

  builtIn(name: BuiltInName, releaseMs?: number): InstrumentDefinition {
    return remember(this.loaded, `${name} ${releaseMs}`, () =>
      name === "drums" ? drumKit(this.workshop) : synthesise(this.workshop, name, releaseMs),
    );
  }

  private define(written: string, settings: SamplerSettings, span: Span): Loaded {
    const { workshop } = this;
    const name = findBuiltIn(written);
    if (name) {
      if ((settings.rootNote ?? settings.loopStartMs ?? settings.loopEndMs) !== undefined)
        throw badOption(
          "is built in, so it has its own root note and loop",
          "Of the options, only `releaseMs` applies to it.",
        );
      return this.builtIn(name, settings.releaseMs);
    }
    if (!/[./\\]/.test(written) && !workshop.exists(written, span))
      throw badOption(
        "is not a built-in instrument",
        `${didYouMean(written, BUILT_IN_NAMES) ?? ""} They are ${BUILT_IN_NAMES.join(", ")}.`.trim(),
      );
    const file = workshop.read(written, span);
    return remember(this.loaded, JSON.stringify([file.hash, settings]), () =>
      sampleInstrument(workshop, file, { name: written, span }, settings),
    );
  }
}

/** The tables that stdlib/sound/notes.ts shares among all instruments. */
export function noteTables(channels: number): Imported {
  const drumKeys = Array.from({ length: HIGHEST_NOTE + 1 }, (_, note) => drumKey(note));
  return {
    data: { pitches: pitchTable(channels), levels: levelTable(), drumKeys, stepMs: STEP_MS },
  };
}
