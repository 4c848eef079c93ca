// `npm run translations` says which translations are behind. Given files, it marks those as up to date.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../tools/host/package-root.ts";
import {
  faultsOf,
  readRecords,
  RECORD_FILE,
  recordOf,
  translationPairs,
} from "./translation-state.ts";

const root = packageRoot();
const pairs = translationPairs(root);
const named = process.argv.slice(2).map((path) => path.replaceAll("\\", "/"));
const unknown = named.filter((path) => !pairs.some(({ translation }) => translation === path));

if (named.length > 0) {
  const earlier = readRecords(root);
  const records = pairs.map(({ original, translation }) => [
    translation,
    named.includes(translation)
      ? recordOf(original, readFileSync(join(root, original), "utf8"))
      : earlier[translation],
  ]);
  writeFileSync(
    join(root, RECORD_FILE),
    `${JSON.stringify(Object.fromEntries(records), undefined, 2)}\n`,
  );
}

const faults = [
  ...unknown.map((path) => `${path} is not a translation. Name one such as README.zh-CN.md.`),
  ...pairs.flatMap((pair) => faultsOf(root, pair)),
];
console.log(faults.length > 0 ? faults.join("\n") : "Every translation is up to date.");
process.exitCode = faults.length > 0 ? 1 : 0;
