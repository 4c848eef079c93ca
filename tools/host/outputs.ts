// Outputs never replace an input, nor a file that someone else wrote or changed.
import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { statOf } from "./node-files.ts";
import { OutputError, type OutputFile, writeWhole } from "./write-files.ts";

const LARGEST_READ = 64 * 1024 * 1024;
const END_BYTES = 1024;

export interface Output extends OutputFile {
  /** Whether the file that is there now is an earlier output of this kind. */
  readonly isEarlierOutput: (existing: Uint8Array) => boolean;
}

/** Also through links, and another letter case where the disk ignores it. */
export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [statOf(a), statOf(b)];
  if (first?.ino && second?.ino) return first.dev === second.dev && first.ino === second.ino;
  return resolve(a) === resolve(b);
}

/** Throws an OutputError unless every output may be written. */
export function checkOutputs(
  outputs: readonly Omit<Output, "contents">[],
  inputs: Iterable<string>,
): void {
  outputs.forEach(({ path, isEarlierOutput }, index) => {
    if (outputs.slice(0, index).some((other) => isSameFile(other.path, path)))
      throw new OutputError(`${path} is named for two outputs.`, "Give each its own name.");
    const existing = statOf(path);
    if (!existing?.isFile()) return;
    if ([...inputs].some((input) => isSameFile(input, path)))
      throw new OutputError(
        `${path} is one of the program's inputs, and ny6 will not overwrite it.`,
        "Write to another place.",
      );
    if (existing.size > 0 && !isEarlierOutput(readExisting(path)))
      throw new OutputError(
        `${path} exists, and ny6 did not write it as it is now, so it will not overwrite it.`,
        "Write to another place, or move or delete that file.",
      );
  });
}

/** Writes all of the outputs, or none. */
export function writeOutputs(outputs: readonly Output[], inputs: Iterable<string>): void {
  checkOutputs(outputs, inputs);
  writeWhole(outputs);
}

/** What is in a file, or at both ends of a long recording; nothing if it cannot be read. */
export function readExisting(path: string): Uint8Array {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return new Uint8Array();
    return stats.size <= LARGEST_READ ? readFileSync(path) : readEnds(path, stats.size);
  } catch {
    return new Uint8Array();
  }
}

function readEnds(path: string, size: number): Uint8Array {
  const bytes = new Uint8Array(2 * END_BYTES);
  const handle = openSync(path, "r");
  try {
    readSync(handle, bytes, 0, END_BYTES, 0);
    readSync(handle, bytes, END_BYTES, END_BYTES, size - END_BYTES);
  } finally {
    closeSync(handle);
  }
  return bytes;
}
