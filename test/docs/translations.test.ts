import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  changesIn,
  faultsOf,
  gapIn,
  recordOf,
  translationPairs,
} from "../../scripts/translation-state.ts";
import { packageRoot } from "../../tools/host/package-root.ts";
import { COMMENT } from "../../tools/learn/comments.ts";
import { readCourseFolder } from "../../tools/learn/host/course-folder.ts";
import { BLANK_ASSEMBLY, BLANK_SOURCE } from "../../tools/web/blank-programs.ts";

const root = packageRoot();

test.each(translationPairs(root))("$translation is whole and up to date", (pair) => {
  const faults = faultsOf(root, pair);
  if (faults.length > 0) expect.fail(faults.join("\n"));
});

test("every comment of a starter or a solution is in course/comments.zh-CN.json", () => {
  const { files } = readCourseFolder();
  const programs = Object.keys(files).filter((path) => /\/(starter|solution)\./.test(path));
  const texts = [BLANK_ASSEMBLY, BLANK_SOURCE, ...programs.map((path) => String(files[path]))];
  const translated = Object.keys(JSON.parse(String(files["comments.zh-CN.json"])));
  expect(new Set(translated)).toEqual(new Set(texts.join("\n").match(COMMENT)));
});

test("the page's code keeps no words of its own for its controls", () => {
  const folder = `${root}/tools/web/page`;
  const label =
    /(?:\b(?:button|heading|confirm|prompt|showDialog)\(|iconButton\("\w+", |ariaLabel: |showBanner\("\w+", )["`][A-Z][a-z][^"`]*/g;
  const found = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".ts"))
    .flatMap((path) => readFileSync(`${folder}/${path}`, "utf8").match(label) ?? []);
  expect(found, "Put each in tools/texts/en.json and zh-CN.json, and call t()").toEqual([]);
});

test("a changed passage is named, with the way to mark it; padding is no change", () => {
  const pair = { original: "a.md", translation: "a.zh-CN.md" };
  const text = "# Toy\n\n| a | b |\n| - | - |\n| ten | toys |\n";
  const record = recordOf("a.md", text);
  expect(changesIn(pair, text.replace("| a |", "| a    |"), record)).toEqual([]);
  expect(changesIn(pair, text.replace("ten", "six"), record).join("\n")).toMatch(
    /line 5: \| six \| toys \|\n.*no longer there: \| ten.*\n.*npm run translations -- a.zh-CN.md$/,
  );
});

test.each([
  ["a.json", '{"a":"x","b":"y"}', '{"b":"乙"}', "a: x"],
  ["a.json", '{"a":"{count} toys"}', '{"a":"玩具"}', "{count} toys"],
  ["a.md", "- one\n- two\n", "- 一\n", "line 2: - two"],
  ["a.md", "```ts\nf(1); // one\n```", "```ts\nf(2); // 一\n```", "f(1)"],
])("what a translation lacks is named (%#)", (path, original, translation, named) => {
  const pair = { original: path, translation: path };
  expect(gapIn(pair, [original, translation])[1]).toContain(named);
});
