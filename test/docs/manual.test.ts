import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { formatDiagnostic } from "../../lang/format-diagnostic.ts";
import { CHIP_REFERENCE_PATH, chipReference } from "../../scripts/chip-reference.ts";
import { COMMANDS } from "../../tools/cli/commands.ts";
import { loadProgram } from "../../tools/host/load.ts";
import { memoryFiles } from "../../tools/host/memory-files.ts";
import { cueChunks, midiOf, note, wavOf } from "../sound/media.ts";
import { sine } from "../sound/signals.ts";
import { ny6 } from "../support/command-line.ts";

const PAGES = [
  "README.md",
  "README.zh-CN.md",
  "CONTRIBUTING.md",
  ...readdirSync("docs").map((name) => `docs/${name}`),
].filter((path) => path.endsWith(".md") && existsSync(path));
const FENCE = /^( *)```(\w*)\n([^]*?)^\1```$/gm;
const read = (page: string) => readFileSync(page, "utf8");
const prose = (page: string) => read(page).replace(FENCE, "");

const WAV = wavOf(sine(440, 0.05, 8000), 8000, cueChunks([[200, "cue"]]));
const MIDI = midiOf([...note(0, 200, 60), ...note(200, 200, 64)]);

/** A snippet whose first line is a comment such as `// score.ny6.ts` can be imported by that name. */
function snippetsOf(page: string) {
  const text = read(page);
  return [...text.matchAll(FENCE)]
    .filter(([, , language]) => language === "ts" || language === "asm")
    .map(({ 2: language, 3: code, index }) => ({
      line: text.slice(0, index).split("\n").length,
      name:
        /^(?:\/\/|;) ([\w./-]+\.(?:ts|asm|inc))\n/.exec(code)?.[1] ??
        (language === "ts" ? "snippet.ny6.ts" : "snippet.asm"),
      code,
    }));
}

function anchorsOf(page: string) {
  const headings = [...prose(page).matchAll(/^#+ (.+)$/gm)].map((match) => match[1].toLowerCase());
  return headings.map((heading) => heading.replace(/[^\p{L}\d _-]/gu, "").replaceAll(" ", "-"));
}

const ALL_SNIPPETS = PAGES.flatMap((page) => snippetsOf(page).map(({ code }) => ({ page, code })));
const firstPageWith = (code: string) => ALL_SNIPPETS.find((other) => other.code === code)?.page;

describe.each(PAGES)("%s", (page) => {
  const snippets = snippetsOf(page);
  const unseen = snippets.filter(({ code }) => firstPageWith(code) === page);

  test.each(unseen)("the snippet at line $line builds", async ({ name, code }) => {
    const others = snippets.map((snippet) => [snippet.name, snippet.code]);
    const media = [
      ...snippets
        .map((snippet) => snippet.code)
        .join()
        .matchAll(/"([^"\n]+\.(wav|mp3|mid))"/g),
    ];
    const madeUp = media.map(([, path, kind]) => [path, kind === "mid" ? MIDI : WAV]);
    const files = memoryFiles({ ...Object.fromEntries([...others, ...madeUp]), [name]: code });
    const { diagnostics } = await loadProgram(name, { files });
    expect(
      diagnostics
        .filter(({ severity }) => severity === "error")
        .map((error) => formatDiagnostic(error)),
    ).toEqual([]);
  });

  test("its links lead somewhere", () => {
    const links = [
      ...prose(page)
        .replace(/`[^`\n]*`/g, "")
        .matchAll(/\]\((?!https?:)([^)\s]+)\)/g),
    ].map((match) => match[1]);
    const broken = links.filter((link) => {
      const [path, anchor] = link.split("#");
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    });
    expect(broken).toEqual([]);
  });
});

test("the chip's page is what its tables give (npm run docs:chip)", async () => {
  expect(read(CHIP_REFERENCE_PATH)).toBe(await chipReference());
});

test.each(COMMANDS.map(([name]) => name))(
  "the manual names `ny6 %s` and its flags",
  async (name) => {
    const page = read("docs/command-line.md");
    const flags = (await ny6(name, "--help")).stdout.match(/(?<=^ {2}(-\w, )?)--[a-zA-Z]+/gm);
    expect(page).toContain(`\`ny6 ${name}`);
    expect(flags.filter((flag) => !new RegExp(`${flag}\\b`).test(page))).toEqual([]);
  },
);
