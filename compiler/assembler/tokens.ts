import { replacement } from "../../lang/diagnostics.ts";
import { codePointName } from "../../lang/plain-text.ts";
import type { SourceFile, Span } from "../../lang/source.ts";
import { MAX_LINE_TOKENS } from "./limits.ts";
import { NAME_PART, NAME_START, nameKey } from "./names.ts";
import { type Problem, syntaxProblem } from "./problem.ts";

/** A token is its own span. A stray character is a "mark" too, refused only if it is assembled. */
export interface Token extends Span {
  readonly kind: "name" | "number" | "string" | "mark";
  /** As written; a string keeps its quotes. */
  readonly text: string;
  /** For comparing: a name's `nameKey`, otherwise `text`. */
  readonly key: string;
}

export interface Line extends Span {
  readonly tokens: readonly Token[];
  /** From its semicolon on, or "". */
  readonly comment: string;
}

const TOKEN = new RegExp(
  String.raw`([hdbo]'[^'\s;]*'|\d\w*)|([${NAME_START}][${NAME_PART}]*)|("[^"]*")|;|<<|>>|[<>=!]=|<>|&&|\|\||//|\S`,
  "giu",
);

/** The line of `file` from `from` up to `to`. Its span leaves out indentation and comment. */
export function tokenise(file: SourceFile, from: number, to: number): Line {
  const line = file.text.slice(from, to);
  const tokens: Token[] = [];
  let comment = "";
  TOKEN.lastIndex = 0;
  for (
    let match = TOKEN.exec(line);
    match && tokens.length <= MAX_LINE_TOKENS;
    match = TOKEN.exec(line)
  ) {
    const [text, number, name, string] = match;
    if (text === ";") {
      comment = line.slice(match.index);
      break;
    }
    const kind = number ? "number" : name ? "name" : string ? "string" : "mark";
    const start = from + match.index;
    tokens.push({
      file,
      start,
      end: start + text.length,
      kind,
      text,
      key: name ? nameKey(text) : text,
    });
  }
  return { file, start: tokens[0]?.start ?? from, end: tokens.at(-1)?.end ?? to, tokens, comment };
}

const NUMBER_FORMS: readonly [form: RegExp, radix: number][] = [
  [/^(?:(\d+)d?|d'(\d+)')$/i, 10],
  [/^(?:0x([\da-f]+)|([\da-f]+)h|h'([\da-f]+)')$/i, 16],
  [/^(?:([01]+)b|b'([01]+)'|0b([01]+))$/i, 2],
  [/^o'([0-7]+)'$/i, 8],
];

export function numberValue(token: Token): number {
  for (const [form, radix] of NUMBER_FORMS) {
    const match = form.exec(token.text);
    if (!match) continue;
    const value = Number.parseInt(match[1] ?? match[2] ?? match[3], radix);
    if (Number.isSafeInteger(value)) return value;
    throw syntaxProblem("This number needs more than 53 bits.", undefined, token);
  }
  const help = "Numbers look like 12, 0x1F, 1FH, H'1F', D'12', 1011b or b'1011'.";
  throw syntaxProblem(`\`${token.text}\` is not a number.`, help, token);
}

/** The slip that a character from a word processor or a Chinese keyboard is, if it is one. */
export function typingSlip(token: Token): Problem | undefined {
  const { text } = token;
  if (text === "//")
    return syntaxProblem(
      "`//` does not start a comment in assembly.",
      "Use `;`.",
      token,
      replacement(token, ";"),
    );
  if (text === '"') return syntaxProblem("This quote is never closed.", undefined, token);
  if (token.kind !== "mark" || text < "\x7f") return undefined;
  const named = `\`${text}\` (${codePointName(text)})`;
  if (/[‘’“”„‚]/.test(text)) {
    const straight = /[‘’‚]/.test(text) ? "'" : '"';
    return syntaxProblem(
      `${named} is a curly quote.`,
      `Use the straight ${straight}.`,
      token,
      replacement(token, straight),
    );
  }
  const plain = { "、": ",", "。": ".", "【": "[", "】": "]" }[text] ?? text.normalize("NFKC");
  if (!/^[!-~]$/.test(plain)) return undefined;
  const help = `Use \`${plain}\`: switch the keyboard to half-width input.`;
  return syntaxProblem(
    `${named} is a full-width character.`,
    help,
    token,
    replacement(token, plain),
  );
}

/** The problem with finding `token`, or the end of the line, where `wanted` should be. */
export function unexpected(token: Token | undefined, wanted: string): Problem {
  if (!token) return syntaxProblem(`The line ends where ${wanted} should be.`);
  return (
    typingSlip(token) ??
    syntaxProblem(`Expected ${wanted}, but found \`${token.text}\`.`, undefined, token)
  );
}

/** The stretches between commas that are outside brackets. No tokens give no stretch. */
export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  if (tokens.length === 0) return [];
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    if (token.key === "(") depth++;
    if (token.key === ")") depth--;
    if (token.key === "," && depth <= 0) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

/** The names in "a, b, c". */
export function parseNames(tokens: readonly Token[]): Token[] {
  return splitAtCommas(tokens).map(([name, extra]) => {
    if (name?.kind !== "name") throw unexpected(name, "a name");
    if (extra) throw unexpected(extra, "a comma");
    return name;
  });
}

/** Tokens as they were typed, with a space wherever they came from different places. */
export function writtenText(tokens: readonly Token[]): string {
  const gapBefore = (token: Token, previous: Token | undefined): string => {
    if (!previous) return "";
    const gap = previous.file === token.file && previous.end <= token.start;
    const text = gap ? token.file.text.slice(previous.end, token.start) : " ";
    return /^[ \t\u3000]*$/.test(text) ? text : " ";
  };
  return tokens.map((token, index) => gapBefore(token, tokens[index - 1]) + token.text).join("");
}
