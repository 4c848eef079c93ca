// Each file is written beside its place and renamed when all are complete, so that a full disk or
// an interruption leaves the earlier files as they were.
import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { describeFileError } from "./file-errors.ts";

export interface OutputFile {
  readonly path: string;
  readonly contents: string | Uint8Array;
}

/** A file could not be written, or must not be. */
export class OutputError extends Error {
  constructor(
    message: string,
    readonly help?: string,
  ) {
    super(message);
  }
}

const TEMPORARY_NAME = /^\.ny6-(\d+)-\d+\.tmp$/;
let temporaryCount = 0;

/** A file on its way. */
export class PendingFile {
  private readonly target: string;
  private readonly temporary: string;
  private handle: number | undefined;

  constructor(readonly path: string) {
    const existing = this.attempt(() => statSync(path, { throwIfNoEntry: false }));
    if (existing && !existing.isFile())
      throw new OutputError(
        `Cannot write ${path}: it is ${existing.isDirectory() ? "a folder" : "not an ordinary file"}.`,
      );
    this.target = existing ? realpathSync(path) : path;
    const folder = dirname(this.target);
    this.temporary = join(folder, `.ny6-${process.pid}-${temporaryCount++}.tmp`);
    this.handle = this.attempt(() => {
      mkdirSync(folder, { recursive: true });
      removeAbandoned(folder);
      return openSync(this.temporary, "w");
    });
  }

  append(contents: string | Uint8Array): void {
    this.attempt(() => writeFileSync(this.handle ?? -1, contents));
  }

  /** For a header that holds the file's length. */
  replaceStart(bytes: Uint8Array): void {
    this.attempt(() => writeSync(this.handle ?? -1, bytes, 0, bytes.length, 0));
  }

  close(): void {
    const { handle } = this;
    this.handle = undefined;
    if (handle !== undefined) this.attempt(() => closeSync(handle));
  }

  putInPlace(): void {
    this.attempt(() => renameSync(this.temporary, this.target));
  }

  discard(): void {
    try {
      this.close();
    } finally {
      rmSync(this.temporary, { force: true });
    }
  }

  private attempt<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw new OutputError(`Cannot write ${this.path}: ${describeFileError(error)}.`);
    }
  }
}

/** The files that `work` opens all appear if it returns, and none if it throws. */
export function writeTogether<T>(work: (open: (path: string) => PendingFile) => T): T {
  const files: PendingFile[] = [];
  try {
    const result = work((path) => files[files.push(new PendingFile(path)) - 1]);
    for (const file of files) file.close();
    for (const file of files) file.putInPlace();
    return result;
  } finally {
    for (const file of files) file.discard();
  }
}

export function writeWhole(files: readonly OutputFile[]): void {
  writeTogether((open) => files.forEach(({ path, contents }) => open(path).append(contents)));
}

/** Clears up after a ny6 that was killed while it wrote. */
function removeAbandoned(folder: string): void {
  for (const name of readdirSync(folder)) {
    const writer = TEMPORARY_NAME.exec(name)?.[1];
    if (writer && !isRunning(Number(writer))) rmSync(join(folder, name), { force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
