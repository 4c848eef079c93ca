import { expect } from "vitest";
import { compileText } from "../support/firmware.ts";
import { INPUTS, outputInNode, outputOnChip } from "./beside-node.ts";

const VALUES = [
  { nibble: 6, byte: 181 },
  { nibble: 9, byte: 50 },
];

/** The optimised IR of a program that may use `zero`, `nibble` and `byte`. It is not run. */
export async function optimisedText(source: string, release = true): Promise<string> {
  const { stages } = await compileText(INPUTS + source, { release, emit: ["optimised"] });
  return stages.optimised!;
}

/** The same, once the ROM has been seen to put out what the program does in Node. */
export async function optimised(source: string, release = true): Promise<string> {
  const build = await compileText(INPUTS + source, { release, emit: ["optimised"] });
  let outputs = 0;
  for (const values of VALUES) {
    const expected = await outputInNode(INPUTS + source, values, release);
    expect(outputOnChip(build, values).join(), JSON.stringify(values)).toBe(expected.join());
    outputs += expected.length;
  }
  expect(outputs, "the program must put something out").toBeGreaterThan(0);
  return build.stages.optimised!;
}

/** The types that the IR gives the variables of this name. */
export function typesOf(name: string, ir: string): string[] {
  const found = ir.matchAll(new RegExp(`\\b${name}(?:\\.\\d+)?: ([iu]\\d+)`, "g"));
  return [...new Set([...found].map(([, type]) => type))];
}

export function countOf(pattern: RegExp, ir: string): number {
  return ir.split("\n").filter((line) => pattern.test(line)).length;
}
