// Whether each translation says what its original says now. translated.json records, for each, a
// hash of every passage of the original as it was when the translation was last brought up to date.
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { crc32OfText } from "../chip/checksum.ts";
import { blocksOf } from "../tools/learn/lesson-text.ts";
import { type Locale, LOCALES, translatedPath } from "../tools/texts/texts.ts";

export const RECORD_FILE = "tools/texts/translated.json";
const OPENING_LENGTH = 40;
const TEXTS = "tools/texts/en.json";

/** The opening words of each passage, by its hash. */
export type Hashes = { [hash: string]: string };

export interface Pair {
  readonly original: string;
  readonly translation: string;
}

interface Passage {
  /** A line's number, or a text's key. */
  readonly place: string;
  readonly text: string;
  /** What a translation has to keep: the kind of passage, its code, links and placeholders. */
  readonly shape: string;
}

export function translationPairs(root: string): Pair[] {
  const course = readdirSync(join(root, "course"), { recursive: true, encoding: "utf8" })
    .map((path) => `course/${path.replaceAll(sep, "/")}`)
    .filter((path) => /\/(course|lesson)\.md$/.test(path))
    .toSorted();
  const others = (Object.keys(LOCALES) as Locale[]).filter((locale) => locale !== "en");
  return others.flatMap((locale) => [
    { original: TEXTS, translation: TEXTS.replace("en.json", `${locale}.json`) },
    ...["README.md", "docs/first-toy.md", ...course].map((original) => ({
      original,
      translation: translatedPath(original, locale),
    })),
  ]);
}

/** English's singular forms need no translation. */
function textsIn(json: string): Passage[] {
  return Object.entries<string>(JSON.parse(json))
    .filter(([key]) => !key.endsWith(".one"))
    .map(([key, text]) => ({
      place: key,
      text: `${key}: ${text}`,
      shape: [key, ...new Set(text.match(/\{\w+\}/g)?.toSorted())].join(" "),
    }))
    .toSorted((a, b) => (a.place < b.place ? -1 : 1));
}

/** A paragraph, heading or block of code is a passage, and so is each item of a list or row of a table. */
function passagesIn(markdown: string): Passage[] {
  const passages: Passage[] = [];
  let offset = 0;
  for (const block of blocksOf(markdown)) {
    const pieces =
      block.type === "list"
        ? block.items.map(({ raw }) => raw)
        : block.type === "table"
          ? block.raw.split("\n").filter((row) => /[^-|: ]/.test(row))
          : [block.raw];
    for (const raw of pieces.map((piece) => piece.trim()).filter(Boolean)) {
      offset = Math.max(offset, markdown.indexOf(raw, offset));
      const text = raw.replace(/\s+/g, " ");
      const isProgram = block.type === "code" && /^(ts|asm)$/.test(block.lang ?? "");
      const kept = isProgram
        ? raw.replace(/(^|\s)(\/\/|;) .*/gm, "").split(/\s+/)
        : Array.from(raw.matchAll(/\]\(([^)#]*)/g), ([, path]) =>
            path.replace(/\.[\w-]+\.md$/, ".md"),
          );
      const place = `line ${markdown.slice(0, offset).split("\n").length}`;
      passages.push({ place, text, shape: [block.type, ...kept].join(" ") });
    }
  }
  // The line that leads from each language to the others is no translation.
  return passages.filter(({ text }) => !/^\[?English\b.*简体中文/.test(text));
}

const passagesOf = (path: string, text: string): Passage[] =>
  path.endsWith(".json") ? textsIn(text) : passagesIn(text);

const hashOf = ({ text }: Passage): string => `#${crc32OfText(text).toString(16)}`;

export function recordOf(path: string, text: string): Hashes {
  const opening = (passage: Passage): string => [...passage.text].slice(0, OPENING_LENGTH).join("");
  return Object.fromEntries(passagesOf(path, text).map((each) => [hashOf(each), opening(each)]));
}

/** The first passage that the translation lacks, has too many, or has with other code or links. */
export function gapIn({ original, translation }: Pair, texts: readonly [string, string]): string[] {
  const [own, theirs] = [passagesOf(original, texts[0]), passagesOf(translation, texts[1])];
  const longer = own.length < theirs.length ? theirs : own;
  const at = longer.findIndex((_, index) => own[index]?.shape !== theirs[index]?.shape);
  if (at < 0) return [];
  const told = (passage?: Passage): string =>
    passage ? `${passage.place}: ${passage.text}` : "ends";
  return [
    `${translation} must have the same passages in the same order, with the same code, links and {names}. They part here:`,
    `  ${original}, ${told(own[at])}`,
    `  ${translation}, ${told(theirs[at])}`,
  ];
}

/** What has changed in the original since the record was made, and what to do about it. */
export function changesIn({ original, translation }: Pair, text: string, record: Hashes): string[] {
  const now = recordOf(original, text);
  const lines = [
    ...passagesOf(original, text)
      .filter((passage) => !(hashOf(passage) in record))
      .map(({ place, text: words }) => `  new or changed, ${place}: ${words}`),
    ...Object.keys(record)
      .filter((hash) => !(hash in now))
      .map((hash) => `  no longer there: ${record[hash]}...`),
  ];
  if (lines.length === 0) return [];
  return [
    `${translation} is behind ${original}:`,
    ...lines,
    `Bring ${translation} up to date, then mark it so: npm run translations -- ${translation}`,
  ];
}

export const readRecords = (root: string): { [translation: string]: Hashes | undefined } =>
  JSON.parse(readFileSync(join(root, RECORD_FILE), "utf8"));

/** Lines for a person; none if the translation is whole and up to date. */
export function faultsOf(root: string, pair: Pair): string[] {
  const read = (path: string): string => readFileSync(join(root, path), "utf8");
  return [
    ...changesIn(pair, read(pair.original), readRecords(root)[pair.translation] ?? {}),
    ...gapIn(pair, [read(pair.original), read(pair.translation)]),
  ];
}
