// The sounds and tables in the ROM, at the places that make them.
import type { Build } from "../../compiler/compile.ts";
import { append } from "../../compiler/lists-by-key.ts";
import { isSoundBlock, type SoundSource } from "../../compiler/sound/sound-block.ts";
import { counted } from "../../lang/plain-text.ts";
import type { Span } from "../../lang/source.ts";
import { type Description, listed } from "./description.ts";

interface Datum {
  readonly name: string;
  readonly span: Span;
  readonly size: number;
  readonly inFlash: boolean;
  readonly sound?: SoundSource;
}

/** One call in a function or a loop may make many sounds, and gets one description of them all.
 * A constant array's table and an instrument's sample know only their name, for which `placeOf` gives the place. */
export function describeData(
  build: Build,
  placeOf: (name: string) => Span | undefined,
): (Description & { span: Span })[] {
  const { dataBlocks, flashBlocks, map, usage } = build;
  const blocks = [...dataBlocks.values(), ...flashBlocks.map(({ block }) => block)];
  const sounds = blocks.filter(isSoundBlock).map((block) => ({
    ...block,
    span: block.span ?? placeOf(block.name),
    size: block.words.length,
    inFlash: block.storage === "flash",
  }));
  const tables = map.rom
    .filter(({ kind }) => kind === "table")
    .map((entry) => ({
      ...entry,
      size: entry.words,
      span: entry.span ?? placeOf(entry.name),
    }));
  const byPlace = new Map<string, Datum[]>();
  for (const { span, ...datum } of [...sounds, ...tables])
    if (span && !span.file.isLibrary)
      append(byPlace, `${span.start}:${span.file.path}`, { ...datum, span });

  return [...byPlace.values()].map((all) => {
    const [{ span, name, sound }] = all;
    const hint = summaryOf(all);
    const share = (100 * sizeOf(all, false)) / usage.rom.size;
    const ofRom =
      share > 0
        ? [
            `That is ${share < 0.1 ? "under 0.1" : share.toFixed(1)}% of the ${build.rom.part.name}'s ROM.`,
          ]
        : [];
    if (all.length === 1) {
      const format = sound ? `, as ${sound.codec} at ${sound.rate} Hz` : "";
      return { span, hint, card: { heading: name, paragraphs: [`${hint}${format}.`, ...ofRom] } };
    }
    const rows = listed(all.map((each) => `\`${each.name}\`: ${summaryOf([each])}`));
    const heading = counted(
      all.length,
      !sound ? "table" : sound.role === "instrument" ? "sample" : "sound",
    );
    return {
      span,
      hint: `${heading}, ${hint}`,
      card: { heading, paragraphs: [`${hint}.`, ...ofRom, ...rows] },
    };
  });
}

const sizeOf = (all: readonly Datum[], inFlash: boolean): number =>
  all.reduce((sum, each) => sum + (each.inFlash === inFlash ? each.size : 0), 0);

function summaryOf(all: readonly Datum[]): string {
  const seconds = all.reduce(
    (sum, { sound }) => sum + (sound ? sound.sampleCount / sound.rate : 0),
    0,
  );
  const [words, bytes] = [sizeOf(all, false), sizeOf(all, true)];
  return [
    seconds > 0 && `${seconds.toFixed(2)} s`,
    words > 0 && `${counted(words, "word")} of ROM`,
    bytes > 0 && `${counted(bytes, "byte")} of flash`,
  ]
    .filter(Boolean)
    .join(", ");
}
