// Quick fixes. A diagnostic carries its own where they take knowledge of the tree. The others follow
// from the set phrases of its help, so that every stage that uses a phrase gets the fix.
import { type Diagnostic, type Fix, insertion, replacement } from "../../lang/diagnostics.ts";
import type { Span } from "../../lang/source.ts";
import { suggest } from "../../lang/suggest.ts";

const WORD = /^[\p{ID_Continue}$#]+$/u;
const WORDS = /[\p{ID_Continue}$@]+/gu;
const STRINGS = /(?<=(["'`]))[^"'`\n]+(?=\1)/g;

type Phrase = readonly [
  RegExp,
  (found: string[], span: Span, diagnostic: Diagnostic) => Fix | undefined,
];

const PHRASES: readonly Phrase[] = [
  [/Did you mean `(.+?)`\?/, ([meant], span, diagnostic) => respelling(meant, span, diagnostic)],
  [/Use a type such as `(\w+)`/, ([type], span) => widening(type, span)],
  [/[Ww]rite `([^`]+)` before it/, ([text], span) => insertion(span, span.start, `${text} `)],
  [/[Ww]rite `([^`]+)` after it/, ([text], span) => suffix(text, span)],
  [/^Write ("[^"]+")\.$/, ([path], span) => replacement(span, path)],
  [
    /(?:^|\. )Write `([^\s.(`]+|console\.log|this\.[^`]+|typeof \w+)(?:\(\.\.\.\))?`(?:[.,]| or)/,
    ([word], span) => (WORD.test(textOf(span)) ? replacement(span, word) : undefined),
  ],
];

const textOf = ({ file, start, end }: Span): string => file.text.slice(start, end);

/** The best first. */
export function fixesFor(diagnostic: Diagnostic): readonly Fix[] {
  const { fixes, span, help = "" } = diagnostic;
  if (fixes || !span || span.file.isLibrary) return fixes ?? [];
  return PHRASES.flatMap(([phrase, fix]) => {
    const found = phrase.exec(help);
    return (found && fix(found.slice(1), span, diagnostic)) ?? [];
  });
}

/** The place may be a whole call, so the misspelt name or path has to be found in it. */
function respelling(meant: string, span: Span, { code, message }: Diagnostic): Fix | undefined {
  const { file } = span;
  // After a misspelt keyword, it is the next word that does not parse.
  const start = code === "syntax" ? file.text.lastIndexOf("\n", span.start) + 1 : span.start;
  const text = file.text.slice(start, span.end);
  const paths = [...text.matchAll(STRINGS)].flatMap(({ 0: path, index }) => {
    const name = path.replace(/^.*[/\\]/, "");
    const stem = path.replace(/(\.ny6)?\.m?[jt]s$/, "");
    return [
      [name, index + path.length - name.length],
      [stem, index],
    ] as const;
  });
  const words = [...text.matchAll(WORDS)].map(({ 0: word, index }) => [word, index] as const);
  const slips = [...paths, ...words].filter(
    ([written]) => meant === `this.${written}` || suggest(written, [meant]),
  );
  const slip = slips.findLast(([written]) => message.includes(`\`${written}\``)) ?? slips[0];
  if (!slip) return undefined;
  const [written, index] = slip;
  return replacement({ file, start: start + index, end: start + index + written.length }, meant);
}

/** Only where the value stands straight after the annotation that it does not fit. */
function widening(type: string, { file, start }: Span): Fix | undefined {
  const line = file.text.slice(file.text.lastIndexOf("\n", start) + 1, start);
  const [rest, old] = /(?<=:\s*)([iu]\d+)\s*=\s*$/.exec(line) ?? [];
  if (!rest) return undefined;
  const from = start - rest.length;
  const fix = replacement({ file, start: from, end: from + old.length }, type);
  return { ...fix, title: `Change the type to \`${type}\`` };
}

function suffix(text: string, span: Span): Fix {
  if (!text.startsWith("as ")) return insertion(span, span.end, text);
  const value = textOf(span);
  const cast = `${WORD.test(value) ? value : `(${value})`} ${text}`;
  return { ...replacement(span, cast), title: `Keep the low bits, with \`${text}\`` };
}
