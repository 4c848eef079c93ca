// The editor shows the files as they are on disk, which may have been edited since the build.
import { realpathSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { DebugProtocol } from "@vscode/debugprotocol";
import type { DebugFile } from "../../chip/debug-info.ts";
import { Diagnostics } from "../../lang/diagnostics.ts";
import { readText } from "../../lang/text.ts";
import type { Location } from "../../runtime/debug/source-map.ts";
import { LineMoves } from "../host/line-moves.ts";
import { NodeFiles, statOf } from "../host/node-files.ts";
import { readExisting } from "../host/outputs.ts";
import { stampOf } from "../host/rebuilder.ts";
import { isStamped } from "../host/stamp.ts";

export const textOnDisk = (path: string): string | undefined =>
  readText(path, new NodeFiles(), new Diagnostics())?.text;

/** The same for a file that is reached through a link, or spelled in another case on Windows. */
const identityOf = (path: string): string =>
  statOf(path) ? realpathSync.native(path) : resolve(path);

/** A ROM file is usually in `build`, and names its sources from the folder above. The `.asm` beside it is output. */
function findSource({ path, text }: DebugFile, folder: string): string | undefined {
  const candidates = [resolve(folder, path), resolve(folder, "..", path)].filter(statOf);
  return (
    candidates.find((each) => textOnDisk(each) === text) ??
    candidates.find((each) => !isStamped(readExisting(each)))
  );
}

export class Sources {
  /** Where each of `files` is on disk. Undefined for the library's, and for one that is gone. */
  private readonly paths: (string | undefined)[];
  private readonly moves = new Map<string, { stamp: string; moves: LineMoves }>();

  constructor(
    private readonly files: readonly DebugFile[],
    folder: string,
    /** What the client adds to a line that counts from 1. */
    readonly lineShift: number,
  ) {
    this.paths = files.map((file) => (file.isLibrary ? undefined : findSource(file, folder)));
  }

  /** The program's file that the client means, if it is one. */
  fileOf({ path, sourceReference }: DebugProtocol.Source): DebugFile | undefined {
    if (sourceReference) return this.files[sourceReference - 1];
    const wanted = path && identityOf(path);
    return this.files.find((_, at) => this.paths[at] && identityOf(this.paths[at]) === wanted);
  }

  /** Where the client should show a line of the build. One that is not on disk is shown from the build's own copy. */
  show({ file, line }: Location): { source: DebugProtocol.Source; line: number } {
    const at = this.files.findIndex(({ path }) => path === file);
    const [name, path] = [basename(file), this.paths[at]];
    const moved = path && this.movesOf(path, this.files[at].text).follow(line);
    if (moved) return { source: { name, path }, line: moved + this.lineShift };
    const origin = this.files[at]?.isLibrary ? "ny6's library" : "as it was built";
    return { source: { name, sourceReference: at + 1, origin }, line: line + this.lineShift };
  }

  private movesOf(path: string, built: string): LineMoves {
    const stamp = stampOf(path);
    if (this.moves.get(path)?.stamp !== stamp)
      this.moves.set(path, { stamp, moves: new LineMoves(built, textOnDisk(path) ?? "") });
    return this.moves.get(path)!.moves;
  }
}
