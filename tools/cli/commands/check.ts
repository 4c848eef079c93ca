import { setTimeout as delay } from "node:timers/promises";
import type { Command } from "commander";
import { counted, printable } from "../../../lang/plain-text.ts";
import { diskCache } from "../../host/disk-cache.ts";
import { type LoadedProgram, loadProgram } from "../../host/load.ts";
import { POLL_MS, Rebuilder } from "../../host/rebuilder.ts";
import { usageOf } from "../../host/usage.ts";
import { openProgram } from "../open-program.ts";
import { examples, jsonOption, type ProgramFlags, takesProgram } from "../options.ts";
import { EXIT, type Terminal } from "../terminal.ts";

export function define(command: Command, terminal: Terminal): void {
  takesProgram(command)
    .option(
      "--watch",
      "check again whenever one of its files is saved; with --json, one object a line",
    )
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples(
        "ny6 check main.ny6.ts",
        "ny6 check main.ny6.ts --watch",
        "ny6 check main.ny6.ts --chip NY6B011A --json",
      ),
    )
    .action(async (file: string, flags: ProgramFlags & { watch?: boolean }) => {
      if (flags.watch) await watch(file, flags, terminal);
      else reportFine(await openProgram(file, flags, terminal), terminal);
    });
}

function reportFine(program: LoadedProgram, terminal: Terminal): void {
  terminal.json({ chip: program.rom.part.name, ...usageOf(program) });
  terminal.print(
    `${printable(program.path)} has no errors, and fits the ${program.rom.part.name}.`,
  );
}

/** Goes on until the process is ended. */
async function watch(
  file: string,
  { release, chip }: ProgramFlags,
  terminal: Terminal,
): Promise<never> {
  const rebuilder = new Rebuilder([], (files) =>
    loadProgram(file, { files, release, part: chip, soundCache: diskCache() }),
  );
  for (;;) {
    const round = terminal.afresh();
    round.print(`[${new Date().toTimeString().slice(0, 8)}] Checking ${printable(file)}`);
    const { program, diagnostics } = await rebuilder.rebuild();
    round.report(diagnostics);
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    if (program) reportFine(program, round);
    else round.print(`${printable(file)} has ${counted(errors.length, "error")}.`);
    round.status = program ? EXIT.fine : EXIT.wrongProgram;
    round.print("Watching for changes. Ctrl-C ends it.\n\n");
    round.finish();
    while (!rebuilder.poll()) await delay(POLL_MS);
  }
}
