// What `ny6 learn` does for a teacher: marking a class's work, and trying a course.
import { randomInt } from "node:crypto";
import { readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { printable } from "../../../lang/plain-text.ts";
import { libraryDeclarations } from "../../host/declarations.ts";
import { diskCache } from "../../host/disk-cache.ts";
import { describeFileError } from "../../host/file-errors.ts";
import { NodeFiles, statOf } from "../../host/node-files.ts";
import { checkOutputs, writeOutputs } from "../../host/outputs.ts";
import type { Lesson } from "../../learn/lesson.ts";
import { type MarkedFile, Marker, marksAsCsv } from "../../learn/marks.ts";
import { verifyLesson } from "../../learn/verify.ts";
import { ShareError } from "../../share/inflate.ts";
import { isClutter } from "../../share/project-zip.ts";
import { type Work, workOfZip } from "../../share/work-file.ts";
import { t } from "../../texts/texts.ts";
import { namesOf, readApi } from "../../web/api-names.ts";
import { MAX_PROJECT_BYTES, MAX_PROJECT_MB } from "../../web/project.ts";
import { EXIT, Failure } from "../terminal.ts";
import type { Desk } from "./student.ts";

const SEEDS = 2 ** 31;

/** A school's system often gives each student a folder, so the search goes into folders too. */
function zipsIn(folder: string): string[] {
  try {
    return readdirSync(folder, { recursive: true, encoding: "utf8" })
      .map((path) => path.replaceAll(sep, "/"))
      .filter((path) => /\.zip$/i.test(path) && !isClutter(path))
      .toSorted();
  } catch (error) {
    throw new Failure(EXIT.wrongProgram, `Cannot read ${folder}: ${describeFileError(error)}.`);
  }
}

/** The work, or why it cannot be marked. */
function readWork(path: string): Work | string {
  if ((statOf(path)?.size ?? 0) > MAX_PROJECT_BYTES)
    return t("share.tooLarge", { megabytes: MAX_PROJECT_MB });
  let zip: Uint8Array;
  try {
    zip = new NodeFiles().read(path);
  } catch (error) {
    return (error as Error).message;
  }
  try {
    return workOfZip(zip) ?? t("share.notWork");
  } catch (error) {
    if (error instanceof ShareError) return error.message;
    throw error;
  }
}

export async function mark(
  folder: string,
  output: string | undefined,
  { course, pages, terminal }: Desk,
): Promise<void> {
  const files = zipsIn(folder);
  if (files.length === 0)
    throw new Failure(EXIT.wrongProgram, t("learn.noWork", { folder }), t("learn.noWorkHelp"));
  const table = { path: output ?? freeName(folder), isEarlierOutput: () => false };
  checkOutputs([table], []);

  const marker = new Marker(course, randomInt(SEEDS), diskCache());
  const marked: MarkedFile[] = [];
  for (const file of files) {
    terminal.progress(file);
    const work = readWork(join(folder, file));
    if (typeof work !== "string") marked.push(await marker.mark(file, work));
    else marked.push({ file, student: "", marks: [], hints: 0, notes: [work] });
  }
  for (const each of marked)
    if (each.student && marked.some((other) => other !== each && other.student === each.student))
      each.notes.push(t("marks.twice"));
  writeOutputs([{ ...table, contents: marksAsCsv(course, marked) }], []);
  terminal.json({ table: table.path, students: marked });
  terminal.print(pages.marks(marked));
  terminal.print(printable(t("learn.wrote", { file: table.path })));
}

/** A teacher may have added to the last table, so it is never replaced. */
function freeName(folder: string): string {
  for (let count = 1; ; count++) {
    const path = join(folder, count === 1 ? "marks.csv" : `marks-${count}.csv`);
    if (!statOf(path)) return path;
  }
}

export async function verify(
  lessons: readonly Lesson[],
  { course, terminal }: Desk,
): Promise<void> {
  const libraryNames = namesOf(readApi(libraryDeclarations()));
  const options = { seed: randomInt(SEEDS), libraryNames, soundCache: diskCache() };
  const findings = [];
  for (const lesson of lessons) {
    const { errors, gaps } = await verifyLesson(course, lesson, options);
    findings.push({ lesson: lesson.id, errors, gaps });
    if (errors.length > 0) terminal.status = EXIT.wrongProgram;
    const lines = [
      ...errors.map((text) => `${t("verify.error")}: ${text}`),
      ...gaps.map((text) => `${t("verify.gap")}: ${text}`),
    ];
    for (const line of lines.length > 0 ? lines : [t("verify.sound")])
      terminal.print(printable(`${lesson.number}. ${lesson.id}: ${line}`));
  }
  terminal.json({ findings });
}
