// What `melody`, `tune` and `onMarker` import.
import type { Span } from "../../../lang/source.ts";
import type { AssetData } from "../../elaborate/assets.ts";
import type { DataBlock } from "../../ir/ir.ts";
import { contentHash } from "../content-hash.ts";
import { drumKey } from "../instruments/general-midi.ts";
import type { Instruments } from "../instruments/instruments.ts";
import {
  bankOf,
  HIGHEST_NOTE,
  type InstrumentDefinition,
  SEMITONES,
  type Zone,
} from "../instruments/zones.ts";
import { selectMarks } from "../marks.ts";
import { checkInteger, checkNumber, type Options } from "../options.ts";
import { badOption, type Problem } from "../problem.ts";
import { addressOf } from "../sound-block.ts";
import type { Imported } from "../voices.ts";
import { remember, type Workshop } from "../workshop.ts";
import { allocate, allocateSparingly, type Allocation } from "./allocate.ts";
import { writeEvents, ZONES_PER_PART } from "./event-stream.ts";
import { readMidi } from "./midi-score.ts";
import type { Note, Score } from "./score.ts";
import { readTune } from "./tune.ts";

/** What the rest of the program means for a melody. The library adds it to the user's options. */
interface Surroundings {
  readonly channelLimit: number;
  /** A bit for each channel that other sounds name. */
  readonly namedChannels: number;
  /** How far `setTranspose` can move it. */
  readonly reachUp: number;
  readonly reachDown: number;
  /** The id of the instrument in its options. */
  readonly instrument?: number;
}

const MOST_CHANNELS = 6;
const DEFAULT_BPM = 120;

const NO_NOTES: Problem = {
  code: "no-notes",
  message: "has no notes, so it plays nothing",
  help: "Check that it is the piece that you meant.",
};

export class Melodies {
  private readonly scores = new Map<string, Score>();
  private readonly streams = new Map<string, DataBlock>();
  /** A melody's id is its score's place here. */
  private readonly known: Score[] = [];

  constructor(
    private readonly workshop: Workshop,
    private readonly instruments: Instruments,
  ) {}

  melody(path: string, options: Options, span: Span): Imported {
    if (options.bpm !== undefined)
      throw badOption(
        "has its own tempo, so it takes no bpm",
        "Use `setTempo(percent)` to change it.",
      );
    const { bytes, hash } = this.workshop.read(path, span);
    const score = remember(this.scores, hash, () => readMidi(bytes));
    return this.arrange(score, path, options, span);
  }

  tune(text: string, options: Options, span: Span): Imported {
    const bpm = checkNumber("bpm", options.bpm, 1, 6000) ?? DEFAULT_BPM;
    const score = remember(this.scores, `${bpm} ${text}`, () => readTune(text, bpm));
    return this.arrange(score, "tune", options, span);
  }

  markers(id: number, label: AssetData): Imported {
    const { markers } = this.known[id];
    const wanted = selectMarks(markers, label, "marker");
    return { data: markers.map((_, number) => wanted.includes(number)) };
  }

