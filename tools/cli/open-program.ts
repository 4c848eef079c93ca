import { diskCache } from "../host/disk-cache.ts";
import { type LoadedProgram, loadProgram } from "../host/load.ts";
import { NodeFiles } from "../host/node-files.ts";
import type { ProgramFlags } from "./options.ts";
import { EXIT, Failure, type Terminal } from "./terminal.ts";

/** Builds or reads a program and reports its diagnostics. If it has errors, the command ends. */
export async function openProgram(
  file: string,
  { release, chip }: ProgramFlags,
  terminal: Terminal,
  files: NodeFiles = new NodeFiles(),
): Promise<LoadedProgram> {
  const onProgress = (message: string): void => terminal.progress(message);
  const { diagnostics, program } = await loadProgram(file, {
    files,
    release,
    part: chip,
    soundCache: diskCache(),
    onProgress,
  });
  terminal.report(diagnostics);
  if (!program) throw new Failure(EXIT.wrongProgram);
  return program;
}
