// Highlighting, completion and help for firmware source.
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { localCompletionSource, typescriptLanguage } from "@codemirror/lang-javascript";
import { syntaxTree } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { MEMORY_REGISTERS, SYSTEM_REGISTERS } from "../../../../chip/registers.ts";
import { type ApiName, membersAfter, readApi } from "../../api-names.ts";
import { helpCard, hoverHelp } from "./help.ts";

// prettier-ignore
const KEYWORDS = [
  "async", "await", "boolean", "break", "case", "const", "continue", "default", "do", "else", "enum",
  "export", "false", "for", "function", "if", "import", "let", "number", "of", "return", "switch",
  "true", "void", "while",
];
const NO_COMPLETION = /String|Comment|VariableDefinition/;

const api = readApi(API_DECLARATIONS);
const cardOf = ({ signature, doc }: ApiName): HTMLElement => helpCard(signature, doc);

function completionsOf(names: readonly ApiName[]): Completion[] {
  const distinct = new Map(names.toReversed().map((each) => [each.name, each]));
  return [...distinct].map(([label, each]) => ({
    label,
    type: each.kind,
    boost: each.kind === "type" ? -1 : 0,
    info: () => cardOf(each),
  }));
}

const membersOf = (isWanted: (name: string) => boolean): ApiName[] =>
  [...api.members].flatMap(([name, members]) => (isWanted(name) ? members : []));
const isOptions = (name: string): boolean => /Options$|Words$|^Configuration$/.test(name);

const GLOBALS = [
  ...completionsOf(api.globals),
  ...KEYWORDS.map((label) => ({ label, type: "keyword" })),
];
const OPTIONS = completionsOf(membersOf(isOptions));
const ANY_MEMBER = membersOf((name) => !isOptions(name));
const REGISTERS = [...SYSTEM_REGISTERS, ...MEMORY_REGISTERS].map(({ name, meaning }): ApiName => ({
  name,
  kind: "property",
  signature: name,
  doc: meaning,
}));

/** `before` ends in the dot. */
function membersAt(before: string, program: string): readonly ApiName[] {
  if (/\bsfr\.$/.test(before)) return REGISTERS;
  return membersAfter(api, before.slice(0, -1), program) ?? ANY_MEMBER;
}

function complete(context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  const node = syntaxTree(state).resolveInner(pos, -1).name;
  const { from, text } = context.matchBefore(/\w*/)!;
  if (NO_COMPLETION.test(node) || /^\d/.test(text)) return null;
  const before = state.sliceDoc(state.doc.lineAt(pos).from, from);
  const result = (options: Completion[]) => ({ from, options, validFor: /^\w*$/ });
  if (/[\w)\]]\.$/.test(before) && !/\b\d+\.$/.test(before))
    return result(completionsOf(membersAt(before, state.doc.toString())));
  if (text === "" && !explicit) return null;
  return result(node === "PropertyDefinition" ? OPTIONS : GLOBALS);
}

export const sourceLanguage: Extension = [
  typescriptLanguage,
  typescriptLanguage.data.of({ autocomplete: complete }),
  typescriptLanguage.data.of({ autocomplete: localCompletionSource }),
  hoverHelp((word, before, program) => {
    if (before.includes("//")) return undefined;
    const names = before.endsWith(".") ? membersAt(before, program) : api.globals;
    const found = names.find(({ name }) => name === word);
    return found && cardOf(found);
  }),
];
