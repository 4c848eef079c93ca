// The nearest built-in sound for each General MIDI program and drum.
import { clamp } from "../portable-math.ts";
import { DRUM_NAMES, type DrumName } from "./drums.ts";
import type { PatchName } from "./patches.ts";
import { SEMITONES } from "./zones.ts";

/** Each holds from its program, counted from 0, up to the next. */
// prettier-ignore
const PROGRAMS: readonly (readonly [first: number, patch: PatchName])[] = [
  [0, "piano"], [4, "electricPiano"], [6, "guitar"], [8, "musicBox"], [11, "electricPiano"],
  [12, "marimba"], [14, "bell"], [15, "guitar"], [16, "organ"], [21, "clarinet"], [24, "guitar"],
  [29, "sawLead"], [31, "guitar"], [32, "bass"], [40, "strings"], [45, "guitar"], [47, "marimba"],
  [48, "strings"], [52, "flute"], [55, "brass"], [64, "clarinet"], [72, "flute"],
  [80, "squareLead"], [81, "sawLead"], [82, "flute"], [84, "sawLead"], [88, "strings"],
  [96, "electricPiano"], [97, "strings"], [98, "bell"], [99, "electricPiano"], [101, "strings"],
  [104, "guitar"], [108, "musicBox"], [109, "clarinet"], [110, "strings"], [111, "clarinet"],
  [112, "bell"], [114, "marimba"], [119, "strings"], [120, "guitar"], [121, "flute"],
  [124, "bell"], [125, "marimba"],
];

export function patchOfProgram(program: number): PatchName {
  return PROGRAMS.findLast(([first]) => first <= program)?.[1] ?? "piano";
}

const FIRST_DRUM_NOTE = 27;
/** From note 27 up, four to a line. The number tunes it up by so many semitones. */
// prettier-ignore
const DRUM_NOTES: readonly (readonly [drum: DrumName, tuning: number])[] = [
  ["stick", 7], ["clap", 5], ["shaker", 0], ["shaker", 3],
  ["stick", 4], ["stick", 9], ["woodBlock", 5], ["triangle", 3],
  ["kick", 0], ["kick", 2], ["stick", 0], ["snare", 0],
  ["clap", 0], ["snare", 2], ["tom", 0], ["closedHat", 1],
  ["tom", 2], ["closedHat", 0], ["tom", 4], ["openHat", 0],
  ["tom", 7], ["tom", 9], ["crash", 0], ["tom", 11],
  ["ride", 0], ["crash", 2], ["ride", 4], ["tambourine", 0],
  ["crash", 6], ["cowbell", 0], ["crash", 1], ["tambourine", 2],
  ["ride", 1], ["conga", 11], ["conga", 7], ["conga", 5],
  ["conga", 4], ["conga", 0], ["conga", 9], ["conga", 3],
  ["cowbell", 9], ["cowbell", 4], ["shaker", 0], ["shaker", 3],
  ["triangle", 7], ["triangle", 5], ["shaker", 5], ["shaker", 1],
  ["woodBlock", 11], ["woodBlock", 4], ["woodBlock", 0], ["conga", 10],
  ["conga", 2], ["triangle", 1], ["triangle", 0], ["shaker", 2],
  ["tambourine", 4], ["triangle", 9], ["stick", 5], ["tom", 1],
  ["tom", 0],
];

/** The drum's zone * 12 + its tuning. */
export function drumKey(note: number): number {
  const [drum, tuning] = DRUM_NOTES[clamp(note - FIRST_DRUM_NOTE, 0, DRUM_NOTES.length - 1)];
  return DRUM_NAMES.indexOf(drum) * SEMITONES + tuning;
}
