// The format in which the browser keeps a file that was edited, added or removed.
import { PROGRESS_FILE, parseProgress } from "../learn/progress.ts";
import type { Contents } from "./project.ts";

export const STORED_VERSION = 1;

export interface StoredFile {
  readonly version: typeof STORED_VERSION;
  /** Null if the file was removed. */
  readonly contents: Contents | null;
  /** The CRC-32 of the project's own file that this replaces, if there was one. */
  readonly base?: number;
}

export const keyOf = (projectId: string, path: string): string => `${projectId}:${path}`;

/** The zips of projects that came from elsewhere are stored as if they were this project's files. */
export const RECEIVED = "received";

export const PROGRESS_KEY = keyOf("course", PROGRESS_FILE);

/** The file, or why it cannot be read. */
export function parseStoredFile(key: string, value: unknown): StoredFile | string {
  const { version, contents, base } = (value ?? {}) as Record<string, unknown>;
  if (typeof version === "number" && version > STORED_VERSION)
    return "is from a newer release of ny6";
  const hasContents =
    contents === null || typeof contents === "string" || contents instanceof Uint8Array;
  const hasBase = base === undefined || typeof base === "number";
  if (version !== STORED_VERSION || !hasContents || !hasBase) return "is damaged";
  const progress = key === PROGRESS_KEY ? parseProgress(String(contents)) : undefined;
  return typeof progress === "string" ? progress : { version, contents, base };
}
