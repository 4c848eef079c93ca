// Says what is wrong with a statement that does not parse, by trying small repairs on it.
import { suggest } from "../suggest.ts";
import { match } from "./grammar.ts";

export interface SyntaxProblem {
  /** Offset into the statement's text. */
  readonly at: number;
  readonly length: number;
  readonly message: string;
  readonly help?: string;
  /** The punctuation that is missing, and the offset at which it belongs. */
  readonly missing?: { readonly text: string; readonly at: number };
}

/** Each repair costs a parse, so long statements get none. */
const MAX_REPAIRED_LENGTH = 4000;
const TOKEN = /^(?:[\p{ID_Continue}$]+|"[^"\n]*"|'[^'\n]*'|=>|[=!<>]=+|\.\.\.|\S)/u;

/** What to insert, and what to call it. Of those that get equally far, the first wins. */
const INSERTIONS: readonly (readonly [string, string])[] = [
  [")", "`)`"],
  ["]", "`]`"],
  ["0", "a value"],
  ["x", "a name"],
  [",", "`,`"],
  ["=", "`=`"],
  [";", "`;` or a new line"],
  [":", "`:`"],
  ["(", "`(`"],
  ["()", "`()`"],
  ["=>", "`=>`"],
  [">", "`>`"],
  ["{}", "a block in `{ }`"],
  [": 0", "`:` and a second value"],
  ["from", "`from`"],
];

const KEYWORDS =
  "async await break class const continue else enum export function import interface let return switch while".split(
    " ",
  );

/** Habits from other languages, by how the statement begins. */
const HABITS: readonly (readonly [RegExp, string])[] = [
  [
    /^#\s*(define|include|if)/,
    'There is no preprocessor. Use `const` and `import ... from "./file"`.',
  ],
  [/^#/, "Comments start with `//`."],
  [
    /^(static |const )?(void|int|bool|u\d+)\s+\w+\s*\(|^(def|fn|func)\s/,
    "Declare a function as `function name(x: u8): void { ... }`.",
  ],
  [
    /^(for ?\(|static |const )?(unsigned|int|char|long|byte|bool|float|u?int\d+_t|[ui]\d+)\s+\w/,
    "The type comes after the name: `let count: u8 = 0`.",
  ],
  [/^(if|while|for|switch)\s+[^\s(]/, "The part after the keyword goes in parentheses."],
  [/^for ?\([^;]*,[^;]*,[^;]*\)/, "The three parts of a `for` are separated by `;`."],
  [/^(elif|elseif)\b/, "Write `else if`."],
  [/^else\b/, "`else` must follow the body of an `if`. Look for a stray `;` or missing `{ }`."],
  [/^(case|default)\b/, "`case` and `default` belong directly inside a `switch`."],
];
const WORD_OPERATORS: ReadonlyMap<string, string> = new Map([
  ["and", "&&"],
  ["or", "||"],
  ["mod", "%"],
  ["xor", "^"],
]);

export function explainSyntaxError(text: string, rule: string): SyntaxProblem {
  const failure = Math.min(progress(text, rule), text.length);
  const before = text.slice(0, failure).trimEnd();
  const at = text.length - text.slice(failure).trimStart().length;
  const token = TOKEN.exec(text.slice(at))?.[0];
  const help = helpFor(text, token, rule);
  const place = token ? { at, length: token.length } : { at: before.length, length: 1 };
  if (token && isReserved(token) && /\b(let|const|function|class|enum)$/.test(before))
    return { ...place, message: `\`${token}\` is a reserved word.`, help: "Choose another name." };
  const wanted = help ? undefined : bestInsertion(text, at, token?.length ?? 0, rule);
  const [, mark] = /^`([^`]+)`(?: or|$)/.exec(wanted ?? "") ?? [];
  const missing = mark ? { text: mark.replace(/^=/, " ="), at: before.length } : undefined;
  if (!token) {
    const message = wanted ? `Expected ${wanted} here.` : "This statement is not finished.";
    return { ...place, message, help, missing };
  }
  const shown = `\`${token.length > 30 ? `${token.slice(0, 30)}...` : token}\``;
  if (!wanted) return { ...place, message: `${shown} is not expected here.`, help };
  const message = `Expected ${wanted} before ${shown}.`;
  const isOnNextLine = text.slice(before.length, at).includes("\n");
  return { ...(isOnNextLine ? { at: before.length, length: 1 } : place), message, missing };
}

/** How far the text parses: Infinity if all of it does. */
function progress(text: string, rule: string): number {
  const result = match(text, rule);
  return result.failed() ? result.getRightmostFailurePosition() : Infinity;
}

function isReserved(word: string): boolean {
  return match(word, "reserved").succeeded();
}

function bestInsertion(text: string, at: number, length: number, rule: string): string | undefined {
  if (text.length > MAX_REPAIRED_LENGTH || at === 0) return undefined;
  const [before, after] = [text.slice(0, at), text.slice(at)];
  if (/^[)\],]/.test(after) && progress(`${before} ${after.slice(1)}`, rule) === Infinity)
    return undefined;
  let best: { name?: string; reach: number } = { reach: at + Math.max(length, 1) - 1 };
  for (const [insertion, name] of INSERTIONS) {
    if (insertion === "=" && before.includes("=")) continue;
    const repaired = `${before} ${insertion} ${after}`;
    const reach =
      insertion === ";"
        ? Math.min(progress(`${before};`, rule), at + progress(after, rule))
        : progress(repaired, rule) - insertion.length - 2;
    if (reach > best.reach) best = { name, reach };
  }
  // `0` also passes for a type.
  const wantsType = best.name === "a value" && progress(`${before} (0+0)`, rule) <= at + 3;
  return wantsType ? "a type" : best.name;
}

function helpFor(text: string, token: string | undefined, rule: string): string | undefined {
  if (rule === "ClassMember" && /^(let|const|var|function)\s/.test(text))
    return "Fields and methods are declared without `let`, `const` or `function`.";
  const habit = HABITS.find(([pattern]) => pattern.test(text));
  if (habit) return habit[1];
  const operator = token && WORD_OPERATORS.get(token);
  if (operator) return `Write \`${operator}\`.`;
  if (token === "\\") return "Outside strings a backslash has no meaning. Write names as they are.";
  const first = /^(\w+) +[\w{]/.exec(text)?.[1];
  const keyword = first && !KEYWORDS.includes(first) && suggest(first, KEYWORDS);
  return keyword && !isReserved(first) ? `Did you mean \`${keyword}\`?` : undefined;
}
