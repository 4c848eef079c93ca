// Completes the path of a sound or an included file, which the editor's own TypeScript support cannot.
import { readdir } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { type CompletionItem, CompletionItemKind, type Position } from "vscode-languageserver";

const RECORDING = /\.(wav|mp3)$/i;

/** What stands before the path's quote, and the files that belong there. */
const TAKES_PATH: readonly (readonly [before: RegExp, files: RegExp])[] = [
  [/\b(voice|instrument)\s*\(\s*$/, RECORDING],
  [/\bmelody\s*\(\s*$/, /\.midi?$/i],
  [/\bINCLUDATA[ \t]*$/i, RECORDING],
  [/\bINCLUDE[ \t]*$/i, /\.(asm|s|inc|h)$/i],
];

/** `before` and `after` are the text on each side of the cursor. Undefined if that is not in a path. */
export async function completePath(
  file: string,
  before: string,
  after: string,
  { line, character }: Position,
): Promise<CompletionItem[] | undefined> {
  const [quoted, folder = "", name = ""] =
    /["'`]([^"'`\n]*[/\\])?([^"'`\n/\\]*)$/.exec(before) ?? [];
  const [, wanted] =
    TAKES_PATH.find(([form]) => quoted && form.test(before.slice(0, -quoted.length))) ?? [];
  if (!wanted) return undefined;
  const rest = /^[^"'`\n/\\]*(?=["'`/\\])/.exec(after)?.[0] ?? "";
  const range = {
    start: { line, character: character - name.length },
    end: { line, character: character + rest.length },
  };
  const path = resolve(dirname(file), folder.replaceAll("\\", "/"));
  const entries = await readdir(path, { withFileTypes: true }).catch(() => []);
  return entries.flatMap((entry): CompletionItem[] => {
    const isFolder = entry.isDirectory();
    if (isFolder ? /^(\.|node_modules$)/.test(entry.name) : !wanted.test(entry.name)) return [];
    const label = isFolder ? `${entry.name}/` : entry.name;
    const kind = isFolder ? CompletionItemKind.Folder : CompletionItemKind.File;
    return [{ label, kind, textEdit: { range, newText: label } }];
  });
}
