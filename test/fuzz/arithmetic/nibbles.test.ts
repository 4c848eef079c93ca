import { describe, expect, test } from "vitest";
import { compileText } from "../../support/firmware.ts";
import { shownBy, withHarness } from "../harness.ts";

const shown = async (body, release) => shownBy(await compileText(withHarness(body), { release }));

type Meaning = (a: number, b: number) => number | boolean;

const OPERATIONS: Record<string, Meaning> = {
  "a + b": (a, b) => a + b,
  "a - b": (a, b) => a - b,
  "a * b": (a, b) => a * b,
  "a & b": (a, b) => a & b,
  "a | b": (a, b) => a | b,
  "a ^ b": (a, b) => a ^ b,
  "Math.min(a, b)": Math.min,
  "Math.max(a, b)": Math.max,
  "Math.abs(a) - ~b": (a, b) => Math.abs(a) - ~b,
  "a === b ? 1 : 0": (a, b) => a === b,
  "a !== b ? 1 : 0": (a, b) => a !== b,
  "a < b ? 1 : 0": (a, b) => a < b,
  "a <= b ? 1 : 0": (a, b) => a <= b,
  "a > b ? 1 : 0": (a, b) => a > b,
  "a >= b ? 1 : 0": (a, b) => a >= b,
  "b === 0 ? 0 : a / b": (a, b) => b && Math.trunc(a / b),
  "b === 0 ? 0 : a % b": (a, b) => b && a % b,
  "b === 0 ? 0 : Math.floor(a / b)": (a, b) => b && Math.floor(a / b),
  "a << (b as u4)": (a, b) => a << (b & 15),
  "a >> (b as u4)": (a, b) => a >> (b & 15),
};

const NIBBLES = Array.from({ length: 16 }, (_, value) => value);
const valueOf = (nibble: number, type: string) =>
  type === "i4" && nibble > 7 ? nibble - 16 : nibble;
const digits = (value: ReturnType<Meaning>) =>
  [0, 4].map((at) => ((Number(value) >> at) & 15).toString(16)).join("");
const showAll = (b: string) =>
  Object.keys(OPERATIONS)
    .map((text) => `show8((${text.replaceAll(/\bb\b/g, b)}) as u8);`)
    .join("\n");
const resultsOf = (a: number, b: number) =>
  Object.values(OPERATIONS)
    .map((meaning) => digits(meaning(a, b)))
    .join("");

describe.each([false, true])(
  "every 4-bit operation on every pair of operands (release: %s)",
  (release) => {
    test.each([
      ["u4", "u4"],
      ["u4", "i4"],
      ["i4", "u4"],
      ["i4", "i4"],
    ])("%s and %s", async (first, second) => {
      const program = `for (let i = 0; i < 256; i++) {
      const a = ((i >> 4) ^ zero) as ${first}; const b = (i ^ zero) as ${second};\n${showAll("b")}\n}`;
      const results = NIBBLES.flatMap((a) =>
        NIBBLES.map((b) => resultsOf(valueOf(a, first), valueOf(b, second))),
      );
      expect(await shown(program, release)).toBe(results.join(""));
    });
  },
);

test.each(["u4", "i4"])("and of every %s with every constant but 0", async (type) => {
  const constants = NIBBLES.slice(1).map((nibble) => valueOf(nibble, type));
  const program = `for (let i = 0; i < 16; i++) {
    const a = (i ^ zero) as ${type};\n${constants.map((b) => showAll(`(${b})`)).join("\n")}\n}`;
  const results = NIBBLES.flatMap((a) => constants.map((b) => resultsOf(valueOf(a, type), b)));
  expect(await shown(program, true)).toBe(results.join(""));
});
