// For a long run: NY6_FUZZ_RUNS=100000 npx vitest run test/lang/fuzz --testTimeout 0
import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatDiagnostic } from "../../lang/format-diagnostic.ts";
import { check, nodesOf } from "./check.ts";

const folder = new URL("cases/", import.meta.url);
const lines = readdirSync(folder).flatMap((name) =>
  readFileSync(new URL(name, folder), "utf8")
    .replace(/ \/\/!.*/g, "")
    .split("\n"),
);
const tokensOf = (text) => text.match(/[\w$]+|\s+|[^]/gu) ?? [];
const vocabulary = [...new Set(tokensOf(lines.join("\n"))), "${", "/*", "=>", "...", "\0", "\\"];

const edit = fc.record({
  at: fc.nat(),
  removed: fc.nat(2),
  inserted: fc.array(fc.constantFrom(...vocabulary), { maxLength: 2 }),
});
const mutant = fc
  .tuple(fc.nat(), fc.integer({ min: 1, max: 6 }), fc.array(edit, { maxLength: 3 }), fc.nat())
  .map(([start, count, edits, damage]) => {
    const from = start % lines.length;
    const tokens = tokensOf(lines.slice(from, from + count).join("\n"));
    for (const { at, removed, inserted } of edits)
      tokens.splice(at % (tokens.length + 1), removed, ...inserted);
    const bytes = Buffer.from(tokens.join(""));
    if (damage % 10 === 0) bytes[damage % (bytes.length + 1)] = damage >> 8;
    return bytes.toString("latin1");
  });

test("a mutated file ends in a whole program or in errors that have a place", () => {
  const property = fc.property(mutant, (bytes) => {
    const { program, errors } = check({ "main.ny6.ts": Buffer.from(bytes, "latin1") });
    for (const error of errors) {
      expect(formatDiagnostic(error)).toContain(`error[${error.code}]`);
      if (error.code === "unreadable-file") continue;
      expect(error.span.start).toBeGreaterThanOrEqual(0);
      expect(error.span.start).toBeLessThan(error.span.file.text.length);
    }
    if (errors.length > 0) return;
    const { body } = program.entry;
    const typeNames = nodesOf(body, "TypeDeclaration").map(({ id }) => id);
    const names = nodesOf(body, "Identifier").filter((id) => !typeNames.includes(id));
    expect(nodesOf(body, "Invalid")).toEqual([]);
    expect(names.filter(({ binding }) => !binding).map(({ name }) => name)).toEqual([]);
  });
  fc.assert(property, { seed: 6, numRuns: Number(process.env.NY6_FUZZ_RUNS ?? 400) });
});
