import type { Command } from "commander";
import { disassemble } from "../../../compiler/assembler/disassemble.ts";
import { printAssembly } from "../../../compiler/assembler/print.ts";
import { NodeFiles } from "../../host/node-files.ts";
import { writeOutputs } from "../../host/outputs.ts";
import { isStamped, stamped } from "../../host/stamp.ts";
import { openProgram } from "../open-program.ts";
import { examples, jsonOption, outputPath, type ProgramFlags, takesProgram } from "../options.ts";
import type { Terminal } from "../terminal.ts";

export function define(command: Command, terminal: Terminal): void {
  takesProgram(command)
    .option("-o, --output <file>", "write to this file", outputPath)
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples("ny6 disasm build/main.rom", "ny6 disasm build/main.rom -o again.asm"),
    )
    .action(async (file: string, flags: ProgramFlags & { output?: string }) => {
      const files = new NodeFiles();
      const { rom, debugInfo } = await openProgram(file, flags, terminal, files);
      const assembly = printAssembly(disassemble(rom, debugInfo));
      terminal.json({ chip: rom.part.name, assembly });
      if (flags.output === undefined) terminal.print(assembly);
      else
        writeOutputs(
          [{ path: flags.output, contents: stamped(assembly), isEarlierOutput: isStamped }],
          files.inputs,
        );
    });
}
