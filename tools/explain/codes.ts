// Every diagnostic and fault code, and what `ny6 explain` says of it.

import { joinSections, wrapped } from "../../lang/plain-text.ts";
import type { CodeEntry, Example } from "./code-entry.ts";
import { ASSEMBLER_CODES } from "./codes/assembler.ts";
import { CODEGEN_CODES } from "./codes/codegen.ts";
import { COMMAND_LINE_CODES } from "./codes/command-line.ts";
import { ELABORATE_CODES } from "./codes/elaborate.ts";
import { EMULATOR_CODES } from "./codes/emulator.ts";
import { LANG_CODES } from "./codes/lang.ts";
import { LIBRARY_CODES } from "./codes/library.ts";
import { LINK_CODES } from "./codes/link.ts";
import { OPTIMISER_CODES } from "./codes/optimiser.ts";
import { SOUND_CODES } from "./codes/sound.ts";
import { STRESS_CODES } from "./codes/stress.ts";

export const CODES: readonly CodeEntry[] = [
  LANG_CODES,
  ELABORATE_CODES,
  OPTIMISER_CODES,
  LIBRARY_CODES,
  SOUND_CODES,
  CODEGEN_CODES,
  LINK_CODES,
  ASSEMBLER_CODES,
  EMULATOR_CODES,
  STRESS_CODES,
  COMMAND_LINE_CODES,
].flat();

/** One code may have several entries: as an error that the compiler can see, and as a fault. */
export function entriesFor(code: string): CodeEntry[] {
  return CODES.filter((entry) => entry.code === code.toLowerCase());
}

function exampleLines(heading: string, example: Example | undefined): string[] {
  if (!example) return [];
  const indented = (text: string): string[] =>
    text
      .trimEnd()
      .split("\n")
      .map((line) => `    ${line}`.trimEnd());
  const { source, language, files = {}, command } = example;
  const texts = Object.entries(files).flatMap(([name, contents]) =>
    typeof contents === "string" ? [`  with ${name}:`, ...indented(contents)] : [],
  );
  const title = `${heading}${language ? " (assembly)" : ""}:`;
  return [title, ...indented(command ? `ny6 ${command}` : source), ...texts];
}

export function formatCode({ code, kind, title, reason, wrong, mended }: CodeEntry): string {
  return joinSections([
    [`${kind}[${code}]: ${title}`],
    wrapped(reason),
    exampleLines("Wrong", wrong),
    exampleLines("Mended", mended),
  ]);
}
