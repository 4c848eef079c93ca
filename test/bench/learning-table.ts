import { readFileSync } from "node:fs";
import { midiOf, note, wavOf } from "../sound/media.ts";
import { sine } from "../sound/signals.ts";

const WORDS =
  `one two three four red blue green yellow circle square star heart cat dog cow duck learn music game
right1 right2 right3 n0 n1 n2 n3 n4 n5 hello find wrong timeout score bye battery tryme volume`.split(
    /\s+/,
  );

/** Tones stand in for its 75 recordings, and scales for its songs. */
export function learningTable() {
  const voices = [
    "beep",
    ...["en", "es"].flatMap((language) => WORDS.map((word) => `${language}/${word}`)),
  ];
  const scale = (from: number) =>
    midiOf(Array.from({ length: 200 }, (_, at) => note(at * 200, 180, from + (at % 12))).flat());
  return Object.fromEntries([
    ["main.ny6.ts", readFileSync(new URL("table.ny6.ts", import.meta.url), "utf8")],
    ...voices.map((name, at) => [`snd/${name}.wav`, wavOf(sine(200 + 10 * at, 0.5, 8000), 8000)]),
    ...[1, 2, 3, 4].map((song) => [`snd/song${song}.mid`, scale(55 + song)]),
  ]);
}
