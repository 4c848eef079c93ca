// What several commands have in common.
import { type Command, InvalidArgumentError, Option } from "commander";
import { findPart, type Part, PARTS } from "../../chip/parts.ts";

export interface ProgramFlags {
  readonly release?: boolean;
  readonly chip?: Part;
}

export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;

export const jsonOption = (): Option =>
  new Option("--json", "print one JSON object, also on failure");

/** For an option that may be given several times. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Adds the program's file and the flags of ProgramFlags. */
export function takesProgram(
  command: Command,
  kinds: string = "source (.ny6.ts), assembly (.asm) or ROM (.rom)",
): Command {
  return takesBuildFlags(command.argument("<file>", kinds));
}

export function takesBuildFlags(command: Command): Command {
  return command
    .option(
      "--release",
      "leave out run-time checks, console.log and assert; make the code smallest",
    )
    .option(
      "--chip <part>",
      "the part, such as NY6B035A (default: what the program names, or NY6C)",
      parsePart,
    );
}

function parsePart(name: string): Part {
  const part = findPart(name);
  if (part) return part;
  throw new InvalidArgumentError(`The parts are ${PARTS.map((known) => known.name).join(", ")}.`);
}

/** A path to write to, with backslashes taken as they are on Windows. */
export function outputPath(written: string): string {
  if (written.trim() === "") throw new InvalidArgumentError("It is empty.");
  return written.replaceAll("\\", "/");
}
