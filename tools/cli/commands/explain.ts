import type { Command } from "commander";
import { columns, joinSections, wrapped } from "../../../lang/plain-text.ts";
import { didYouMean } from "../../../lang/suggest.ts";
import { CHIP_TERMS, explainChipTerm, formatChipExplanation } from "../../explain/chip.ts";
import { CODES, entriesFor, formatCode } from "../../explain/codes.ts";
import { DIRECTIVE_TERMS, explainDirective, formatDirective } from "../../explain/directives.ts";
import {
  explainLibraryName,
  formatLibraryExplanation,
  libraryEntries,
  type LibraryExplanation,
} from "../../explain/library.ts";
import { explainProgram, formatExplanation, onlyLine } from "../../explain/program.ts";
import { libraryDeclarations } from "../../host/declarations.ts";
import { MAIN_FILES, programKind } from "../../host/load.ts";
import { statOf } from "../../host/node-files.ts";
import { readApi } from "../../web/api-names.ts";
import { openProgram } from "../open-program.ts";
import { examples, jsonOption, type ProgramFlags, takesBuildFlags } from "../options.ts";
import { printStage } from "../stages.ts";
import { type Terminal, usageFailure } from "../terminal.ts";

interface ExplainFlags extends ProgramFlags {
  readonly emit?: string;
}

export function define(command: Command, terminal: Terminal): void {
  command.argument(
    "[topic]",
    "FILE or FILE:LINE, a library name, an instruction, a register, a directive or a diagnostic's code",
  );
  takesBuildFlags(command)
    .option("--emit <stage>", "print an earlier stage of FILE: ir, optimised, machine or asm")
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples(
        "ny6 explain main.ny6.ts:7 --release",
        "ny6 explain main.ny6.ts --emit ir",
        "ny6 explain delay",
        "ny6 explain SUBL",
        "ny6 explain out-of-ram",
      ),
    )
    .action((topic: string | undefined, flags: ExplainFlags) => explain(topic, flags, terminal));
}

async function explain(
  topic: string | undefined,
  flags: ExplainFlags,
  terminal: Terminal,
): Promise<void> {
  if (topic === undefined) return listTopics(terminal);
  const [, file = topic, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(topic) ?? [];
  if (!programKind(file) && explainName(topic, terminal)) return;
  if (programKind(file) || /[./\\]/.test(file) || statOf(file))
    return explainFile(file, line === undefined ? undefined : Number(line), flags, terminal);
  throw usageFailure(
    `${topic} is not a program, a library name, an instruction, a register, a directive or a diagnostic's code.`,
    didYouMean(topic, [
      ...library().map(({ name }) => name.replace(/.*\./, "")),
      ...CHIP_TERMS,
      ...DIRECTIVE_TERMS,
      ...CODES.map(({ code }) => code),
    ]) ?? "`ny6 explain` alone lists them.",
  );
}

const library = (): LibraryExplanation[] => libraryEntries(readApi(libraryDeclarations()));

function listTopics(terminal: Terminal): void {
  const codes = CODES.map(({ code, kind, title }) => ({ code, kind, title }));
  const names = library()
    .map(({ name }) => name)
    .filter((name) => !name.includes("."));
  terminal.json({ library: names, chip: CHIP_TERMS, directives: DIRECTIVE_TERMS, codes });
  terminal.print(
    joinSections([
      ["ny6 explain FILE[:LINE] shows what each line of a program became. It also knows these."],
      ["The library, and every member of these:", ...wrapped(names.join(" "), "  ")],
      ["Instructions and registers:", ...wrapped(CHIP_TERMS.join(" "), "  ")],
      ["Directives and selectors:", ...wrapped(DIRECTIVE_TERMS.join(" "), "  ")],
      [
        "Diagnostics and faults:",
        ...columns(codes.map(({ code, kind, title }) => [code, kind, title])),
      ],
    ]),
  );
}

/** A word may be several things: `play` is a function and, in any letter case, an instruction. */
function explainName(topic: string, terminal: Terminal): boolean {
  const pages: string[] = [];
  // A project's folder may well be called `keypad`, and it comes first.
  const isProject = MAIN_FILES.some((name) => statOf(`${topic}/${name}`));
  const names = isProject ? [] : explainLibraryName(library(), topic);
  if (names.length > 0) {
    terminal.json({ library: names });
    pages.push(...names.map(formatLibraryExplanation));
  }
  // As a diagnostic prints it, or bare.
  const entries = entriesFor(topic.replace(/^\w*\[(.*)\]:?$/, "$1"));
  if (entries.length > 0) {
    const codes = entries.map(({ wrong, mended, ...entry }) => ({
      ...entry,
      wrong: wrong?.command ?? wrong?.source,
      mended: mended?.command ?? mended?.source,
    }));
    terminal.json({ codes });
    pages.push(...entries.map(formatCode));
  }
  const explanation = explainChipTerm(topic);
  if (explanation) {
    terminal.json(explanation);
    pages.push(formatChipExplanation(explanation));
  }
  const directive = isProject ? undefined : explainDirective(topic);
  if (directive) {
    terminal.json({ directive });
    pages.push(formatDirective(directive));
  }
  if (pages.length > 0) terminal.print(pages.join("\n"));
  return pages.length > 0;
}

async function explainFile(
  file: string,
  line: number | undefined,
  flags: ExplainFlags,
  terminal: Terminal,
): Promise<void> {
  if (programKind(file) === "rom")
    throw usageFailure(
      `${file} is a ROM, which has no source lines.`,
      `Try \`ny6 disasm ${file}\`.`,
    );
  const program = await openProgram(file, flags, terminal);
  if (flags.emit !== undefined) return printStage(program, flags.emit, terminal);

  let explanation = explainProgram((program.build ?? program.assembly)!);
  if (line !== undefined) {
    const text = program.debugInfo?.files.find(({ path }) => path === program.path)?.text ?? "";
    const lines = text.replace(/\n$/, "").split("\n");
    if (line < 1 || line > lines.length)
      throw usageFailure(`${file} has no line ${line}.`, `Its lines are 1 to ${lines.length}.`);
    explanation = onlyLine(explanation, program.path, line, lines[line - 1]);
  }
  terminal.json(explanation);
  terminal.print(formatExplanation(explanation));
}
