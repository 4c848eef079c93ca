import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLOCK_HZ } from "../../chip/parts.ts";
import { runFirmware } from "../../runtime/run.ts";
import { CODES } from "../../tools/explain/codes.ts";
import { loadProgram } from "../../tools/host/load.ts";
import { memoryFiles } from "../../tools/host/memory-files.ts";
import { stressBuilds } from "../../tools/stress/stress.ts";
import { enterFolder, ny6 } from "../support/command-line.ts";

/** A sentence may start with code, a number or a file's name. */
const SENTENCES = /^([^a-z]|\S+\.\w+ )[^]*[.?]$/;

function described(diagnostics) {
  for (const { message, help } of diagnostics)
    for (const text of help ? [message, help] : [message]) expect(text).toMatch(SENTENCES);
  return diagnostics.map(({ severity, code }) => `${severity} ${code}`);
}

/** What building and running an example gives, as "kind code". */
async function outcomeOf({ source, language, files = {}, command }, kind) {
  const main = language ? "main.asm" : "main.ny6.ts";
  const made = Object.entries(files).map(([name, file]) => [
    name,
    typeof file === "string" ? file : file(),
  ]);
  const contents = { [main]: source, ...Object.fromEntries(made) };
  if (command) {
    enterFolder(contents);
    return described((await ny6(...command.split(" "), "--json")).json.diagnostics);
  }
  const { diagnostics, program } = await loadProgram(main, { files: memoryFiles(contents) });
  if (kind === "finding") {
    const settings = { for: 60 * CLOCK_HZ, sleepsWithin: 5 * CLOCK_HZ };
    const { findings } = stressBuilds([{ kind: "given", firmware: program }], settings);
    return findings.map(({ code }) => `finding ${code}`);
  }
  const { faults = [], warnings = [] } = program ? runFirmware(program, { cycles: 1_000_000 }) : {};
  return [
    ...described(diagnostics),
    ...warnings.map(({ code }) => `warning ${code}`),
    ...faults.map(({ code }) => `fault ${code}`),
  ];
}

describe.each(CODES.filter(({ wrong }) => wrong))(
  "$kind $code",
  ({ code, kind, wrong, mended }) => {
    test("the wrong example gives it, and the mended one nothing at all", async () => {
      expect(await outcomeOf(wrong, kind)).toContain(`${kind} ${code}`);
      expect(await outcomeOf(mended, kind)).toEqual([]);
    });
  },
);

const sourceTexts = ["chip", "lang", "compiler", "runtime", "stdlib", "tools"].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith(".ts") && !/generated|explain.codes/.test(path))
    .map((path) => readFileSync(join(folder, path), "utf8")),
);

/** The ways in which the source names a code: as the first argument of a report, or as `code`. */
const CODE_PATTERNS = [
  /(?:\berror|\bwarn|\bfail|\bfault|Problem|Fault|Error)\(\s*"([a-z]+(?:-[a-z]+)*)",/g,
  /\b(?:code|faultCode|warning): "([a-z]+(?:-[a-z]+)*)"/g,
  /\bcheck\([^;"]*,\s*"([a-z]+(?:-[a-z]+)+)",/g,
];

test("every code in the source has an entry", () => {
  const used = new Set(
    sourceTexts.flatMap((text) =>
      CODE_PATTERNS.flatMap((pattern) => [...text.matchAll(pattern)].map((match) => match[1])),
    ),
  );
  expect(used.size).toBeGreaterThan(30);
  expect([...used].filter((code) => !CODES.some((entry) => entry.code === code))).toEqual([]);
});

test("only an internal error goes without examples", () => {
  expect(CODES.filter(({ wrong, mended }) => !wrong || !mended).map(({ code }) => code)).toEqual([
    "internal-error",
  ]);
});
