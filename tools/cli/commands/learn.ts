import { randomInt } from "node:crypto";
import { existsSync } from "node:fs";
import type { Command } from "commander";
import { Diagnostics } from "../../../lang/diagnostics.ts";
import { printable } from "../../../lang/plain-text.ts";
import { readText } from "../../../lang/text.ts";
import { NodeFiles } from "../../host/node-files.ts";
import { writeWhole } from "../../host/write-files.ts";
import { fileNameOfLesson, judge, LESSONS, startingFiles } from "../../learn/course.ts";
import type { Lesson } from "../../learn/lesson.ts";
import {
  emptyProgress,
  formatProgress,
  parseProgress,
  type Progress,
  PROGRESS_FILE,
} from "../../learn/progress.ts";
import {
  formatCourse,
  formatHints,
  formatLesson,
  formatVerdict,
  numberOf,
} from "../../learn/text.ts";
import { examples, jsonOption } from "../options.ts";
import { EXIT, Failure, type Terminal, usageFailure } from "../terminal.ts";

interface Flags {
  readonly check?: boolean;
  readonly hint?: boolean;
}

export function define(command: Command, terminal: Terminal): void {
  command
    .argument("[lesson]", "a lesson's number; without one, lists them all")
    .option("--check", "run your program, and say whether it does the task")
    .option("--hint", "show one more hint")
    .addOption(jsonOption())
    .addHelpText("after", examples("ny6 learn", "ny6 learn 1", "ny6 learn 1 --check"))
    .action((written: string | undefined, flags: Flags) => learn(written, flags, terminal));
}

async function learn(written: string | undefined, flags: Flags, terminal: Terminal): Promise<void> {
  if (written === undefined && !flags.check && !flags.hint) return list(terminal);
  const lesson = LESSONS.find(
    (each) => Number(written) === numberOf(each) || written?.toLowerCase() === each.id,
  );
  if (!lesson)
    throw usageFailure(
      written === undefined ? "Which lesson?" : `There is no lesson ${written}.`,
      `Give a number from 1 to ${LESSONS.length}; \`ny6 learn\` lists them.`,
    );
  terminal.json({ lesson: numberOf(lesson), file: fileNameOfLesson(lesson) });
  if (flags.check) await check(lesson, terminal);
  if (flags.hint) hint(lesson, terminal);
  if (!flags.check && !flags.hint) begin(lesson, terminal);
}

function list(terminal: Terminal): void {
  const progress = readProgress();
  const lessons = LESSONS.map(({ id, title }, at) => ({
    number: at + 1,
    title,
    passed: progress.passed.includes(id),
  }));
  terminal.json({ lessons });
  terminal.print(formatCourse(progress));
}

function begin(lesson: Lesson, terminal: Terminal): void {
  const files = new NodeFiles();
  const missing = Object.entries(startingFiles(lesson)).filter(
    ([path]) => files.resolve(path) === undefined && !existsSync(path),
  );
  writeWhole(missing.map(([path, contents]) => ({ path, contents })));
  terminal.json({ title: lesson.title, text: lesson.text, task: lesson.task });
  terminal.print(
    formatLesson(
      lesson,
      missing.some(([path]) => path === fileNameOfLesson(lesson)),
    ),
  );
}

async function check(lesson: Lesson, terminal: Terminal): Promise<void> {
  const [files, progress] = [new NodeFiles(), readProgress()];
  const name = fileNameOfLesson(lesson);
  if (files.resolve(name) === undefined)
    throw new Failure(
      EXIT.wrongProgram,
      `There is no ${name} in this folder.`,
      `\`ny6 learn ${numberOf(lesson)}\` writes it.`,
    );
  const verdict = await judge(lesson, files, randomInt(2 ** 31));
  terminal.report(verdict.diagnostics);
  if (!verdict.passed) terminal.status = EXIT.wrongProgram;
  else if (!progress.passed.includes(lesson.id)) {
    progress.passed.push(lesson.id);
    writeProgress(progress);
  }
  terminal.json({ passed: verdict.passed, mismatch: verdict.mismatch });
  terminal.print(formatVerdict(lesson, verdict, progress).split("\n").map(printable).join("\n"));
}

function hint(lesson: Lesson, terminal: Terminal): void {
  const progress = readProgress();
  const shown = Math.min((progress.hints[lesson.id] ?? 0) + 1, lesson.hints.length);
  progress.hints[lesson.id] = shown;
  writeProgress(progress);
  terminal.json({ hints: lesson.hints.slice(0, shown) });
  terminal.print(formatHints(lesson, shown));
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
