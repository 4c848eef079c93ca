// The sheet's list of sounds: how to encode each file, and what it is.

import { hertzOfNote, SEMITONES } from "../../compiler/sound/instruments/zones.ts";
import { columns, printable, wrapped } from "../../lang/plain-text.ts";
import { citedFact } from "./reliance.ts";
import type { ExportedSound } from "./vendor-assembly.ts";

const ADVICE =
  "Encode each file with the codec given, and keep its rate and length: the program sets the pitch for that rate, and instruments loop over whole files. Then put the encoded file's name in its #INCLUDATA line. The code finds each sound in ROM by its label, so other sizes do no harm.";
const LOOP_ADVICE =
  "An instrument's head is played once, and then its tail repeats. The encoder must not trim, pad or fade either.";

const isRamp = ({ name, source }: ExportedSound): boolean =>
  source.role === "helper" && name.startsWith("(ramp");

export function soundLines(sounds: readonly ExportedSound[]): string[] {
  if (sounds.length === 0) return [];
  const rows = sounds.map((sound) => [
    sound.path,
    sound.source.codec.toUpperCase(),
    `${sound.rate} Hz`,
    `${(sound.samples.length / sound.rate).toFixed(3)} s`,
    sound.flashSymbol ? `in flash: set ${sound.flashSymbol} to its address` : "in ROM",
    printable(describe(sound)),
  ]);
  const notes = [ADVICE];
  if (sounds.some(({ source }) => source.sample?.isTail)) notes.push(LOOP_ADVICE);
  if (sounds.some(isRamp))
    notes.push(
      `${citedFact("dac-ramps")} Use that for the two ramps, not the command for ordinary sounds. The program plays each as PCM at the rate given, and waits for its end.`,
    );
  return [
    "SOUNDS",
    ...notes.flatMap((note) => [...wrapped(note, "  "), ""]),
    ...columns(rows, [2, 3]),
  ];
}

function describe(sound: ExportedSound): string {
  const { name, source, samples, rate } = sound;
  const played = rate === source.rate ? "" : `, played at ${source.rate} Hz`;
  if (isRamp(sound)) return `the DAC's ${name.slice(1, -1)}`;
  if (source.role === "helper") return `a pause: ${samples.length} samples of silence${played}`;
  if (!source.sample) return `from ${name}${played}`;
  const { isTail, pitch } = source.sample;
  if (typeof pitch === "string") return `drum ${pitch}: played once`;
  // Every sample is made for the C of an octave.
  const note = `C${pitch / SEMITONES - 1} (${hertzOfNote(pitch).toFixed(1)} Hz)`;
  return `instrument ${name}, ${note}: ${isTail ? "tail, loops" : "head, played once"}`;
}
