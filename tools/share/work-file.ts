// A student's work and progress as one zip, with a folder for each program.
import { fileNameOf, folderOf } from "../host/paths.ts";
import { formatProgress, parseProgress, type Progress, PROGRESS_FILE } from "../learn/progress.ts";
import { t } from "../texts/texts.ts";
import type { Project } from "../web/project.ts";
import { jsonObjectIn, ShareError } from "./inflate.ts";
import { decodeFiles, entryOf, isClutter, titleOf } from "./project-zip.ts";
import { MOST_FILES, readZip, writeZip } from "./zip.ts";

const NOTE_FILE = "ny6-work.json";
const WORK_VERSION = 1;

export interface Work {
  readonly student: string;
  readonly progress: Progress;
  /** A lesson's id is `lesson/` and its key. */
  readonly projects: readonly Project[];
}

/** A name that every system takes for a file. */
export function safeFileName(name: string): string {
  const safe = name.replace(/[<>:"/\\|?*\p{C}\s]+/gu, "-").replace(/^[.-]+|[.-]+$/g, "");
  return /^(con|prn|aux|nul|com\d|lpt\d|)(\.|$)/i.test(safe) ? `_${safe}` : safe;
}

export const workFileName = (student: string): string => `${safeFileName(student)}.ny6-work.zip`;

export function zipOfWork({ student, progress, projects }: Work): Uint8Array {
  const listed = projects.map(({ id, title, entry }) => ({ id, title, entry }));
  const note = { version: WORK_VERSION, student, projects: listed };
  const files = projects.flatMap(({ id, files: own }) =>
    Object.entries(own).map(([path, contents]) => [`${id}/${path}`, contents]),
  );
  return writeZip({
    [NOTE_FILE]: `${JSON.stringify(note, undefined, 2)}\n`,
    [PROGRESS_FILE]: formatProgress(progress),
    ...Object.fromEntries(files),
  });
}

/** Undefined if it is a zip of something else. Throws a ShareError. */
export function workOfZip(zip: Uint8Array): Work | undefined {
  const isNote = (path: string): boolean => fileNameOf(path) === NOTE_FILE && !isClutter(path);
  const [note] = [...readZip(zip, isNote).keys()].toSorted((a, b) => a.length - b.length);
  if (note === undefined) return undefined;
  const folder = folderOf(note);
  const inside = readZip(zip, (path) => path.startsWith(folder) && !isClutter(path));
  const found = new Map([...inside].map(([path, bytes]) => [path.slice(folder.length), bytes]));
  const { version, student, projects } = jsonObjectIn(found.get(NOTE_FILE));
  if (typeof version === "number" && version > WORK_VERSION) throw new ShareError(t("share.newer"));
  const damaged = (path: string): ShareError => new ShareError(t("share.damaged", { path }));
  if (version !== WORK_VERSION || !Array.isArray(projects) || projects.length > MOST_FILES)
    throw damaged(NOTE_FILE);
  const progress = parseProgress(new TextDecoder().decode(found.get(PROGRESS_FILE)));
  if (typeof progress === "string") throw damaged(PROGRESS_FILE);

  // A file belongs to one project, so that a small zip cannot be made to stand for a great deal.
  const readProject = (listed: unknown): Project => {
    const { id, title, entry }: Record<string, unknown> = Object(listed);
    if (typeof id !== "string") throw damaged(NOTE_FILE);
    const own = [...found].filter(([path]) => path.startsWith(`${id}/`));
    for (const [path] of own) found.delete(path);
    const files = decodeFiles(own.map(([path, bytes]) => [path.slice(id.length + 1), bytes]));
    return { id, title: titleOf(title, id), entry: entryOf(entry, files), files };
  };
  return { student: titleOf(student, "?"), progress, projects: projects.map(readProject) };
}
