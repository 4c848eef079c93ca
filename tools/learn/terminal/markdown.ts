// A lesson's Markdown as lines for a terminal.
import type { MarkedToken, Token } from "marked";
import { columns, displayWidth } from "../../../lang/plain-text.ts";
import { blocksOf } from "../lesson-text.ts";

const LINE_WIDTH = 76;
const CLOSING = "，。、：；！？）”";
/** Chinese may break between any two characters, but not before closing punctuation. */
const WORD = new RegExp(
  String.raw`\s*(?:(?:\x60[^\x60]{1,30}\x60|[^\s\p{sc=Han}${CLOSING}])+|\S)[${CLOSING}]*`,
  "gu",
);

/** `lead` starts the first line, and the others are indented as far. */
export function wrap(paragraph: string, lead: string = ""): string[] {
  const lines = [lead];
  for (const [at, word] of (paragraph.replace(/\s+/g, " ").trim().match(WORD) ?? []).entries()) {
    if (at === 0 || displayWidth(lines.at(-1) + word) <= LINE_WIDTH)
      lines[lines.length - 1] += word;
    else lines.push(" ".repeat(displayWidth(lead)) + word.trimStart());
  }
  return lines;
}

/** Code keeps its backticks, and a link gives its address. */
function plain(tokens: readonly Token[] = []): string {
  const pieces = (tokens as MarkedToken[]).map((token) => {
    if (token.type === "link" && token.text !== token.href)
      return `${plain(token.tokens)} (${token.href})`;
    if (token.type === "escape" || token.type === "image") return token.text;
    return "tokens" in token && token.tokens ? plain(token.tokens) : token.raw;
  });
  return pieces.join("");
}

export const codeLines = (code: string): string[] =>
  code
    .trimEnd()
    .split("\n")
    .map((line) => line && `    ${line}`);

function linesOf(block: MarkedToken, lead: string): string[] {
  switch (block.type) {
    case "space":
      return [];
    case "code":
      return codeLines(block.text);
    case "table":
      return columns([block.header, ...block.rows].map((row) => row.map((c) => plain(c.tokens))));
    case "list":
      return block.items.flatMap(({ tokens }, at) => {
        const bullet = `  ${block.ordered ? `${Number(block.start) + at}.` : "-"} `;
        return (tokens as MarkedToken[]).flatMap((part, index) =>
          linesOf(part, index === 0 ? bullet : " ".repeat(bullet.length)),
        );
      });
    default:
      return wrap(plain([block]), lead);
  }
}

/** A list of lines for each paragraph. `lead` starts the first. */
export const sectionsOf = (markdown: string, lead: string = ""): string[][] =>
  blocksOf(markdown).map((block, at) => linesOf(block, at === 0 ? lead : ""));
