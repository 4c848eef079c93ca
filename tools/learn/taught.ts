// What a solution uses that no lesson up to its own has shown. A hint does not count as showing.
import { walkTokens } from "marked";
import { HEADER_SYMBOLS } from "../../chip/header.ts";
import { KEYWORDS, nameKey } from "../../compiler/assembler/names.ts";
import type { Course, Lesson } from "./lesson.ts";
import { blocksOf } from "./lesson-text.ts";

// prettier-ignore
const SOURCE_WORDS = new Set([
  "as", "async", "await", "break", "class", "continue", "do", "else", "enum", "export", "for",
  "function", "if", "import", "let", "of", "return", "switch", "while",
]);
const ASSEMBLY_WORDS = new Set([...KEYWORDS, ...HEADER_SYMBOLS.map(({ name }) => nameKey(name))]);

/** The words in code that are not the writer's own, and have to be learned. */
function wordsIn(code: string, { language }: Lesson, library: ReadonlySet<string>): string[] {
  if (language === "assembly") {
    const words = code.replace(/;.*|"[^"\n]*"/g, "").match(/\w+/g) ?? [];
    return words.map(nameKey).filter((word) => ASSEMBLY_WORDS.has(word));
  }
  const tokens = code.replace(/\/\/.*|"[^"\n]*"/g, "").match(/\w+|>>|<<|&&|\|\||[&|^%?~]/g) ?? [];
  const own = new Set(code.match(/(?<=\b(?:const|let|function) )\w+/g));
  return tokens.filter(
    (token) =>
      /\W/.test(token) || SOURCE_WORDS.has(token) || (library.has(token) && !own.has(token)),
  );
}

function codeShownBy({ text, task, starter }: Lesson): string[] {
  const pieces = [starter];
  void walkTokens(blocksOf(`${text}\n\n${task}`), (token) => {
    if (token.type === "code" || token.type === "codespan") pieces.push(token.text);
  });
  return pieces;
}

export function untaughtWords(
  { lessons }: Course,
  lesson: Lesson,
  library: ReadonlySet<string>,
): string[] {
  const taught = lessons
    .slice(0, lesson.number)
    .filter(({ language }) => language === lesson.language)
    .flatMap(codeShownBy)
    .flatMap((code) => wordsIn(code, lesson, library));
  const used = new Set(wordsIn(lesson.solution, lesson, library));
  return [...used].filter((word) => !taught.includes(word));
}
