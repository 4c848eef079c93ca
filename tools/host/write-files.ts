import {
  closeSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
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

/**
 * Writes each file beside its place, and renames them only when all are complete, so that a full
 * disk or an interruption leaves the earlier files as they were.
 */
export function writeWhole(files: readonly OutputFile[]): void {
  const staged: { temporary: string; target: string }[] = [];
  let current = "";
  try {
    for (const { path, contents } of files) {
      current = path;
      const existing = statSync(path, { throwIfNoEntry: false });
      if (existing?.isDirectory()) throw Object.assign(new Error(), { code: "EISDIR" });
      // A pipe or a device cannot be replaced, only written.
      if (existing && !existing.isFile()) {
        writeFileSync(path, contents);
        continue;
      }
      const target = existing ? realpathSync(path) : path;
      mkdirSync(dirname(target), { recursive: true });
      const temporary = join(
        dirname(target),
        `.${basename(target).slice(0, 40)}.${process.pid}.${staged.length}.tmp`,
      );
      const handle = openSync(temporary, "w");
      staged.push({ temporary, target });
      try {
        writeFileSync(handle, contents);
      } finally {
        closeSync(handle);
      }
    }
    for (const { temporary, target } of staged) renameSync(temporary, (current = target));
  } catch (error) {
    for (const { temporary } of staged) rmSync(temporary, { force: true });
    throw new OutputError(`Cannot write ${current}: ${describeFileError(error)}.`);
  }
}