  private arrange(score: Score, name: string, options: Options, span: Span): Imported {
    const surroundings = options as unknown as Surroundings;
    const { instrument } = surroundings;
    const chosen = instrument === undefined ? undefined : this.instruments.withId(instrument);
    const shift = checkInteger("transpose", options.transpose, -HIGHEST_NOTE, HIGHEST_NOTE) ?? 0;
    const notes = score.notes.map((note): Note => {
      if (chosen?.isDrumKit || note.sound === "drums") return { ...note, sound: "drums" };
      return { ...note, pitch: foldIntoRange(note.pitch + shift) };
    });
    const allocation =
      options.channels === undefined
        ? allocateSparingly(notes, preferredChannels(surroundings))
        : allocate(notes, checkChannels(options.channels, surroundings.channelLimit));

    const instrumentOf = ({ sound }: Note) =>
      sound !== "drums" && chosen ? chosen : this.instruments.builtIn(sound);
    const parts = [...new Set(allocation.placed.map(({ note }) => instrumentOf(note)))];
    const partOf = (note: Note) => parts.indexOf(instrumentOf(note));
    const words = writeEvents(score, allocation.placed, partOf);
    const events = remember(this.streams, contentHash(words.join()), (): DataBlock => {
      return { name, span, kind: "table", storage: "rom", alignment: 1, words };
    });

    if (!this.known.includes(score)) this.known.push(score);
    const used = new Set(allocation.placed.map(({ channel }) => channel));
    return {
      data: {
        kind: "a melody",
        id: this.known.indexOf(score),
        durationMs: score.durationMs,
        events: addressOf(events),
        channels: Math.max(-1, ...used) + 1,
        ...bankOf(zonesUsed(allocation, parts, partOf, surroundings)),
      },
      warnings: [
        ...score.warnings,
        ...(notes.length === 0 ? [NO_NOTES] : cuts(allocation, notes.length, used.size)),
      ],
    };
  }
}

function foldIntoRange(pitch: number): number {
  if (pitch < 0) return foldIntoRange(pitch + SEMITONES);
  return pitch > HIGHEST_NOTE ? foldIntoRange(pitch - SEMITONES) : pitch;
}

/** Those that no other sound names come first. */
function preferredChannels({ channelLimit, namedChannels }: Surroundings): number[] {
  const isNamed = (channel: number) => (namedChannels >> channel) & 1;
  return [...Array(channelLimit).keys()].toSorted((a, b) => isNamed(a) - isNamed(b));
}

function checkChannels(given: AssetData, limit: number): number[] {
  if (!Array.isArray(given) || given.length === 0)
    throw badOption("is given no channels", "List those that it may use: channels: [1, 2, 3].");
  const channels = given.map(
    (channel) => checkInteger("channel", channel, 0, MOST_CHANNELS - 1) ?? 0,
  );
  const inactive = channels.find((channel) => channel >= limit);
  if (inactive !== undefined)
    throw badOption(
      `is given channel ${inactive}, but configure asks for ${limit} channels`,
      "Use lower channels, or raise or remove configure's option 'channels'.",
    );
  return [...new Set(channels)];
}

/** The melody's bank: only the zones that its notes can reach. */
function zonesUsed(
  { placed }: Allocation,
  parts: readonly InstrumentDefinition[],
  partOf: (note: Note) => number,
  { reachUp, reachDown }: Surroundings,
): (Zone | undefined)[] {
  const zones: (Zone | undefined)[] = [];
  for (const { note } of placed) {
    const keys =
      note.sound === "drums"
        ? [drumKey(note.pitch)]
        : [note.pitch - reachDown, note.pitch + reachUp].flatMap((key) => [
            foldIntoRange(key),
            Math.max(0, Math.min(key, HIGHEST_NOTE)),
          ]);
    const part = partOf(note);
    const [first, last] = [Math.min(...keys), Math.max(...keys)].map((key) =>
      Math.floor(key / SEMITONES),
    );
    for (let zone = first; zone <= last; zone++)
      zones[part * ZONES_PER_PART + zone] = parts[part].zones[zone];
  }
  return zones;
}

function cuts({ shortened, dropped }: Allocation, total: number, channels: number): Problem[] {
  if (shortened + dropped === 0) return [];
  const room = channels === 1 ? "one channel" : `${channels} channels`;
  return [
    {
      code: "notes-cut",
      message:
        `has ${shortened + dropped} of its ${total} notes cut to fit ${room}: ` +
        `${shortened} end early and ${dropped} are left out of chords`,
      help:
        channels < MOST_CHANNELS
          ? "Give it more channels, or thin out the chords."
          : "Every onset still sounds. To choose what is lost, thin out the chords.",
    },
  ];
}
