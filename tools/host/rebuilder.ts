import type { LoadResult } from "./load.ts";
import { NodeFiles, statOf } from "./node-files.ts";

/** Looking at the files, unlike being told of changes, works with every editor and on every disk. */
export const POLL_MS = 200;

/** Differs whenever the file or the folder has changed. */
export function stampOf(path: string): string {
  const stats = statOf(path);
  return `${stats?.ino} ${stats?.size} ${stats?.mtimeMs}`;
}

/** For a file that a build has read for the first time: one that was saved during the build matches no stamp. */
export function stampAsOf(path: string, startMs: number): string {
  return (statOf(path)?.mtimeMs ?? 0) > startMs + 1 ? "" : stampOf(path);
}

/** A fault in the compiler is no reason to lose the toy that is running. */
function asFailedBuild(error: unknown): LoadResult {
  const message = `ny6 failed: ${error instanceof Error ? error.message : String(error)}`;
  return { diagnostics: [{ severity: "error", code: "internal-error", message }] };
}

/** Notices when a file that a build read is saved, and builds again. */
export class Rebuilder {
  /** Every file that any build has read. */
  readonly inputs: Set<string>;
  private builtFrom: Map<string, string>;
  private lastSeen = "";

  constructor(
    inputs: Iterable<string>,
    private readonly build: (files: NodeFiles) => Promise<LoadResult>,
    /** What the paths in a build start from. */
    private readonly base?: string,
  ) {
    this.inputs = new Set(inputs);
    this.builtFrom = new Map([...this.inputs].map((path) => [path, stampOf(path)]));
  }

  /** True once something has changed, and has then stayed as it is from one call to the next. */
  poll(): boolean {
    const seen = [...this.builtFrom.keys()].map(stampOf).join();
    const isSettled = seen === this.lastSeen;
    this.lastSeen = seen;
    return isSettled && seen !== [...this.builtFrom.values()].join();
  }

  async rebuild(): Promise<LoadResult> {
    // Taken first, so that a save during the build is not missed.
    const before = new Map([...this.builtFrom.keys()].map((path) => [path, stampOf(path)]));
    const startMs = Date.now();
    this.builtFrom = before;
    const files = new NodeFiles(this.base);
    const result = await this.build(files).catch(asFailedBuild);
    for (const path of files.inputs) this.inputs.add(path);
    // A build may have failed for want of a file, whose coming changes its folder.
    const paths = result.program ? [...files.inputs] : [...this.inputs, ...files.searchedFolders];
    this.builtFrom = new Map(
      paths.map((path) => [path, before.get(path) ?? stampAsOf(path, startMs)]),
    );
    return result;
  }
}
