import type { Command } from "commander";
import { hex } from "../../../chip/hex.ts";
import { formatMap } from "../../../compiler/link/map-text.ts";
import { formatSoundBudget } from "../../../compiler/sound/budget.ts";
import { printable, withCommas } from "../../../lang/plain-text.ts";
import { writeBuildFiles } from "../../host/build-files.ts";
import { type LoadedProgram, programKind } from "../../host/load.ts";
import { NodeFiles } from "../../host/node-files.ts";
import { usageOf } from "../../host/usage.ts";
import { openProgram } from "../open-program.ts";
import { examples, jsonOption, outputPath, type ProgramFlags, takesProgram } from "../options.ts";
import { printStage } from "../stages.ts";
import { type Terminal, usageFailure } from "../terminal.ts";

interface BuildFlags extends ProgramFlags {
  readonly output: string;
  readonly map?: boolean;
  readonly emit?: string;
}

export function define(command: Command, terminal: Terminal): void {
  takesProgram(command, "source (.ny6.ts) or assembly (.asm)")
    .option("-o, --output <dir>", "where the files go", outputPath, "build")
    .option("--map", "show where each variable, function and sound went")
    .option("--emit <stage>", "print a stage (ir, optimised, machine, asm), and write no file")
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples(
        "ny6 build main.ny6.ts",
        "ny6 build main.ny6.ts --release --chip NY6B035A -o factory",
        "ny6 build main.ny6.ts --emit asm",
        "ny6 build main.asm",
      ),
    )
    .action((file: string, flags: BuildFlags) => buildFile(file, flags, terminal));
}

async function buildFile(file: string, flags: BuildFlags, terminal: Terminal): Promise<void> {
  if (programKind(file) === "rom")
    throw usageFailure(
      `${file} is a ROM, which is built already.`,
      `Try \`ny6 run ${file}\` or \`ny6 disasm ${file}\`.`,
    );
  const files = new NodeFiles();
  const program = await openProgram(file, flags, terminal, files);
  terminal.json({ chip: program.rom.part.name, ...usageOf(program), sound: program.build?.sound });

  if (flags.emit !== undefined) return printStage(program, flags.emit, terminal);

  const written = writeBuildFiles(program, flags.output, files.inputs);
  terminal.json({ files: written });
  terminal.print(`Built ${printable(written.rom)} for the ${program.rom.part.name}.`);
  terminal.print(usageText(program));
  if (flags.map) {
    const map = mapText(program);
    terminal.json({ map });
    terminal.print(`\n${map}`);
  }
}

function usageText(program: LoadedProgram): string {
  const { rom, ram, stack } = usageOf(program);
  const words = rom.code + rom.tables + rom.sound;
  const parts = `code ${withCommas(rom.code)}, tables ${withCommas(rom.tables)}, sound ${withCommas(rom.sound)}`;
  const lines = [
    `  ROM    ${withCommas(words)} of ${withCommas(rom.size)} words: ${parts}`,
    `  RAM    ${ram.used} of ${ram.size} nibbles`,
    `  Stack  ${stack.used} of ${stack.size} slots`,
  ];
  if (program.flash) lines.push(`  Flash  ${withCommas(program.flash.length)} bytes`);
  const budget = program.build ? formatSoundBudget(program.build.sound) : [];
  return [...lines, ...budget.map((line) => `  ${line}`)].join("\n");
}

/** Of assembly, only the ROM can be mapped. */
function mapText({ build, debugInfo }: LoadedProgram): string {
  if (build) return formatMap(build);
  const rows = (debugInfo?.regions ?? []).map(
    ({ address, words, kind, name }) =>
      `  ${hex(address, 6)} ${withCommas(words).padStart(9)}  ${kind.padEnd(5)}  ${printable(name)}`,
  );
  return ["ROM: address, words, kind, name", ...rows].join("\n");
}
