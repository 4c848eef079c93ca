import type { MarkupContent } from "vscode-languageserver";
import type { Card } from "../assist/insights.ts";

/** Outside backticks, nothing is markup: a file's name or an instruction's effect may hold any character. */
const escaped = (text: string): string =>
  text
    .split(/(`[^`]+`)/)
    .map((part, at) => (at % 2 === 1 ? part : part.replace(/[\\`*_[\]<&~]/g, "\\$&")))
    .join("");

export function markupOf(cards: readonly Card[], takesMarkdown: boolean): MarkupContent {
  const texts = cards.map(({ heading, paragraphs, listing }) => {
    const code = listing
      ? [(takesMarkdown ? ["```asm", ...listing, "```"] : listing).join("\n")]
      : [];
    const blocks = takesMarkdown
      ? [`**${escaped(heading)}**`, ...code, ...paragraphs.map(escaped)]
      : [heading, ...code, ...paragraphs];
    return blocks.join("\n\n");
  });
  return {
    kind: takesMarkdown ? "markdown" : "plaintext",
    value: texts.join(takesMarkdown ? "\n\n---\n\n" : "\n\n"),
  };
}
