// From the string after `from` to a file.
import type { Diagnostics } from "../diagnostics.ts";
import type { FileSystem } from "../files.ts";
import { LIBRARY_FOLDER, type Library } from "../library.ts";
import { didYouMean } from "../suggest.ts";
import type { StringLiteral } from "../syntax/ast.ts";

const RELATIVE = /^(\.\.?([/\\]|$)|[/\\]|[a-z]:[/\\])/i;
const SOURCE = /\.(m?ts|ny6)$/i;

export function isIntrinsics({ value, span }: StringLiteral): boolean {
  return span.file.isLibrary && /(^|\/)intrinsics(\.d)?(\.[jt]s)?$/.test(value);
}

/** The files that a specifier can mean, best first. */
function spellings(written: string): string[] {
  const stem = written.replace(/\.m?js$/i, "");
  const completed = [".ts", ".ny6.ts", ".ny6", ".mts", "/index.ts"].map((end) => stem + end);
  if (!SOURCE.test(written)) return completed;
  return /\.ny6$/i.test(written) ? [`${written}.ts`, written] : [written];
}

/** The path inside the library of a module that another of its modules imports. */
export function findLibraryModule(
  { value, span }: StringLiteral,
  library: Library,
  diagnostics: Diagnostics,
): string | undefined {
  const parts = span.file.path.slice(LIBRARY_FOLDER.length).split("/").slice(0, -1);
  for (const part of value.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  const path = spellings(parts.join("/")).find((name) => Object.hasOwn(library.modules, name));
  if (!path) diagnostics.error("bad-import", span, `The library has no module "${value}".`);
  return path;
}

export function findUserModule(
  { value, span }: StringLiteral,
  files: FileSystem,
  diagnostics: Diagnostics,
): string | undefined {
  const from = span.file.path;
  const find = (written: string): string | undefined =>
    spellings(written).reduce<string | undefined>(
      (found, spelling) => found ?? files.resolve(spelling, from),
      undefined,
    );
  const refuse = (message: string, help: string): undefined =>
    void diagnostics.error("bad-import", span, message, help);
  if (!RELATIVE.test(value)) {
    const help = find(`./${value}`)
      ? `Write "./${value}".`
      : 'Built-in names such as `button` need no import. A path to your own file starts with "./".';
    return refuse(`"${value}" names a package, and firmware can import only files.`, help);
  }
  const path = find(value);
  if (path) return path;
  if (/\.(wav|mp3|midi?|json|asm)$/i.test(value)) {
    const help = 'Load a sound with `voice("file.wav")`, and a tune with `melody("file.mid")`.';
    return refuse(`"${value}" is not a source file, so it cannot be imported.`, help);
  }
  const folder = /^.*[/\\]/.exec(value)?.[0] ?? "";
  const stem = (name: string): string => name.replace(/(\.ny6)?(\.m?[jt]s)?$/i, "");
  const others = files.siblings(value, from).filter((name) => SOURCE.test(name));
  const candidates = others.map((name) => folder + stem(name));
  const help = didYouMean(stem(value), candidates) ?? "The path is relative to this file.";
  return refuse(`Cannot find the file "${value}".`, help);
}
