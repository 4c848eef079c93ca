import type { Command } from "commander";
import { printable } from "../../../lang/plain-text.ts";
import { usageOf } from "../../host/usage.ts";
import { openProgram } from "../open-program.ts";
import { examples, jsonOption, type ProgramFlags, takesProgram } from "../options.ts";
import type { Terminal } from "../terminal.ts";

export function define(command: Command, terminal: Terminal): void {
  takesProgram(command)
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples("ny6 check main.ny6.ts", "ny6 check main.ny6.ts --chip NY6B011A --json"),
    )
    .action(async (file: string, flags: ProgramFlags) => {
      const program = await openProgram(file, flags, terminal);
      terminal.json({ chip: program.rom.part.name, ...usageOf(program) });
      terminal.print(
        `${printable(program.path)} has no errors, and fits the ${program.rom.part.name}.`,
      );
    });
}
