// The manual as one HTML file for the playground. It needs no script and no other file.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { Marked } from "marked";
import { type Locale, localeOf, LOCALES } from "../tools/texts/texts.ts";

const STYLE = `
:root { color-scheme: light dark; --edge: light-dark(#d5dbdf, #2e3a42); --well: light-dark(#f4f6f7, #1e272d); }
body { display: flex; gap: 32px; max-width: 1180px; margin: 0 auto; padding: 16px; font: 15px/1.55 system-ui, sans-serif; }
nav { position: sticky; top: 16px; display: grid; flex: none; align-self: start; gap: 3px; width: 200px; max-height: 96vh; overflow: auto; }
main { min-width: 0; }
a { color: light-dark(#0b6e6e, #4fd1c5); }
h1 { margin-top: 0; }
pre { overflow: auto; padding: 10px; border-radius: 8px; background: var(--well); font-size: 13px; line-height: 1.3; }
table { display: block; overflow: auto; margin: 1em 0; border-collapse: collapse; }
th, td { padding: 4px 10px; border: 1px solid var(--edge); text-align: left; }
img { max-width: 100%; }
article { display: none; scroll-margin-top: 16px; }
article:target, article:has(:target), main:not(:has(:target)) article:first-child { display: block; }
@media (max-width: 760px) { body { flex-direction: column-reverse; } nav { position: static; max-height: none; } }
`;

/** As GitHub makes them, so that the pages' own links work. */
const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\d _-]/gu, "")
    .replaceAll(" ", "-");

const idOf = (path: string): string => posix.basename(path, ".md");

const localeIn = (path: string): Locale =>
  localeOf(/\.([\w-]+)\.md$/.exec(path)?.[1] ?? "") ?? "en";

function render(root: string, path: string, pages: readonly string[]): string {
  const beside = (href: string): string => posix.join(posix.dirname(path), href);
  const marked = new Marked({
    renderer: {
      heading({ depth, text, tokens }) {
        const id = `${idOf(path)}/${anchorOf(text)}`;
        return `<h${depth} id="${id}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
      link({ href, tokens }) {
        const text = this.parser.parseInline(tokens);
        if (/^https?:/.test(href)) return `<a href="${href}">${text}</a>`;
        const [file, anchor] = href.split("#");
        const target = file ? beside(file) : path;
        // The site carries no source files, so a link to one is left as text.
        if (!pages.includes(target)) return text;
        return `<a href="#${idOf(target)}${anchor ? `/${anchor}` : ""}">${text}</a>`;
      },
    },
    walkTokens(token) {
      if (token.type !== "image") return;
      const base64 = readFileSync(join(root, beside(token.href))).toString("base64");
      token.href = `data:image/png;base64,${base64}`;
    },
  });
  const html = marked.parse(readFileSync(join(root, path), "utf8"), { async: false });
  return `<article id="${idOf(path)}" lang="${localeIn(path)}">\n${html}</article>`;
}

export function buildManual(root: string): string {
  const read = (path: string): string => readFileSync(join(root, path), "utf8");
  const listed = read("README.md").match(/(?<=^\| \[.*\]\()docs\/[\w.-]+\.md/gm) ?? [];
  const others = [
    ...readdirSync(root).filter((name) => /^README\..*md$/.test(name)),
    ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`),
  ].filter((path) => path.endsWith(".md"));
  const pages = [...new Set(["README.md", ...listed, ...others])];
  const links = pages.map((path) => {
    const title = new Marked().parseInline(/^# (.*)/m.exec(read(path))![1], { async: false });
    const language = localeIn(path) === "en" ? "" : ` (${LOCALES[localeIn(path)]})`;
    return `<a href="#${idOf(path)}">${title}${language}</a>`;
  });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>ny6 manual</title>
<style>${STYLE}</style>
<nav>${links.join("\n")}</nav>
<main>${pages.map((path) => render(root, path, pages)).join("\n")}</main>
</html>
`;
}
