// Source, assembly or a ROM file to something that runs. No Node API: the playground uses it too.
import { crc32 } from "../../chip/checksum.ts";
import type { DebugInfo } from "../../chip/debug-info.ts";
import { type Part, RESET_VECTOR } from "../../chip/parts.ts";
import { readRom, romChecksum, RomFileError } from "../../chip/rom-file.ts";
import { type Rom, WORD_KIND } from "../../chip/rom.ts";
import type { AssembledFile } from "../../compiler/assembler/assemble-file.ts";
import type { Build } from "../../compiler/compile.ts";
import type { SoundCache } from "../../compiler/sound/cache.ts";
import { type Diagnostic, Diagnostics } from "../../lang/diagnostics.ts";
import type { FileSystem } from "../../lang/files.ts";
import { sentence } from "../../lang/plain-text.ts";
import { didYouMean } from "../../lang/suggest.ts";
import { DEBUG_FILE_EXTENSION, readDebugFile } from "./debug-file.ts";
import { fileNameOf, programName } from "./paths.ts";

export type ProgramKind = "source" | "assembly" | "rom";

export interface LoadOptions {
  readonly files: FileSystem;
  readonly release?: boolean;
  /** Wins over the part that the program names. */
  readonly part?: Part;
  readonly soundCache?: SoundCache;
  /** Told how far the encoding of each sound is, from 0 to 1. */
  readonly onProgress?: (name: string, done: number) => void;
  /** Print every stage of the compiler into `build.stages`. */
  readonly keepsStages?: boolean;
  /** Asked before each of the compiler's slow stages. False ends the build, with no program. */
  readonly goesOn?: () => boolean;
}

export interface LoadedProgram {
  /** The resolved path of the entry file. */
  readonly path: string;
  readonly rom: Rom;
  readonly flash?: Uint8Array;
  /** Absent for a ROM file that has none beside it. */
  readonly debugInfo?: DebugInfo;
  /** Only for source. */
  readonly build?: Build;
  /** Only for assembly. */
  readonly assembly?: AssembledFile;
}

export interface LoadResult {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if there are errors. */
  readonly program?: LoadedProgram;
}

/** What a folder stands for, when it is named in place of a file. */
export const MAIN_FILES = ["main.ny6.ts", "main.asm"];

export function programKind(path: string): ProgramKind | undefined {
  if (/\.(ts|ny6)$/i.test(path)) return "source";
  if (/\.(asm|s|inc)$/i.test(path)) return "assembly";
  return /\.(rom|bin)$/i.test(path) ? "rom" : undefined;
}

/** The compiler and the assembler are loaded only when a program needs them. */
export async function loadProgram(written: string, options: LoadOptions): Promise<LoadResult> {
  const diagnostics = new Diagnostics();
  const path = findEntry(written, options.files, diagnostics);
  const load = { source: loadSource, assembly: loadAssembly, rom: loadRom, none: refuse };
  const program =
    path === undefined
      ? undefined
      : await load[programKind(path) ?? "none"](path, options, diagnostics);
  return { diagnostics: diagnostics.all, program: diagnostics.hasErrors ? undefined : program };
}

function findEntry(
  written: string,
  files: FileSystem,
  diagnostics: Diagnostics,
): string | undefined {
  for (const candidate of [written, ...MAIN_FILES.map((name) => `${written || "."}/${name}`)]) {
    const path = files.resolve(candidate);
    if (path !== undefined) return path;
  }
  const name = fileNameOf(written);
  const siblings = files.siblings(written);
  const longer = siblings.find(
    (other) => programKind(other) && programName(other) === programName(name),
  );
  if (siblings.includes(name) || name === "" || name === ".") {
    const message = `${written} is a folder, with no ${MAIN_FILES.join(" or ")} in it.`;
    diagnostics.error("unreadable-file", undefined, message, "Name the program's file.");
  } else {
    const help = longer ? `Did you mean \`${longer}\`?` : didYouMean(name, siblings);
    diagnostics.error("unreadable-file", undefined, `Cannot find ${written}.`, help);
  }
  return undefined;
}

function refuse(path: string, _options: LoadOptions, diagnostics: Diagnostics): undefined {
  const help = "Give source (.ny6.ts, .ts or .ny6), assembly (.asm) or a ROM (.rom).";
  diagnostics.error("unreadable-file", undefined, `${path} is not named as a program is.`, help);
}

