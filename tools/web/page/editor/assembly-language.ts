// Highlighting, completion and help for assembly.
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { StreamLanguage, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { HEADER_SYMBOLS } from "../../../../chip/header.ts";
import { findInstruction, MNEMONICS } from "../../../../chip/instructions.ts";
import { DIRECTIVES, KEYWORDS, nameKey } from "../../../../compiler/assembler/names.ts";
import { explainChipTerm } from "../../../explain/chip.ts";
import { helpCard, hoverHelp } from "./help.ts";

const NAME = /^[\p{ID_Start}_@][\p{ID_Continue}@]*/u;
const DEFINITION = /^\s*([\w@]+)(?::|\s+(?:EQU|MACRO)\b)/gim;
const MEANINGS = new Map(HEADER_SYMBOLS.map(({ name, meaning }) => [nameKey(name), meaning]));

function token(stream: StringStream): string | null {
  if (stream.match(/^(;|\/\/).*/)) return "comment";
  if (stream.match(/^"[^"]*"?/)) return "string";
  if (stream.match(/^\d\w*/)) return "number";
  if (stream.match(/^#\w+/)) return "meta";
  if (!stream.match(NAME)) return stream.next() === "," ? "punctuation" : null;
  const key = nameKey(stream.current());
  if (stream.peek() === ":") return "labelName";
  if (findInstruction(key)) return "keyword";
  if (KEYWORDS.has(key)) return "meta";
  return MEANINGS.has(key) ? "typeName" : null;
}

function helpOn(word: string): HTMLElement | undefined {
  const term = explainChipTerm(word);
  const meaning = MEANINGS.get(nameKey(word));
  if (!term) return meaning === undefined ? undefined : helpCard(word, meaning);
  const details = term.details.map(([heading, text]) => `${heading}: ${text}`);
  return helpCard(term.name, term.summary, details.join(" · "), ...term.traps);
}

const completion = (label: string, type: string): Completion => ({
  label,
  type,
  info: () => helpOn(label) ?? null,
});
const OPERATIONS = [...MNEMONICS, ...DIRECTIVES].map((name) => completion(name, "keyword"));
const OPERANDS = HEADER_SYMBOLS.map(({ name }) => completion(name, "constant"));

function complete(context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  const { from, text } = context.matchBefore(/[\w@]*/)!;
  const before = state.sliceDoc(state.doc.lineAt(pos).from, from);
  if (/[;"]/.test(before) || /^\d/.test(text) || (text === "" && !explicit)) return null;
  const own = [...state.doc.toString().matchAll(DEFINITION)].map(([, label]) => ({
    label,
    type: "variable",
  }));
  const isOperation = /^\s*([\w@]+:)?\s*#?$/.test(before);
  return { from, options: isOperation ? OPERATIONS : [...own, ...OPERANDS], validFor: /^[\w@]*$/ };
}

export const assemblyLanguage: Extension = [
  StreamLanguage.define({
    token,
    languageData: { commentTokens: { line: ";" }, autocomplete: complete },
  }),
  hoverHelp((word, before) => (before.includes(";") ? undefined : helpOn(word))),
];
