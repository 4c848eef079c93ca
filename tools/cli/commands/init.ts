import { lstatSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { printable } from "../../../lang/plain-text.ts";
import { didYouMean } from "../../../lang/suggest.ts";
import { OutputError, writeWhole } from "../../host/write-files.ts";
import {
  exampleNames,
  MAIN_FILE,
  settingsFiles,
  TOOLCHAIN_FILE,
  toyFiles,
} from "../new-project.ts";
import { examples, jsonOption, outputPath } from "../options.ts";
import { type Terminal, usageFailure } from "../terminal.ts";

export function define(command: Command, terminal: Terminal): void {
  command
    .argument("<dir>", "the project's folder", outputPath)
    .option("--example <name>", `the toy to start from: ${exampleNames().join(", ")}`, "doorbell")
    .addOption(jsonOption())
    .addHelpText("after", examples("ny6 init toy", "ny6 init game --example simon"))
    .action((folder: string, { example }: { example: string }) => init(folder, example, terminal));
}

function init(folder: string, example: string, terminal: Terminal): void {
  const names = exampleNames();
  const name = example.trim().toLowerCase().replace(/[ _]/g, "-");
  if (!names.includes(name))
    throw usageFailure(
      `There is no example called ${example}.`,
      didYouMean(name, names) ?? `The examples are ${names.join(", ")}.`,
    );

  const toy = toyFiles(name);
  const isThere = (path: string): boolean => exists(join(folder, path));
  const clash = [MAIN_FILE, ...Object.keys(toy)].find(isThere);
  if (clash !== undefined)
    throw new OutputError(
      `${join(folder, clash)} exists, and \`ny6 init\` never overwrites a file.`,
      "Name a new folder.",
    );

  const all = Object.entries({ ...toy, ...settingsFiles(folder) });
  const kept = all.map(([path]) => path).filter(isThere);
  const files = all
    .filter(([path]) => !kept.includes(path))
    .map(([path, contents]) => ({ path: join(folder, path), contents }));
  writeWhole(files);

  terminal.json({ files: files.map(({ path }) => path), kept });
  const shown = printable(/^[\w./-]+$/.test(folder) ? folder : `"${folder}"`);
  terminal.print(
    `Made ${shown} from the ${name} example.${kept.length > 0 ? ` Kept your ${kept.join(", ")}.` : ""}`,
  );
  terminal.print(
    `\n  cd ${shown}\n  ny6 sim ${MAIN_FILE}        to play with it\n  npm install, then npm test  to test it`,
  );
  if (kept.includes("package.json"))
    terminal.print(`\nTo add what the test needs: npm install -D ./${TOOLCHAIN_FILE} vitest`);
}

/** A link that leads nowhere is there too. */
function exists(path: string): boolean {
  try {
    return lstatSync(path) !== undefined;
  } catch {
    return false;
  }
}
