import { fileURLToPath } from "node:url";
import { findPart, PARTS } from "../../chip/parts.ts";
import { writeRom } from "../../chip/rom-file.ts";
import type { FileSystem } from "../../lang/files.ts";
import { formatDiagnostic } from "../../lang/format-diagnostic.ts";
import { diagnosticJson } from "../host/diagnostic-json.ts";
import { diskCache } from "../host/disk-cache.ts";
import { type LoadedProgram, loadProgram } from "../host/load.ts";
import { memoryFiles } from "../host/memory-files.ts";
import { NodeFiles } from "../host/node-files.ts";
import { programText } from "../host/program-text.ts";
import { usageOf } from "../host/usage.ts";
import { BuildError } from "./errors.ts";
import type { BuildOptions, DiagnosticReport, Program, ProgramInput } from "./types.ts";

export class BuiltProgram implements Program {
  readonly chip: string;
  readonly rom: Program["rom"];
  readonly ram: Program["ram"];
  readonly stack: Program["stack"];
  readonly #loaded: LoadedProgram;

  constructor(
    loaded: LoadedProgram,
    readonly warnings: readonly DiagnosticReport[],
  ) {
    this.#loaded = loaded;
    this.chip = loaded.rom.part.name;
    ({ rom: this.rom, ram: this.ram, stack: this.stack } = usageOf(loaded));
  }

  get loaded(): LoadedProgram {
    return this.#loaded;
  }

  romFile(): Uint8Array {
    return writeRom(this.#loaded.rom);
  }

  assembly(): string {
    return programText(this.#loaded).assembly;
  }
}

/** `textName` is the file name that text is built under. */
export async function buildProgram(
  input: ProgramInput,
  textName: string,
  { release, chip }: BuildOptions,
): Promise<BuiltProgram> {
  const part = chip === undefined ? undefined : findPart(chip);
  if (chip !== undefined && !part)
    throw new RangeError(
      `There is no part called ${chip}. The parts are ${PARTS.map(({ name }) => name).join(", ")}.`,
    );
  const [path, files] = locate(input, textName);
  const { diagnostics, program } = await loadProgram(path, {
    files,
    release,
    part,
    soundCache: diskCache(),
  });
  const reports = diagnostics.map(diagnosticJson);
  if (program) return new BuiltProgram(program, reports);
  throw new BuildError(
    diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)).join("\n\n"),
    reports,
  );
}

function locate(input: ProgramInput, textName: string): [path: string, files: FileSystem] {
  if (typeof input === "string") {
    if (input.includes("\n"))
      throw new TypeError("A string is taken as a path. Give a program's text as { text }.");
    return [input.startsWith("file:") ? fileURLToPath(input) : input, new NodeFiles()];
  }
  if (input instanceof Object && "href" in input) return locate(input.href, textName);
  if (typeof input?.text !== "string") throw new TypeError("Give a path, a file: URL or { text }.");
  return [textName, memoryFiles({ ...input.files, [textName]: input.text })];
}
