import { diskCache } from "../host/disk-cache.ts";
import { type LoadedProgram, loadProgram } from "../host/load.ts";
import { NodeFiles } from "../host/node-files.ts";
import type { ProgramFlags } from "./options.ts";
import { EXIT, Failure, type Terminal } from "./terminal.ts";

/** A build that is over sooner shows no progress. */
const QUIET_MS = 1000;

/** Builds or reads a program and reports its diagnostics. If it has errors, the command ends. */
export async function openProgram(
  file: string,
  { release, chip, emit }: ProgramFlags & { readonly emit?: string },
  terminal: Terminal,
  files: NodeFiles = new NodeFiles(),
): Promise<LoadedProgram> {
  const start = Date.now();
  const onProgress = (name: string, done: number): void => {
    if (Date.now() - start > QUIET_MS)
      terminal.progress(`Encoding ${name}: ${Math.round(done * 100)}%`);
  };
  const { diagnostics, program } = await loadProgram(file, {
    files,
    release,
    part: chip,
    soundCache: diskCache(),
    onProgress,
    keepsStages: emit !== undefined,
  });
  terminal.report(diagnostics);
  if (!program) throw new Failure(EXIT.wrongProgram);
  return program;
}
