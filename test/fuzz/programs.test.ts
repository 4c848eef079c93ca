import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { generateProgram } from "./arithmetic/generate.ts";
import { replay } from "./finding.ts";
import { judgeProgram } from "./generators.ts";
import { leaves, reduce } from "./reduce.ts";
import { print } from "./tree.ts";

const FOUND = new URL("found/", import.meta.url);
const SEEDS = Array.from({ length: 10 }, (_, seed) => seed);

describe("random programs show what BigInt arithmetic gives, in debug and release", () => {
  test.each(SEEDS)("seed %i", async (seed) =>
    expect(await judgeProgram("arithmetic", seed)).toMatchObject({ outcome: "agreed" }),
  );
});

describe("programs that once failed", () => {
  test.each(readdirSync(FOUND))("%s", async (name) =>
    expect(await replay(readFileSync(new URL(name, FOUND), "utf8"))).toMatchObject({
      outcome: "agreed",
    }),
  );
});

test("a failing program is reduced to the part that fails", async () => {
  const fails = async (program) => print(program, "firmware").includes(" % ");
  const programs = SEEDS.map(generateProgram).filter((program) =>
    print(program, "firmware").includes(" % "),
  );
  const reduced = await reduce(programs[0], leaves(), fails);
  expect(await fails(reduced)).toBe(true);
  expect(print(reduced, "firmware").length).toBeLessThan(print(programs[0], "firmware").length / 4);
});
