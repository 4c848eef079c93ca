// The files that `ny6 build` leaves.
import { join } from "node:path";
import { crc32 } from "../../chip/checksum.ts";
import { isRomFile, writeRom } from "../../chip/rom-file.ts";
import { DEBUG_FILE_EXTENSION, DEBUG_FILE_START, writeDebugFile } from "./debug-file.ts";
import type { LoadedProgram } from "./load.ts";
import { isSameFile, type Output, readExisting, writeOutputs } from "./outputs.ts";
import { fileNameOf, programName } from "./paths.ts";
import { programText } from "./program-text.ts";
import { isStamped, stamped } from "./stamp.ts";

export interface BuildFiles {
  readonly rom: string;
  readonly asm: string;
  readonly listing: string;
  readonly debug: string;
  readonly flash?: string;
}

export function writeBuildFiles(
  program: LoadedProgram,
  folder: string,
  inputs: ReadonlySet<string>,
): BuildFiles {
  const { rom, flash, debugInfo } = program;
  const base = join(folder, programName(program.path));
  const paths = {
    rom: `${base}.rom`,
    asm: `${base}.asm`,
    listing: `${base}.lst`,
    debug: base + DEBUG_FILE_EXTENSION,
    flash: rom.flash && join(folder, fileNameOf(rom.flash.name)),
  };
  const { assembly, listing } = programText(program);
  // Beside a listing of ours, a binary file that is unrecognisable is ours too, only damaged.
  const hasBuiltHere = (): boolean => isStamped(readExisting(paths.listing));
  const isDebugFile = (bytes: Uint8Array): boolean =>
    new TextDecoder().decode(bytes.subarray(0, DEBUG_FILE_START.length)) === DEBUG_FILE_START;

  const outputs: Output[] = [
    { path: paths.listing, contents: stamped(listing), isEarlierOutput: isStamped },
  ];
  // Assembly that is built in its own folder is its own .asm.
  if (!isSameFile(paths.asm, program.path))
    outputs.push({ path: paths.asm, contents: stamped(assembly), isEarlierOutput: isStamped });
  if (debugInfo)
    outputs.push({
      path: paths.debug,
      contents: writeDebugFile(debugInfo),
      isEarlierOutput: (old) => isDebugFile(old) || hasBuiltHere(),
    });
  if (flash && paths.flash && crc32(readExisting(paths.flash)) !== rom.flash?.checksum)
    outputs.push({ path: paths.flash, contents: flash, isEarlierOutput: hasBuiltHere });
  outputs.push({
    path: paths.rom,
    contents: writeRom(rom),
    isEarlierOutput: (old) => isRomFile(old) || hasBuiltHere(),
  });
  writeOutputs(outputs, inputs);
  return paths;
}
