// How VS Code colours and edits assembly. The build writes both as JSON, so the words are the assembler's own.
import { HEADER_SYMBOLS } from "../../chip/header.ts";
import { MNEMONIC_ALIASES, MNEMONICS } from "../../chip/instructions.ts";
import { DIRECTIVES } from "../../compiler/assembler/names.ts";
import { SELECTORS } from "../../compiler/assembler/statement.ts";

const NAME = String.raw`[\p{L}_@][\p{L}\p{N}_@]*`;
const anyOf = (words: readonly string[]): string =>
  String.raw`(?i)(?<![\w@])#?(?:${words.join("|")})(?![\w@])`;

/** A TextMate grammar. */
export const ASSEMBLY_GRAMMAR = {
  scopeName: "source.ny6-asm",
  patterns: [
    { name: "comment.line.semicolon", match: ";.*" },
    { name: "string.quoted.double", match: '"[^"]*"?' },
    { name: "constant.numeric", match: String.raw`(?i)\b[hdbo]'[^'\s;]*'|(?<![\w@])\d\w*|\$` },
    { name: "entity.name.function", match: String.raw`(?i)${NAME}(?=\s*:|\s+MACRO\b)` },
    { name: "variable.other.constant", match: String.raw`(?i)${NAME}(?=\s+EQU\b)` },
    {
      name: "keyword.other.instruction",
      match: anyOf([...MNEMONICS, ...Object.keys(MNEMONIC_ALIASES)]),
    },
    { name: "keyword.control.directive", match: anyOf(DIRECTIVES) },
    { name: "support.function.selector", match: anyOf(Object.keys(SELECTORS)) },
    { name: "support.type.register", match: anyOf(HEADER_SYMBOLS.map(({ name }) => name)) },
  ],
};

export const ASSEMBLY_CONFIGURATION = {
  comments: { lineComment: ";" },
  brackets: [["(", ")"]],
  autoClosingPairs: [
    { open: "(", close: ")" },
    { open: '"', close: '"', notIn: ["string", "comment"] },
  ],
  wordPattern: { pattern: String.raw`[\p{L}\p{N}_@]+`, flags: "u" },
};
