// The parts that decide what counts as a failure.
import { describe, expect, test } from "vitest";
import { judgeText } from "./judge.ts";
import { NODE } from "./oracle/chip.ts";
import { askNode } from "./oracle/node.ts";
import { Grammar, rule } from "./small/grammar.ts";
import { FEATURE_NAMES, generateStructure } from "./structure/generate.ts";
import { Tally } from "./tally.ts";
import { featuresOf, fragment, print } from "./tree.ts";

const wait = (ms) => `resume(suspend(), await delay(${ms}));`;
const LATER = `async function later(ms: u8, n: i8) { ${wait("ms")} out(n); }`;

describe("Node on the simulated clock", () => {
  test.each([
    [
      "waits end in order of time",
      `background(() => later(60, 1)); background(() => later(20, 2)); out(3);`,
      [3, 2, 1],
    ],
    [
      "stopping a task ends what it awaits, but not its background calls or a race's losers",
      `const t = task(async () => {
        background(() => later(100, 1));
        resume(suspend(), await race(() => [later(20, 2), later(120, 3)]));
        resume(suspend(), await all(() => [later(60, 4)]));
      });
      t.start(); ${wait(40)} t.stop();`,
      [2, 1, 3],
    ],
    [
      "waits may end at once if their order shows nowhere",
      `await all(() => [later(20, 1), later(20, 1)]);`,
      [1, 1],
    ],
    [
      "a call that has ended is not restarted",
      `for (let i = 0; i < 2; i++) await background(() => later(20, i));`,
      [0, 1],
    ],
  ])("%s", async (_, source, values) =>
    expect(await askNode(LATER + source)).toEqual({ values, ending: "ends" }),
  );

  test.each([
    ["two waits end at once", `await all(() => [later(20, 1), later(20, 2)]);`],
    [
      "a later event restarts a call",
      `for (let i = 0; i < 2; i++) { background(() => later(60, i)); ${wait(20)} }`,
    ],
    [
      "a later event restarts a call",
      `for (let i = 0; i < 2; i++) await race(() => [later(100, i), delay(20)]);`,
    ],
    ["two waits end at once", `await race(() => [later(20, 1), later(20, 1)]); out(0);`],
    ["an await has nothing to wait for", `background(async () => resume(suspend(), await 0));`],
    ["a number would wrap", `fits(100 + 100);`],
  ])("no answer is given if %s", async (doubt, source) =>
    expect(await askNode(LATER + source)).toBe(doubt),
  );
});

test.each([
  ["agreed", "out(zero - 300); out(2);", "[-300 2] and ends"],
  ["agreed", "while (true) out(1);", "[1 1 1] and goes on"],
  ["agreed", "out(1); while (zero < 1) {}", "[1] and spins"],
  ["silently different", "out(1); out(3);", "[1 2] and ends"],
  ["silently different", "out(1); out(2);", "[1] and ends"],
  ["silently different", "out(1);", "[1 1] and goes on"],
  ["silently different", "out(1); while (zero < 1) {}", "[1] and ends"],
  ["silently different", "while (true) out(1);", "[1] and spins"],
  ["silently different", "let unused = 0; out(1);", "[2] and ends"],
  ["warned and agreed", "if (zero < 16) out(1);", "[1] and ends"],
  ["warned and differed", "out([1, 2][zero + 2]);", "[1] and ends"],
  ["refused", "out(missing);", "[1] and ends"],
])("%s: %s for %s", async (outcome, body, expected) =>
  expect(await judgeText(body, expected, NODE)).toMatchObject({ outcome }),
);

test("refusing or skipping most programs does not pass", () => {
  const tally = new Tally();
  tally.add(0, { outcome: "agreed", cause: "" });
  tally.add(1, { outcome: "refused", cause: "unsupported" });
  expect(tally.complaints(0.5)).toEqual([]);
  tally.add(2, { outcome: "warned and agreed", cause: "constant-condition" });
  expect(tally.complaints(0.5)).toEqual(["fewer than 50% agreed"]);
  for (let index = 3; index < 7; index++) tally.add(index, { outcome: "skipped", cause: "" });
  expect(tally.complaints(0.3)).toEqual(["most were skipped"]);
});

test("a grammar numbers each of its programs once", () => {
  const brackets = new Grammar({
    program: [
      rule("", "", () => fragment``),
      rule("pair", "program program", (inner, next) => fragment`<${inner}>${next}`),
    ],
  });
  // The Catalan numbers: 1 + 1 + 2 + 5 + 14 + 42.
  expect(brackets.countUpTo(5)).toBe(65);
  const texts = Array.from({ length: 65 }, (_, at) => print(brackets.program(at), "firmware"));
  expect(new Set(texts).size).toBe(65);
  expect(texts.at(-1)).toHaveLength(10);
});

test("every feature of the generator of structure turns up", () => {
  const missing = new Set(FEATURE_NAMES);
  for (let seed = 0; seed < 5000 && missing.size > 0; seed++)
    for (const feature of featuresOf(generateStructure(seed))) missing.delete(feature);
  expect([...missing]).toEqual([]);
});
