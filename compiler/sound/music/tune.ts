// A melody as text: "C4 E4 G4:2 | R:1/2 F#4+A4".
import { HIGHEST_NOTE, SEMITONES } from "../instruments/zones.ts";
import { MAX_MELODY_MS } from "../limits.ts";
import { SoundError } from "../problem.ts";
import { FULL_VELOCITY, type Note, type Score } from "./score.ts";

const STEP_OF_LETTER = "C D EF G A B";
const PITCH = /^([A-G])([#♯b♭]?)(-1|\d)?$/i;
const LENGTH = /^(\d+\.?\d*|\.\d+)(?:\/(\d+))?$/;
const REST = /^[R_-]$/i;
const FIRST_OCTAVE = 4;
const STEADY_VOLUME = [{ ms: 0, level: 1 }];

function badTune(word: string, number: number, cause: string, help: string): SoundError {
  return new SoundError("bad-tune", `has "${word}" as its word ${number}, ${cause}`, help);
}

export function readTune(text: string, bpm: number): Score {
  const notes: Note[] = [];
  const msAt = (beat: number) => Math.round((beat * 60_000) / bpm);
  let [beat, octave] = [0, FIRST_OCTAVE];
  for (const [index, word] of (text.match(/[^\s|,]+/g) ?? []).entries()) {
    const [names, ...lengths] = word.split(":");
    const [, count, divisor = "1"] =
      LENGTH.exec(lengths.length > 0 ? lengths.join(":") : "1") ?? [];
    const beats = Number(count) / Number(divisor);
    if (!(beats > 0 && msAt(beat + beats) <= MAX_MELODY_MS))
      throw badTune(
        word,
        index + 1,
        "whose length cannot be used",
        "Write beats as :2, :0.5 or :1/3.",
      );

    for (const name of REST.test(names) ? [] : names.split("+")) {
      const [, letter, accidental, digit] = PITCH.exec(name) ?? [];
      if (!letter)
        throw badTune(
          word,
          index + 1,
          "which is not a note",
          "Write a letter from A to G, then # or b if need be, then the octave: C4, F#4, Bb3. R is a rest.",
        );
      octave = Number(digit ?? octave);
      const shift = accidental === "" ? 0 : "#♯".includes(accidental) ? 1 : -1;
      const pitch = (octave + 1) * SEMITONES + STEP_OF_LETTER.indexOf(letter.toUpperCase()) + shift;
      if (pitch < 0 || pitch > HIGHEST_NOTE)
        throw badTune(word, index + 1, "which is out of range", "Notes run from C-1 to G9.");
      notes.push({
        startMs: msAt(beat),
        endMs: msAt(beat + beats),
        pitch,
        sound: "piano",
        track: 0,
        velocity: FULL_VELOCITY,
        volumes: STEADY_VOLUME,
        firstVolume: 0,
      });
    }
    beat += beats;
  }
  return { notes, markers: [], durationMs: msAt(beat), warnings: [] };
}
