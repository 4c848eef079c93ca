// A misspelt ELSE or CASE is an error only if it is assembled. In a branch that is passed over, or
// with a colon that makes it a label, it would move the branch's end without a word.
import { didYouMean, suggest } from "../../lang/suggest.ts";
import { type Block, BLOCK_WORDS } from "./blocks.ts";
import type { Context, Expander } from "./expand.ts";
import { KEYWORDS, nameKey } from "./names.ts";
import { labelTokenCount } from "./parse-statement.ts";
import type { Line, Token } from "./tokens.ts";

/** Other assemblers' words for a branch, which are too far from ours to count as slips. */
const FOREIGN_WORD = /^(ELSE|ELS?IF|OTHERWISE$)/;
const BRANCH_WORDS = BLOCK_WORDS.filter((word) => /IF|ELSE|CASE|DEFAULT|SW/.test(word));

/** Each line gets one warning, however often its block is run. */
const checkedBlocks = new WeakSet<Block>();

/** Looks at the lines that stand directly in an IF or a SWITCH. They may be any text, so it only warns. */
export function warnOfMisspellings(expander: Expander, block: Block, context: Context): void {
  if (checkedBlocks.has(block) || context.isInCblock) return;
  checkedBlocks.add(block);
  const inLabels = block.sections[0].directive === "SWITCH" ? ["DEFAULT", "BREAK"] : ["ELSE"];
  for (const line of block.sections.flatMap(({ body }) => body)) {
    if ("sections" in line) continue;
    const warn = (token: Token, message: string, help: string | undefined): void =>
      expander.reporter.warn(
        { span: token, notes: context.notes },
        "misspelt-directive",
        message,
        help,
      );
    const label = strayLabel(line, inLabels);
    if (label)
      warn(
        label,
        `\`${label.text}:\` is a label, so no branch begins or ends here.`,
        `If \`${suggest(label.text, inLabels) ?? label.key}\` is meant, write that, with no colon.`,
      );
    const word = strayWord(line, expander, context);
    if (word)
      warn(
        word,
        `\`${line.file.text.slice(line.start, word.end)}\` is not a directive, so no branch begins or ends here.`,
        didYouMean(plainKey(word), BRANCH_WORDS) ??
          "The words that divide a block are `ELIF`, `ELSE`, `CASE` and `DEFAULT`.",
      );
  }
}

const plainKey = ({ text }: Token): string => nameKey(text.normalize("NFKC"));

/** A label that is one of `words`, or is close to one and is mentioned nowhere else in its file. */
function strayLabel({ tokens: [name, colon], file }: Line, words: string[]): Token | undefined {
  if (name?.kind !== "name" || colon?.key !== ":") return undefined;
  if (words.includes(name.key)) return name;
  if (!suggest(name.key, words)) return undefined;
  return nameKey(file.text).split(name.key).length === 2 ? name : undefined;
}

/** The first word of a line, if it means nothing and looks like a directive. */
function strayWord(line: Line, expander: Expander, { parameters }: Context): Token | undefined {
  const tokens = line.tokens.slice(labelTokenCount(line.tokens));
  const mark = tokens[0]?.kind === "mark" ? tokens[0].key : undefined;
  const [head, next] = tokens.slice(mark ? 1 : 0);
  if (head?.kind !== "name" || next?.key === "EQU" || next?.key === "=") return undefined;
  if (expander.macroNamed(head.key) || parameters?.has(head.key)) return undefined;
  if (expander.reporter.hasErrorAt(line)) return undefined;
  const key = expander.substitution.defines.get(head.key)?.[0]?.key ?? plainKey(head);
  if (BRANCH_WORDS.includes(key)) return head;
  if (KEYWORDS.has(key) || expander.substitution.defines.has(head.key)) return undefined;
  if (mark !== "#" && !FOREIGN_WORD.test(key) && !suggest(key, BRANCH_WORDS)) return undefined;
  // If it turns out to be a macro that is defined further down, the text is read again.
  expander.missed.add(head.key);
  return head;
}
