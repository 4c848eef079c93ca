import { compileText, OPAQUE } from "../support/firmware.ts";

/** Values that the compiler cannot know. */
const INPUTS = `${OPAQUE}const nibble: u4 = port.B.read();
const byte: u8 = port.C.read() | (port.D.read() << 4);
`;

/** The optimised IR of a program that may use `zero`, `nibble` and `byte`. */
export async function optimised(source: string, release = true): Promise<string> {
  const { stages } = await compileText(INPUTS + source, { release, emit: ["optimised"] });
  return stages.optimised!;
}

/** The types that the IR gives the variables of this name. */
export function typesOf(name: string, ir: string): string[] {
  const found = ir.matchAll(new RegExp(`\\b${name}(?:\\.\\d+)?: ([iu]\\d+)`, "g"));
  return [...new Set([...found].map(([, type]) => type))];
}

export function countOf(pattern: RegExp, ir: string): number {
  return ir.split("\n").filter((line) => pattern.test(line)).length;
}
