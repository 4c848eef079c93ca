import type { FileSystem } from "../../lang/files.ts";
import type { Span } from "../../lang/source.ts";
import { didYouMean } from "../../lang/suggest.ts";
import type { SoundCache } from "./cache.ts";
import { contentHash } from "./content-hash.ts";
import type { SoundFile } from "./encode-voice.ts";
import { SoundError } from "./problem.ts";
import type { SoundBlock } from "./sound-block.ts";

export interface SoundHost {
  readonly files: FileSystem;
  readonly cache?: SoundCache;
  /** Told, as a share from 0 to 1, how far the encoding of a file has come. Never for a cached one. */
  readonly onProgress?: (name: string, done: number) => void;
}

/** What the importers of one build share, so that nothing is read or stored twice. */
export class Workshop {
  private readonly filesRead = new Map<string, SoundFile>();
  private readonly blocks = new Map<string, SoundBlock>();

  constructor(readonly host: SoundHost) {}

  exists(written: string, span: Span): boolean {
    return this.host.files.resolve(written, span.file.path) !== undefined;
  }

  read(written: string, span: Span): SoundFile {
    const { files } = this.host;
    const path = files.resolve(written, span.file.path);
    if (path === undefined) {
      const name = written.split(/[\\/]/).at(-1) ?? written;
      throw new SoundError(
        "missing-sound-file",
        "was not found",
        didYouMean(name, files.siblings(written, span.file.path)) ??
          "The path is relative to the file that names it.",
      );
    }
    return remember(this.filesRead, path, () => {
      const bytes = readBytes(files, path);
      return { bytes, hash: contentHash(bytes) };
    });
  }

  /** The one block of the build for these inputs. */
  block(inputs: readonly unknown[], make: () => SoundBlock): SoundBlock {
    return remember(this.blocks, JSON.stringify(inputs), make);
  }
}

export function remember<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}

function readBytes(files: FileSystem, path: string): Uint8Array {
  try {
    return files.read(path);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    throw new SoundError("missing-sound-file", `cannot be read: ${cause}`, "Check the file.");
  }
}
