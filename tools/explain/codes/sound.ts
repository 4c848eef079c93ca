import { writeMidi } from "midi-file";
import { writeWav } from "../../../compiler/sound/wav-writer.ts";
import type { CodeEntry } from "../code-entry.ts";

const RATE = 8000;

/** A quarter of a second at half of full scale. */
const beep = () =>
  writeWav(
    Int16Array.from({ length: RATE / 4 }, (_, at) => 16_384 * Math.sin(at / 3)),
    RATE,
  );

const oneNote = () =>
  Uint8Array.from(
    writeMidi({
      header: { format: 0, numTracks: 1, ticksPerBeat: 96 },
      tracks: [
        [
          { deltaTime: 0, type: "noteOn", channel: 0, noteNumber: 60, velocity: 100 },
          { deltaTime: 96, type: "noteOff", channel: 0, noteNumber: 60, velocity: 0 },
          { deltaTime: 0, type: "endOfTrack", meta: true },
        ],
      ],
    }),
  );

const PLAY_BEEP = { source: `play(0, voice("beep.wav"));\n`, files: { "beep.wav": beep } };

export const SOUND_CODES: readonly CodeEntry[] = [
  {
    code: "missing-sound-file",
    kind: "error",
    title: "A sound or MIDI file cannot be found",
    reason:
      "Sounds go into the ROM when it is built, so their files must be there then. A path is " +
      "relative to the source file that names it, not to the folder that you build from.",
    wrong: { ...PLAY_BEEP, source: `play(0, voice("bleep.wav"));\n` },
    mended: PLAY_BEEP,
  },
  {
    code: "bad-sound-file",
    kind: "error",
    title: "A sound or MIDI file cannot be used",
    reason:
      "voice() and instrument() take WAV and MP3, and melody() takes Standard MIDI Files of type " +
      "0 and 1. Files are known by what they hold, so renaming one does not convert it.",
    wrong: { source: `play(0, voice("song.mid"));\n`, files: { "song.mid": oneNote } },
    mended: { source: `playMelody(melody("song.mid"));\n`, files: { "song.mid": oneNote } },
  },
  {
    code: "damaged-sound-file",
    kind: "warning",
    title: "A sound or MIDI file ends too early",
    reason:
      "The file is shorter than its own header says, as after a broken download or copy. What " +
      "is there is played.",
    wrong: { ...PLAY_BEEP, files: { "beep.wav": () => beep().subarray(0, 1000) } },
    mended: PLAY_BEEP,
  },
  {
    code: "sound-clipped",
    kind: "warning",
    title: "A sound is louder than full scale",
    reason:
      "Samples that pass full scale are flattened, which is heard as a crackle or a rasp. " +
      'gain: "normalize" gives the loudest sound that is still clean.',
    wrong: { ...PLAY_BEEP, source: `play(0, voice("beep.wav", { gain: 3 }));\n` },
    mended: { ...PLAY_BEEP, source: `play(0, voice("beep.wav", { gain: "normalize" }));\n` },
  },
  {
    code: "notes-cut",
    kind: "warning",
    title: "A melody has more notes at once than channels",
    reason:
      "A channel plays one note at a time. A new note takes the channel of the oldest inner " +
      "note, and a chord that is too large keeps its top and bottom, so every onset still sounds.",
    wrong: { source: `playMelody(tune("C4+E4+G4", { channels: [0, 1] }));\n` },
    mended: { source: `playMelody(tune("C4+E4+G4", { channels: [0, 1, 2] }));\n` },
  },
  {
    code: "no-notes",
    kind: "warning",
    title: "A melody has no notes",
    reason: "It holds only rests or settings, so playing it makes no sound.",
    wrong: { source: `playMelody(tune("R:2"));\n` },
    mended: { source: `playMelody(tune("C4:2"));\n` },
  },
  {
    code: "bad-tune",
    kind: "error",
    title: "A tune's text cannot be read",
    reason:
      "A note is a letter from A to G, then # or b if need be, then its octave; C4 is middle C. " +
      "R is a rest, + joins the notes of a chord, and :2 or :1/2 gives the length in beats.",
    wrong: { source: `playMelody(tune("G4 A4 H4"));\n` },
    mended: { source: `playMelody(tune("G4 A4 B4"));\n` },
  },
];
