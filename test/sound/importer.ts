import { SoundImporter } from "../../compiler/sound/assets.ts";
import type { SoundHost } from "../../compiler/sound/workshop.ts";
import { Diagnostics } from "../../lang/diagnostics.ts";
import { SourceFile } from "../../lang/source.ts";
import { memoryFiles } from "../../tools/host/memory-files.ts";

/** What the library passes for a melody in a program that has nothing else. */
export const ALONE = { channelLimit: 6, namedChannels: 0, reachUp: 0, reachDown: 0 };

/** Asks for assets as the library does, from a source file beside `files`. */
export function importerOf(files: Record<string, Uint8Array> = {}, host: Partial<SoundHost> = {}) {
  const importer = new SoundImporter({ files: memoryFiles(files), ...host });
  const span = { file: new SourceFile("main.ny6.ts", "\n"), start: 0, end: 0 };
  const diagnostics = new Diagnostics();
  return {
    load: (kind, ...args) => importer.load(kind, args, span, diagnostics),
    messages: () => diagnostics.all.map(({ code, message, help }) => `${code}: ${message} ${help}`),
  };
}
