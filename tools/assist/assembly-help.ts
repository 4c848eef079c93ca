// Hover and completion for assembly.
import { HEADER_SYMBOLS } from "../../chip/header.ts";
import { hex } from "../../chip/hex.ts";
import { MNEMONICS } from "../../chip/instructions.ts";
import { DIRECTIVES, nameKey } from "../../compiler/assembler/names.ts";
import { labelTokenCount } from "../../compiler/assembler/parse-statement.ts";
import { SELECTORS } from "../../compiler/assembler/statement.ts";
import { type Line, tokenise } from "../../compiler/assembler/tokens.ts";
import type { SourceFile } from "../../lang/source.ts";
import { explainChipTerm } from "../explain/chip.ts";
import { explainDirective } from "../explain/directives.ts";
import { type AssemblyIndex, type Mention, type NameKind, scopeOf } from "./assembly-index.ts";
import type { HoverHelp } from "./file-help.ts";
import type { Card } from "./insights.ts";

export interface Suggestion {
  readonly name: string;
  readonly kind: NameKind | "instruction" | "directive" | "register";
  readonly card: () => Card | undefined;
}

/** Making a card runs the chip's example, and a list of completions has hundreds of cards. */
const builtInCards = new Map<string, Card>();

/** For an instruction, a directive, a selector or a name of `NY6.h`. */
function builtInCard(word: string): Card | undefined {
  const key = nameKey(word);
  const card = builtInCards.get(key) ?? describeBuiltIn(key);
  if (card) builtInCards.set(key, card);
  return card;
}

function describeBuiltIn(key: string): Card | undefined {
  const directive = explainDirective(key);
  if (directive) return { heading: directive.syntax, paragraphs: [directive.summary] };
  const term = explainChipTerm(key);
  const meaning = HEADER_SYMBOLS.find(({ name }) => nameKey(name) === key)?.meaning;
  if (!term) return meaning === undefined ? undefined : { heading: key, paragraphs: [meaning] };
  const details = term.details.map(([heading, text]) => `${heading}: ${text}`);
  return { heading: term.name, paragraphs: [term.summary, ...term.traps, details.join(" · ")] };
}

/** The line that defines a name, the comments above it, and its value in the last build. */
function definitionCard(definition: Mention, values: ReadonlyMap<string, number>): Card {
  const { token, line, defines } = definition;
  const { file } = token;
  const number = file.position(token.start).line;
  const comments = line.comment ? [line.comment] : [];
  for (let above = number - 1; !line.comment && /^\s*;/.test(file.lineText(above)); above--)
    comments.unshift(file.lineText(above));
  const said = comments.map((text) => text.replace(/^[\s;]+/, "").trim()).join(" ");
  const value = scopeOf(definition) ? undefined : values.get(token.key);
  const shown =
    value === undefined
      ? ""
      : defines === "label"
        ? ` at ${hex(value, 4)}`
        : ` of ${value}${value > 9 ? ` (${hex(value)})` : ""}`;
  const what = `A ${defines === "define" ? "`#DEFINE`" : defines}${shown}, from ${file.path.replace(/^.*\//, "")}:${number}.`;
  return {
    heading: file.text.slice(line.start, line.end).replace(/\s+/g, " "),
    paragraphs: [said, what].filter(Boolean),
  };
}

function lineUpTo(file: SourceFile, offset: number, end: number): { line: Line; start: number } {
  const start = offset - file.position(offset).column + 1;
  return { start, line: tokenise(file, start, end < 0 ? file.text.length : end) };
}

export function assemblyHover(
  index: AssemblyIndex,
  file: SourceFile,
  offset: number,
  values: ReadonlyMap<string, number>,
): HoverHelp | undefined {
  const { line, start } = lineUpTo(file, offset, file.text.indexOf("\n", offset));
  const token = line.tokens.find(
    ({ kind, start: from, end }) => kind === "name" && from <= offset && offset <= end,
  );
  if (!token) return undefined;
  const mention = index.mentionAt(file, token.start);
  const [definition] = mention ? index.definitionsOf(mention) : [];
  const card = definition ? definitionCard(definition, values) : builtInCard(token.text);
  return card && { cards: [card], from: token.start - start, to: token.end - start };
}

/** Operations at the start of a statement, and the names that can be operands after one. */
export function assemblySuggestions(
  index: AssemblyIndex,
  file: SourceFile,
  offset: number,
  values: ReadonlyMap<string, number>,
): Suggestion[] {
  const { tokens, comment } = lineUpTo(file, offset, offset).line;
  const last = tokens.at(-1);
  const isInWord = last?.end === offset && last.kind !== "mark";
  if (comment || tokens.some(({ key }) => key === '"') || (isInWord && last.kind !== "name"))
    return [];
  const before = tokens.slice(labelTokenCount(tokens), isInWord ? -1 : undefined);
  const builtIn = (names: readonly string[], kind: Suggestion["kind"]): Suggestion[] =>
    names.map((name) => ({ name, kind, card: () => builtInCard(name) }));
  if (before.length === 1 && before[0].key === "#")
    return builtIn(["INCLUDE", "INCLUDATA", "DEFINE"], "directive");

  const isOperation = before.length === 0;
  const here = index.macroAt(file, offset);
  const own = index.mentions.flatMap((mention): Suggestion[] => {
    const { token, defines: kind } = mention;
    const fits = kind === "define" || (kind === "macro") === isOperation;
    if (!kind || !fits || (scopeOf(mention) ?? here) !== here) return [];
    return [{ name: token.text, kind, card: () => definitionCard(mention, values) }];
  });
  const others = isOperation
    ? [...builtIn(MNEMONICS, "instruction"), ...builtIn(DIRECTIVES, "directive")]
    : [
        ...builtIn(
          HEADER_SYMBOLS.map(({ name }) => name),
          "register",
        ),
        ...builtIn(Object.keys(SELECTORS), "directive"),
      ];
  const distinct = new Map([...others, ...own].map((each) => [nameKey(each.name), each]));
  return [...distinct.values()];
}
