// Each file in cases/ is firmware. A line that must be reported ends in `//! code: pattern`, and
// the pattern is looked for in the message and the help. No other line may be reported.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { REFUSALS } from "../../lang/syntax/refusals.ts";
import { check, lineOf } from "./check.ts";

const folder = new URL("cases/", import.meta.url);
const read = (name) => readFileSync(new URL(name, folder), "utf8");

test.each(readdirSync(folder))("%s", (name) => {
  const source = read(name);
  const expected = source.split("\n").flatMap((text, index) =>
    Array.from(text.matchAll(/\/\/! ([\w-]+): (.*?)(?= \/\/!|$)/g), ([, code, pattern]) => ({
      line: index + 1,
      code,
      text: expect.stringMatching(new RegExp(pattern)),
    })),
  );
  const actual = check(source).diagnostics.map((diagnostic) => ({
    line: lineOf(diagnostic),
    code: diagnostic.code,
    text: `${diagnostic.message} ${diagnostic.help ?? ""}`,
  }));
  expect(actual).toEqual(expected);
});

test("every refusal has a case, and leaves a program for later stages to look at", () => {
  const { program, errors } = check(read("refused.ny6"));
  const messages = errors.map(({ message }) => message);
  expect(messages).toEqual(expect.arrayContaining(Object.values(REFUSALS).map(([text]) => text)));
  expect(program).toBeDefined();
});
