// The programs that the open files belong to, kept built as those files change.
import { BuildThreads } from "./build-thread.ts";
import { Program, type ProgramHost } from "./program.ts";
import { ProgramFinder } from "./program-finder.ts";

/** Keys that come closer together than this lead to one build. */
const TYPING_PAUSE_MS = 40;
/** Files that are not open are looked at this often, which works with every editor and on every disk. */
const POLL_MS = 1000;

export interface WorkspaceOptions extends Pick<
  ProgramHost,
  "release" | "findingsChanged" | "buildEnded"
> {
  readonly workerScript: string;
  readonly folders: readonly string[];
  readonly named: readonly string[];
}

/** Every path here is a `fileKey`. */
export class Workspace {
  readonly open = new Map<string, string>();
  readonly programs = new Map<string, Program>();
  readonly finder: ProgramFinder;
  private readonly host: ProgramHost;
  private entriesOf = new Map<string, string[]>();
  private searched: Promise<void> = Promise.resolve();
  private isSearchDue = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(options: WorkspaceOptions) {
    const { workerScript, folders, named } = options;
    this.host = { ...options, threads: new BuildThreads(workerScript) };
    this.finder = new ProgramFinder(this.open, folders, named);
    setInterval(() => this.poll(), POLL_MS).unref();
  }

  /** `text` is undefined once the file is closed. */
  setText(path: string, text: string | undefined): void {
    if (text === this.open.get(path)) return;
    this.isSearchDue ||= !this.open.has(path);
    if (text === undefined) this.open.delete(path);
    else this.open.set(path, text);
    for (const program of this.programs.values()) {
      // A file that is only in the editor may be one that a program has been missing.
      if (program.inputs.has(path) || (this.isSearchDue && !program.usage)) program.invalidate();
    }
    this.updateSoon();
  }

  /** Files may have come, gone or been given other imports. */
  searchAgain(): void {
    this.isSearchDue = true;
    this.updateSoon();
  }

  async programsOf(path: string): Promise<Program[]> {
    await (this.timer ? this.update() : this.searched);
    return (this.entriesOf.get(path) ?? []).flatMap((entry) => this.programs.get(entry) ?? []);
  }

  private updateSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.update(), TYPING_PAUSE_MS);
  }

  private update(): Promise<void> {
    const { isSearchDue } = this;
    clearTimeout(this.timer);
    [this.timer, this.isSearchDue] = [undefined, false];
    return (this.searched = this.searched.then(async () => {
      if (isSearchDue) await this.finder.search();
      this.startBuilds();
    }));
  }

  private startBuilds(): void {
    const { open, programs, finder, host } = this;
    this.entriesOf = new Map([...open.keys()].map((path) => [path, finder.programsOf(path)]));
    const wanted = new Set([...this.entriesOf.values()].flat());
    for (const [entry, program] of programs) {
      if (wanted.has(entry)) continue;
      program.close();
      programs.delete(entry);
      host.findingsChanged();
    }
    for (const entry of wanted)
      if (!programs.has(entry)) programs.set(entry, new Program(entry, host));
    for (const program of programs.values()) if (program.isStale) program.check(new Map(open));
  }

  private poll(): void {
    for (const program of this.programs.values()) {
      if (program.isStale || !program.hasChangedOnDisk) continue;
      program.invalidate();
      this.searchAgain();
    }
  }
}
