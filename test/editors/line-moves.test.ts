import fc from "fast-check";
import { expect, test } from "vitest";
import { LineMoves } from "../../tools/host/line-moves.ts";

// `*` marks the statement, before and after; lines are separated by ` / `.
test.each([
  ["lines come above it", "a(); / *b();", "x(); / y(); / a(); / *b();"],
  ["it is indented", "*b(); / c();", "if (x) { /   *b(); / } / c();"],
  [
    "it is edited, and a line comes above",
    "a(); / *total += 3; / c();",
    "a(); / lamp.on(); / *total += 4; / c();",
  ],
  ["it is rewritten in its place", "a(); / *b(); / c();", "a(); / *total = 0; / c();"],
  ["it is moved past others", "*a(); / second(); / third();", "second(); / third(); / *a();"],
  [
    "it has twins",
    "f1 { / on(); / } / f2 { / *on(); / }",
    "f0 { / on(); / } / f1 { / on(); / } / f2 { / *on(); / } / end",
  ],
  ["it is deleted", "a(); / *b(); / c();", "a(); / c();"],
])("a statement is followed when %s", (_, before, after) => {
  const [texts, marks] = [
    [before, after].map((text) => text.replace("*", "").replaceAll(" / ", "\n")),
    [before, after].map((text) => text.split(" / ").findIndex((line) => line.includes("*")) + 1),
  ];
  expect(new LineMoves(texts[0], texts[1].replaceAll("\n", "\r\n")).follow(marks[0])).toBe(
    marks[1] || undefined,
  );
});

test("distinct lines are all found, however they are shuffled and whatever comes between", () => {
  const lines = Array.from({ length: 12 }, (_, n) => `step${n}();`);
  const all = [...lines, "", "}", "other();"];
  fc.assert(
    fc.property(fc.shuffledSubarray(all, { minLength: all.length }), (after) => {
      const moves = new LineMoves(lines.join("\n"), after.join("\n"));
      expect(lines.map((_, at) => after[moves.follow(at + 1) - 1])).toEqual(lines);
    }),
  );
});
