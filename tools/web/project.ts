// A program with its files, as the playground holds it and as it travels inside the page.
import { Diagnostics } from "../../lang/diagnostics.ts";
import { decodeText } from "../../lang/text.ts";

/** Of a file that is dropped in, and of all the files of `ny6 web FILE` together. */
export const MAX_PROJECT_MB = 40;
export const MAX_PROJECT_BYTES = MAX_PROJECT_MB * 1024 * 1024;

export type Contents = string | Uint8Array;
export type Files = Readonly<Record<string, Contents>>;

export interface Project {
  /** Edits are stored under it, so it never changes. */
  readonly id: string;
  readonly title: string;
  readonly entry: string;
  readonly files: Files;
  /** Those files whose comments were translated, as they were written. */
  readonly untranslated?: Files;
}

/** As JSON. */
export type PackedFiles = Readonly<Record<string, string | { base64: string }>>;

export interface PackedProject extends Omit<Project, "files"> {
  readonly files: PackedFiles;
}

export interface PackedCourse {
  readonly id: string;
  readonly files: PackedFiles;
}

export const isTextName = (path: string): boolean => /\.(ts|ny6|asm|s|inc|h)$/i.test(path);
const isSoundName = (path: string): boolean => /\.(wav|mp3)$/i.test(path);
export const isMidiName = (path: string): boolean => /\.midi?$/i.test(path);
export const isProjectName = (path: string): boolean =>
  isTextName(path) || isSoundName(path) || isMidiName(path);

/** Text for a file that can be edited, however it was encoded; otherwise the bytes. */
export function contentsOf(path: string, bytes: Uint8Array): Contents {
  const file = isTextName(path) ? decodeText(path, bytes, new Diagnostics()) : undefined;
  return file?.text ?? bytes;
}

export const bytesOf = (contents: Contents): Uint8Array =>
  typeof contents === "string" ? new TextEncoder().encode(contents) : contents;

export function unpackProject(packed: PackedProject): Project {
  return { ...packed, files: unpackFiles(packed.files) };
}

export function unpackFiles(packed: PackedFiles): Files {
  const files = Object.entries(packed).map(([path, contents]) => [
    path,
    typeof contents === "string" ? contents : fromBase64(contents.base64),
  ]);
  return Object.fromEntries(files);
}

export function fromBase64(base64: string): Uint8Array {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
}