async function loadSource(
  path: string,
  options: LoadOptions,
  diagnostics: Diagnostics,
): Promise<LoadedProgram | undefined> {
  const [{ compile, STAGES }, { STANDARD_LIBRARY: library }] = await Promise.all([
    import("../../compiler/compile.ts"),
    import("../../lang/standard-library.ts"),
  ]);
  const { files, release = false, part, soundCache, onProgress } = options;
  const { build, diagnostics: found } = await compile(path, {
    files,
    library,
    release,
    chip: part?.name,
    soundCache,
    onProgress,
    goesOn: options.goesOn,
    emit: options.keepsStages ? STAGES : [],
    flashName: `${programName(path)}.flash`,
  });
  for (const diagnostic of found) diagnostics.add(diagnostic);
  return build && { path, rom: build.rom, flash: build.flash, debugInfo: build.debugInfo, build };
}

async function loadAssembly(
  path: string,
  options: LoadOptions,
  diagnostics: Diagnostics,
): Promise<LoadedProgram | undefined> {
  const [{ assembleFile }, { withMp3Decoder }] = await Promise.all([
    import("../../compiler/assembler/assemble-file.ts"),
    import("../../compiler/sound/formats/mp3.ts"),
  ]);
  const assembly = await withMp3Decoder(() => assembleFile(path, options, diagnostics));
  if (!assembly) return undefined;
  const { rom, debugInfo } = assembly;
  if (rom.kinds[RESET_VECTOR] !== WORD_KIND.code) {
    const message = `${path} has no instruction at address 0, where the chip starts.`;
    diagnostics.warn(
      "bad-placement",
      undefined,
      message,
      "Begin with `ORG 0` and a `JMP` to the code.",
    );
  }
  return {
    path,
    rom,
    debugInfo,
    assembly,
    flash: loadFlash(rom, path, options.files, diagnostics),
  };
}

function loadRom(
  path: string,
  { files, part }: LoadOptions,
  diagnostics: Diagnostics,
): LoadedProgram | undefined {
  const bytes = readBytes(path, files, diagnostics);
  if (!bytes) return undefined;
  let rom: Rom;
  try {
    rom = readRom(bytes);
  } catch (error) {
    if (!(error instanceof RomFileError)) throw error;
    diagnostics.error("unreadable-file", undefined, `${path} ${error.message}.`, error.help);
    return undefined;
  }
  if (part && part !== rom.part) {
    const message = `${path} was built for the ${rom.part.name}, not the ${part.name}.`;
    diagnostics.error("unreadable-file", undefined, message, "Build it again for that part.");
  }
  const flash = loadFlash(rom, path, files, diagnostics);
  return { path, rom, flash, debugInfo: loadDebugInfo(rom, path, files, diagnostics) };
}

function loadDebugInfo(
  rom: Rom,
  romPath: string,
  files: FileSystem,
  diagnostics: Diagnostics,
): DebugInfo | undefined {
  const path = files.resolve(fileNameOf(romPath).replace(/\.\w+$/, DEBUG_FILE_EXTENSION), romPath);
  if (path === undefined) return undefined;
  const bytes = readBytes(path, files, new Diagnostics());
  const info = bytes ? readDebugFile(bytes, romChecksum(rom)) : "cannot be read";
  if (typeof info !== "string") return info;
  const help = "The ROM runs without names, source lines and log. Build again to have them.";
  diagnostics.warn("unreadable-file", undefined, `The debug information in ${path} ${info}.`, help);
  return undefined;
}

function loadFlash(
  { flash }: Rom,
  from: string,
  files: FileSystem,
  diagnostics: Diagnostics,
): Uint8Array | undefined {
  if (!flash) return undefined;
  const path = files.resolve(flash.name, from);
  const bytes = path === undefined ? undefined : readBytes(path, files, diagnostics);
  if (bytes && crc32(bytes) === flash.checksum) return bytes;
  const fault = bytes ? `${path} is a different one` : "it is missing";
  const help = "Keep the image that the same build wrote beside it, or build again.";
  diagnostics.error(
    "unreadable-file",
    undefined,
    `${from} needs the flash image ${flash.name}, and ${fault}.`,
    help,
  );
  return undefined;
}

function readBytes(
  path: string,
  files: FileSystem,
  diagnostics: Diagnostics,
): Uint8Array | undefined {
  try {
    return files.read(path);
  } catch (error) {
    diagnostics.error(
      "unreadable-file",
      undefined,
      sentence(`Cannot read ${path}: ${(error as Error).message}`),
    );
    return undefined;
  }
}
