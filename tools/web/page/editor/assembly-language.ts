// Highlighting, completion and help for assembly.
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { StreamLanguage, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { HEADER_SYMBOLS } from "../../../../chip/header.ts";
import { findInstruction } from "../../../../chip/instructions.ts";
import { KEYWORDS, nameKey } from "../../../../compiler/assembler/names.ts";
import { drawCard, hoverKnowledge } from "./help.ts";
import { Knowledge } from "./knowledge.ts";

const NAME = /^[\p{ID_Start}_@][\p{ID_Continue}@]*/u;
const REGISTERS = new Set(HEADER_SYMBOLS.map(({ name }) => nameKey(name)));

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
  return REGISTERS.has(key) ? "typeName" : null;
}

export function assemblySupport(knowledge: Knowledge, path: string): Extension {
  function autocomplete(context: CompletionContext): CompletionResult | null {
    const { state, pos, explicit } = context;
    const { from, text } = context.matchBefore(/[\w@]*/)!;
    if (text === "" && !explicit) return null;
    const options = knowledge
      .suggestions(path, state.doc.toString(), pos)
      .map(({ name, card }): Completion => {
        const info = () => {
          const found = card();
          return found ? drawCard(found) : null;
        };
        return { label: name, info };
      });
    return { from, options, validFor: /^[\w@]*$/ };
  }
  const languageData = { commentTokens: { line: ";" }, autocomplete };
  return [StreamLanguage.define({ token, languageData }), hoverKnowledge(knowledge, path)];
}

/** For the compiler's listing, which is no file of the program's. */
export const assemblyLanguage: Extension = assemblySupport(new Knowledge(), "listing.asm");
