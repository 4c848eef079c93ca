// The program of `ny6 web FILE`: the files that it uses, and no others.
import { dirname, relative, resolve, sep } from "node:path";
import { contentHash } from "../../../compiler/sound/content-hash.ts";
import { type Diagnostic, Diagnostics } from "../../../lang/diagnostics.ts";
import { readText } from "../../../lang/text.ts";
import { diskCache } from "../../host/disk-cache.ts";
import { loadProgram, programKind } from "../../host/load.ts";
import { NodeFiles } from "../../host/node-files.ts";
import { fileNameOf } from "../../host/paths.ts";
import {
  isProjectName,
  isTextName,
  MAX_PROJECT_BYTES,
  MAX_PROJECT_MB,
  type PackedProject,
} from "../project.ts";
import { packFiles } from "./pack.ts";

const QUOTED = /(["'`])([^"'`\n]{1,260})\1/g;

export interface GivenProgram {
  /** Absent if it cannot be opened. A program with mistakes can be. */
  readonly project?: PackedProject;
  /** Why it cannot be opened. */
  readonly diagnostics: readonly Diagnostic[];
  readonly inputs: readonly string[];
}

/** Remembers what could be read, in order, by absolute path. */
class KeptFiles extends NodeFiles {
  readonly kept = new Map<string, Uint8Array>();

  override read(path: string): Uint8Array {
    const bytes = super.read(path);
    this.kept.set(resolve(path), bytes);
    return bytes;
  }
}

export async function readGivenProgram(written: string): Promise<GivenProgram> {
  if (programKind(written) === "rom")
    return refusal(
      `${written} is a ROM, and the playground edits source or assembly.`,
      "`ny6 disasm` turns it into assembly, and `ny6 sim` runs it as it is.",
    );
  const files = new KeptFiles();
  const { program, diagnostics } = await loadProgram(written, { files, soundCache: diskCache() });
  const [entry] = files.kept.keys();
  if (entry === undefined || !readText(entry, files, new Diagnostics()))
    return { diagnostics, inputs: [] };
  if (!program) readNamedFiles(files);

  if ([...files.kept.values()].reduce((sum, { length }) => sum + length, 0) > MAX_PROJECT_BYTES)
    return refusal(
      `The files of ${written} come to more than ${MAX_PROJECT_MB} MB, the playground's limit.`,
      "Use `ny6 sim`, or save the sounds as mono or as MP3.",
    );
  const inputs = [...files.kept.keys()];
  const root = commonFolder(inputs);
  const inProject = (path: string): string => relative(root, path).replaceAll(sep, "/");
  const project = {
    id: `file/${contentHash(entry).slice(0, 12)}`,
    title: fileNameOf(entry),
    entry: inProject(entry),
    files: packFiles([...files.kept].map(([path, bytes]) => [inProject(path), bytes])),
  };
  return { project, diagnostics: [], inputs };
}

function refusal(message: string, help: string): GivenProgram {
  const diagnostics = new Diagnostics();
  diagnostics.error("unreadable-file", undefined, message, help);
  return { diagnostics: diagnostics.all, inputs: [] };
}

/** A build that failed may not have got as far as the sounds and modules that it will need. */
function readNamedFiles(files: KeptFiles): void {
  for (const path of files.kept.keys()) {
    const text = isTextName(path) ? readText(path, files, new Diagnostics())?.text : undefined;
    for (const [, , name] of text?.matchAll(QUOTED) ?? []) {
      const names = name.startsWith(".") ? [name, `${name}.ts`, `${name}.ny6.ts`] : [name];
      for (const each of names.filter(isProjectName)) {
        const found = files.resolve(each, path);
        // Reading is what keeps it; one that is unreadable is reported by the build in the page.
        if (found !== undefined) readText(found, files, new Diagnostics());
      }
    }
  }
}

function commonFolder(paths: readonly string[]): string {
  let folder = dirname(paths[0]);
  const isOutside = (path: string): boolean => relative(folder, path).split(sep)[0] === "..";
  while (paths.some(isOutside)) folder = dirname(folder);
  return folder;
}
