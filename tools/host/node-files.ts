import { readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { dirname, isAbsolute, join, parse, relative, resolve, sep } from "node:path";
import type { FileSystem } from "../../lang/files.ts";
import { describeFileError } from "./file-errors.ts";
import { pathKey } from "./paths.ts";

const MAX_FILE_BYTES = 1024 ** 3;

/** The disk, as forgiving as Windows about backslashes and letter case. */
export class NodeFiles implements FileSystem {
  /** Every file that was read, as an absolute path. */
  readonly inputs = new Set<string>();

  /** The folders in which a file was sought and not found. Its coming would change one of them. */
  readonly searchedFolders = new Set<string>();

  /** Paths below `base` are shown relative to it. */
  constructor(protected readonly base: string = process.cwd()) {}

  resolve(written: string, from?: string): string | undefined {
    const wanted = this.absolute(written, from);
    const found = findOnDisk(wanted);
    if (found !== undefined && statOf(found)?.isDirectory() === false) return this.shown(found);
    this.searchedFolders.add(dirname(wanted));
    return undefined;
  }

  read(path: string): Uint8Array {
    const absolute = resolve(this.base, path);
    this.inputs.add(absolute);
    try {
      const stats = statSync(absolute);
      // Reading a pipe or a device might never end.
      if (!stats.isFile()) throw new Error("it is not an ordinary file");
      if (stats.size > MAX_FILE_BYTES)
        throw new Error("it is larger than 1 GB, the limit for a file");
      return readFileSync(absolute);
    } catch (error) {
      throw new Error(describeFileError(error), { cause: error });
    }
  }

  siblings(written: string, from?: string): string[] {
    const folder = findOnDisk(dirname(this.absolute(written, from)));
    return (folder === undefined ? undefined : namesIn(folder)) ?? [];
  }

  protected shown(absolute: string): string {
    const below = relative(this.base, absolute);
    const isBelow = below.split(sep)[0] !== ".." && !isAbsolute(below);
    return (isBelow ? below : absolute).replaceAll(sep, "/");
  }

  protected absolute(written: string, from?: string): string {
    return resolve(
      this.base,
      from === undefined ? "" : dirname(from),
      written.replaceAll("\\", "/"),
    );
  }
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function namesIn(folder: string): string[] | undefined {
  try {
    return readdirSync(folder).toSorted();
  } catch {
    return undefined;
  }
}

/** The path as it is spelled on disk. Of two names that differ only in case, it guesses neither. */
function findOnDisk(path: string): string | undefined {
  let found = parse(path).root;
  for (const wanted of path.slice(found.length).split(sep)) {
    const names = namesIn(found) ?? [];
    const matches = names.includes(wanted)
      ? [wanted]
      : names.filter((name) => pathKey(name) === pathKey(wanted));
    found = join(found, matches.length === 1 ? matches[0] : wanted);
  }
  return statOf(found) && found;
}
