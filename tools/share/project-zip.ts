// A project as one zip: its files, and a note of its title and of which file is built.
import { programKind } from "../host/load.ts";
import { fileNameOf, folderOf } from "../host/paths.ts";
import { t } from "../texts/texts.ts";
import { contentsOf, type Files, isProjectName, isTextName, type Project } from "../web/project.ts";
import { jsonObjectIn, ShareError } from "./inflate.ts";
import { readZip, writeZip } from "./zip.ts";

const NOTE_FILE = "ny6-project.json";
const NOTE_VERSION = 1;
const LONGEST_TITLE = 80;
/** The last byte of a line break, in UTF-8 and in UTF-16. */
const LINE_BREAKS = [0x0a, 0x0d, 0x00];

/** A project that came from elsewhere. It cannot choose where it is stored. */
export type SharedProject = Omit<Project, "id">;

/** What archivers, file managers, npm and Git put beside a program. */
export const isClutter = (path: string): boolean =>
  /(^|\/)(\._|(\.[^/]*|__MACOSX|node_modules)\/|(\.DS_Store|Thumbs\.db|desktop\.ini)$)/.test(path);

/** What a project on a disk has besides its firmware. */
const isForTools = (path: string): boolean =>
  /\.(d|test)\.ts$|(^|\/)(build|export)\/|(^|\/)recipe\.ts$/.test(path);

export function zipOfProject({ title, entry, files }: SharedProject): Uint8Array {
  const note = JSON.stringify({ version: NOTE_VERSION, title, entry });
  return writeZip({ ...files, [NOTE_FILE]: `${note}\n` });
}

/** Takes a folder that anything zipped, too. `name` is the title if it has no note. */
export function projectOfZip(zip: Uint8Array, name: string): SharedProject {
  const isNote = (path: string): boolean => fileNameOf(path) === NOTE_FILE && !isClutter(path);
  const hasNote = readZip(zip, isNote).size > 0;
  // A zip of ours holds only what the project had, and an include file may have any ending.
  const isWanted = (path: string): boolean =>
    !isClutter(path) && (hasNote || (isProjectName(path) && !isForTools(path)));
  const found = withoutCommonFolder(readZip(zip, isWanted));
  const { version, title, entry } = jsonObjectIn(found.get(NOTE_FILE));
  if (typeof version === "number" && version > NOTE_VERSION) throw new ShareError(t("share.newer"));
  const files = decodeFiles([...found].filter(([path]) => !isNote(path)));
  return { title: titleOf(title, name), entry: entryOf(entry, files), files };
}

function withoutCommonFolder(files: Map<string, Uint8Array>): Map<string, Uint8Array> {
  const paths = [...files.keys()];
  let folder = folderOf(paths[0] ?? "");
  while (!paths.every((path) => path.startsWith(folder))) folder = folderOf(folder.slice(0, -1));
  return new Map([...files].map(([path, bytes]) => [path.slice(folder.length), bytes]));
}

export function decodeFiles(files: readonly (readonly [string, Uint8Array])[]): Files {
  const decoded = files.map(([path, bytes]) => {
    const contents = contentsOf(path, bytes);
    if (isTextName(path) && typeof contents !== "string")
      throw new ShareError(t("share.notText", { path }));
    // Decoding ends every text with a line break, which would make a file differ from its original.
    const isOpenEnded = typeof contents === "string" && !LINE_BREAKS.includes(bytes.at(-1) ?? 1);
    return [path, isOpenEnded ? contents.replace(/\n$/, "") : contents];
  });
  return Object.fromEntries(decoded);
}

/** One short line, with nothing in it that could disguise it. */
export function titleOf(written: unknown, fallback: string): string {
  const text = typeof written === "string" ? written : "";
  const plain = text.replace(/[\p{C}\s]+/gu, " ").trim();
  return [...(plain || fallback)].slice(0, LONGEST_TITLE).join("");
}

/** The file that the note names, or else the main file, or else the only program. */
export function entryOf(named: unknown, files: Files): string {
  const texts = Object.keys(files).filter((path) => programKind(path) && isTextName(path));
  if (typeof named === "string" && texts.includes(named)) return named;
  const programs = texts.filter((path) => !/\.inc$/i.test(path));
  if (programs.length === 0) throw new ShareError(t("share.noProgram"));
  const main = programs
    .filter((path) => /^main\./i.test(fileNameOf(path)))
    .toSorted((a, b) => folderOf(a).length - folderOf(b).length)
    .at(0);
  if (main === undefined && programs.length > 1) throw new ShareError(t("share.whichProgram"));
  return main ?? programs[0];
}
