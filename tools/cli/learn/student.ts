// What `ny6 learn` does for a learner, in the current folder.
import { randomInt } from "node:crypto";
import { existsSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { crc32 } from "../../../chip/checksum.ts";
import { Diagnostics } from "../../../lang/diagnostics.ts";
import { printable } from "../../../lang/plain-text.ts";
import { readText } from "../../../lang/text.ts";
import { formatScenario } from "../../../runtime/inputs/scenario.ts";
import { diskCache } from "../../host/disk-cache.ts";
import { NodeFiles } from "../../host/node-files.ts";
import { readExisting, writeOutputs } from "../../host/outputs.ts";
import { OutputError, writeWhole } from "../../host/write-files.ts";
import { Judge, type Replay } from "../../learn/judge.ts";
import { type Course, type Lesson, projectIdOf, startingFiles } from "../../learn/lesson.ts";
import {
  emptyProgress,
  formatProgress,
  hintsShown,
  noteAnswer,
  notePass,
  parseProgress,
  type Progress,
  PROGRESS_FILE,
} from "../../learn/progress.ts";
import type { Pages } from "../../learn/terminal/pages.ts";
import { ShareError } from "../../share/inflate.ts";
import { workFileName, workOfZip, zipOfWork } from "../../share/work-file.ts";
import { t } from "../../texts/texts.ts";
import { readGivenProgram } from "../../web/host/given-program.ts";
import { bytesOf, type Files, type Project, unpackProject } from "../../web/project.ts";
import { editorFiles } from "../new-project.ts";
import { EXIT, Failure, type Terminal } from "../terminal.ts";

export interface Desk {
  readonly course: Course;
  readonly pages: Pages;
  readonly terminal: Terminal;
}

export function list({ course, pages, terminal }: Desk): void {
  const progress = readProgress();
  const lessons = course.lessons.map(({ number, title, key }) => ({
    number,
    title,
    passed: progress.passed.includes(key),
  }));
  terminal.json({ lessons });
  terminal.print(pages.list(progress));
}

export function begin(lesson: Lesson, { pages, terminal }: Desk): void {
  const files = new NodeFiles();
  const missing = Object.entries({ ...startingFiles(lesson), ...editorFiles() }).filter(
    ([path]) => files.resolve(path) === undefined && !existsSync(path),
  );
  writeWhole(missing.map(([path, contents]) => ({ path, contents })));
  const isNew = missing.some(([path]) => path === lesson.file);
  terminal.json({ title: lesson.title, text: lesson.text, task: lesson.task });
  terminal.print(pages.lesson(lesson, isNew));
}

export async function check(lesson: Lesson, { pages, terminal }: Desk): Promise<void> {
  const [files, progress, { file }] = [new NodeFiles(), readProgress(), lesson];
  if (files.resolve(file) === undefined)
    throw new Failure(
      EXIT.wrongProgram,
      t("learn.noFile", { file }),
      t("learn.writesIt", { command: pages.command(lesson.number) }),
    );
  const verdict = await new Judge(lesson, diskCache()).verdictOn(files, randomInt(2 ** 31));
  const { passed, mismatch, replay } = verdict;
  terminal.report(verdict.diagnostics);
  terminal.json({ passed });
  if (passed) {
    notePass(progress, lesson.key);
    writeProgress(progress);
    terminal.json({ answer: lesson.solution });
    return terminal.print(pages.pass(lesson, verdict.remark, progress));
  }
  terminal.status = EXIT.wrongProgram;
  if (!mismatch) return terminal.print(t("verdict.noBuild", { file }));
  const saved = replay && saveReplay(lesson, replay, files);
  const command = saved && `ny6 sim ${saved.program} ${saved.flags}`;
  terminal.json({ mismatch: { ...mismatch, flags: saved?.flags ?? "", replay: command } });
  terminal.print(pages.failure(lesson, mismatch, command));
}

/**
 * Writes the failed run's inputs under build/. If the check put in files of its own, a copy of the
 * program goes there too, with them. In a folder that cannot be written, the verdict still stands.
 */
function saveReplay(
  lesson: Lesson,
  { scenario, files: swapped }: Replay,
  disk: NodeFiles,
): { program: string; flags: string } | undefined {
  const isOwn = Object.entries(swapped).every(
    ([path, contents]) => crc32(readExisting(path)) === crc32(bytesOf(contents)),
  );
  const own = [...disk.inputs]
    .map((input) => relative(".", input).replaceAll(sep, "/"))
    .filter((path) => !isAbsolute(path))
    .map((path) => [path, readExisting(path)]);
  const copies: Files = isOwn ? {} : { ...Object.fromEntries(own), ...swapped };
  // The copy lies as many folders down as its modules lie up, so that none lands outside build/.
  const climbs = Object.keys(copies).map((path) => path.split("/").lastIndexOf("..") + 1);
  const folder = `build/lesson-${lesson.id}${"/in".repeat(Math.max(0, ...climbs))}`;
  const outputs = Object.entries({ ...copies, "failed.scenario": formatScenario(scenario) });
  try {
    writeWhole(outputs.map(([path, contents]) => ({ path: `${folder}/${path}`, contents })));
  } catch (error) {
    if (error instanceof OutputError) return undefined;
    throw error;
  }
  const program = isOwn ? lesson.file : `${folder}/${lesson.file}`;
  return { program, flags: `--scenario ${folder}/failed.scenario` };
}

export function hint(lesson: Lesson, { pages, terminal }: Desk): void {
  const progress = readProgress();
  const shown = Math.min(hintsShown(progress, lesson.key) + 1, lesson.hints.length);
  progress.hints[lesson.key] = shown;
  writeProgress(progress);
  terminal.json({ hints: lesson.hints.slice(0, shown) });
  terminal.print(pages.hints(lesson, shown));
}

export function answer(lesson: Lesson, { pages, terminal }: Desk): void {
  const progress = readProgress();
  noteAnswer(progress, lesson.key);
  writeProgress(progress);
  terminal.json({ answer: lesson.solution });
  terminal.print(pages.answer(lesson));
}

export async function handIn(student: string, { course, terminal }: Desk): Promise<void> {
  const disk = new NodeFiles();
  const projects: Project[] = [];
  for (const lesson of course.lessons.filter(({ file }) => disk.resolve(file) !== undefined)) {
    const { project, diagnostics } = await readGivenProgram(lesson.file);
    terminal.report(diagnostics);
    if (!project) throw new Failure(EXIT.wrongProgram);
    projects.push({ ...unpackProject(project), id: projectIdOf(lesson), title: lesson.title });
  }
  if (projects.length === 0) throw new Failure(EXIT.wrongProgram, t("learn.nothingToHandIn"));
  const file = workFileName(student);
  const contents = zipOfWork({ student, progress: readProgress(), projects });
  try {
    workOfZip(contents);
  } catch (error) {
    // The student should be the one to learn that it cannot be opened, not the teacher.
    throw error instanceof ShareError ? new Failure(EXIT.wrongProgram, error.message) : error;
  }
  // Work from the playground, under the same name, may hold what this folder does not.
  const isEarlierOutput = (existing: Uint8Array): boolean => {
    try {
      const earlier = workOfZip(existing)?.projects;
      return earlier?.every(({ id }) => projects.some((now) => now.id === id)) ?? false;
    } catch {
      return false;
    }
  };
  writeOutputs([{ path: file, contents, isEarlierOutput }], []);
  terminal.json({ file });
  terminal.print(printable(t("learn.handedIn", { file, count: projects.length })));
}

/** A file that cannot be read is never written over. */
function readProgress(): Progress {
  if (!existsSync(PROGRESS_FILE)) return emptyProgress();
  const text = readText(PROGRESS_FILE, new NodeFiles(), new Diagnostics())?.text;
  const progress = text === undefined ? "cannot be read" : parseProgress(text);
  if (typeof progress !== "string") return progress;
  throw new Failure(
    EXIT.wrongProgram,
    `${PROGRESS_FILE} ${progress}.`,
    "Move it away to start afresh; `--check` marks each lesson again.",
  );
}

function writeProgress(progress: Progress): void {
  writeWhole([{ path: PROGRESS_FILE, contents: formatProgress(progress) }]);
}
