import { join } from "node:path";
import type { Command } from "commander";
import { withMp3Decoder } from "../../../compiler/sound/formats/mp3.ts";
import { counted, printable } from "../../../lang/plain-text.ts";
import { checksumText, exportProgram, SHEET_NAME } from "../../export/export-program.ts";
import { UNTRIED } from "../../export/factory-sheet.ts";
import { programKind } from "../../host/load.ts";
import { NodeFiles } from "../../host/node-files.ts";
import { readExisting, writeOutputs } from "../../host/outputs.ts";
import { isStamped } from "../../host/stamp.ts";
import { openProgram } from "../open-program.ts";
import { examples, jsonOption, outputPath, type ProgramFlags, takesProgram } from "../options.ts";
import { type Terminal, usageFailure } from "../terminal.ts";

interface ExportFlags extends ProgramFlags {
  readonly output: string;
}

export function define(command: Command, terminal: Terminal): void {
  takesProgram(
    command,
    "source (.ny6.ts), which is always built as for --release, or assembly (.asm)",
  )
    .option("-o, --output <dir>", "where the files go", outputPath, "export")
    .addOption(jsonOption())
    .addHelpText(
      "after",
      `\n${UNTRIED}\n${examples("ny6 export main.ny6.ts --chip NY6B035A -o factory")}`,
    )
    .action((file: string, flags: ExportFlags) => exportFiles(file, flags, terminal));
}

async function exportFiles(file: string, flags: ExportFlags, terminal: Terminal): Promise<void> {
  if (programKind(file) === "rom")
    throw usageFailure(
      `${file} is a ROM, whose sounds are encoded and placed already.`,
      "Export the source that it was built from.",
    );
  const inputs = new NodeFiles();
  const program = await openProgram(file, { ...flags, release: true }, terminal, inputs);
  const { files, assumptions, smallestPart } = await withMp3Decoder(() => exportProgram(program));

  // The last export's sheet has the checksum of each file that it wrote, and so may be replaced.
  const folder = flags.output;
  const sheetPath = join(folder, SHEET_NAME);
  const lastSheet = new TextDecoder().decode(readExisting(sheetPath));
  const outputs = files.map(({ path, bytes }) => ({
    path: join(folder, path),
    contents: bytes,
    isEarlierOutput: (existing: Uint8Array): boolean =>
      path === SHEET_NAME
        ? isStamped(existing)
        : lastSheet.includes(checksumText(existing)) ||
          checksumText(existing) === checksumText(bytes),
  }));
  writeOutputs(outputs, inputs.inputs);

  const chip = program.rom.part.name;
  terminal.json({
    chip,
    smallestPart: smallestPart.name,
    files: outputs.map(({ path }) => path),
    assumptions,
  });
  terminal.print(
    `Exported ${counted(files.length, "file")} for the ${chip} to ${printable(folder)}.`,
  );
  terminal.print(
    `${printable(sheetPath)} has the mask options, pins and codecs, and ${counted(assumptions.length, "assumption")} to check against the full manual.`,
  );
  terminal.print(UNTRIED);
}
