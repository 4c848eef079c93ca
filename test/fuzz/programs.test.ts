import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkProgram, outcomeOf } from "./check.ts";
import { generateProgram } from "./generate.ts";
import { reduce } from "./reduce.ts";
import { print } from "./tree.ts";

const FOUND = new URL("found/", import.meta.url);
const SEEDS = Array.from({ length: 10 }, (_, seed) => seed);

describe("random programs show what BigInt arithmetic gives, in debug and release", () => {
  test.each(SEEDS)("seed %i", async (seed) =>
    expect(await checkProgram(generateProgram(seed))).toBe("passed"),
  );
});

describe("programs that once failed", () => {
  test.each(readdirSync(FOUND))("%s", async (name) => {
    const text = readFileSync(new URL(name, FOUND), "utf8");
    const detail = /^\/\/ shows: ?(\w*)/.exec(text)![1];
    for (const release of [false, true])
      expect(await outcomeOf(text, release)).toEqual({ kind: "output", detail });
  });
});

test("a failing program is reduced to the part that fails", async () => {
  const fails = async (program) => print(program, "firmware").includes(" % ");
  const programs = SEEDS.map(generateProgram).filter((program) =>
    print(program, "firmware").includes(" % "),
  );
  const reduced = await reduce(programs[0], fails);
  expect(await fails(reduced)).toBe(true);
  expect(print(reduced, "firmware").length).toBeLessThan(print(programs[0], "firmware").length / 4);
});
