// A lesson's Markdown as elements. HTML in it stays text, and a link leads only to the web.
import type { MarkedToken, Token } from "marked";
import { blocksOf } from "../../learn/lesson-text.ts";
import { type Child, element } from "./dom.ts";

const SAFE_LINK = /^(https?:|#|manual\.html)/i;

const childrenOf = (tokens: readonly Token[] = []): Child[] =>
  (tokens as MarkedToken[]).flatMap(draw);

function draw(token: MarkedToken): Child | Child[] {
  switch (token.type) {
    case "space":
    case "def":
      return [];
    case "paragraph":
      return element("p", {}, ...childrenOf(token.tokens));
    case "heading":
      return element("h3", {}, ...childrenOf(token.tokens));
    case "strong":
    case "em":
    case "del":
    case "blockquote":
      return element(token.type, {}, ...childrenOf(token.tokens));
    case "br":
    case "hr":
      return element(token.type);
    case "code":
      return element("pre", {}, token.text);
    case "codespan":
      return element("code", {}, token.text);
    case "list": {
      const items = token.items.map(({ tokens }) => element("li", {}, ...childrenOf(tokens)));
      if (!token.ordered) return element("ul", {}, ...items);
      return element("ol", { start: Number(token.start) }, ...items);
    }
    case "table": {
      const rows = [token.header, ...token.rows].map((cells, at) =>
        element(
          "tr",
          {},
          ...cells.map((c) => element(at ? "td" : "th", {}, ...childrenOf(c.tokens))),
        ),
      );
      return element("table", {}, ...rows);
    }
    case "link": {
      const { href, tokens } = token;
      if (!SAFE_LINK.test(href)) return childrenOf(tokens);
      const target = href.startsWith("#") ? "" : "_blank";
      return element("a", { href, target, rel: "noreferrer" }, ...childrenOf(tokens));
    }
    case "text":
      return token.tokens ? childrenOf(token.tokens) : token.text;
    default:
      return token.text;
  }
}

export const markdown = (text: string): Child[] => childrenOf(blocksOf(text));
