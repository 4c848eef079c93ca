// The course as text for a terminal.

import { joinSections, wrapped } from "../../lang/plain-text.ts";
import { fileNameOfLesson, LESSONS, type Verdict } from "./course.ts";
import type { Lesson } from "./lesson.ts";
import type { Progress } from "./progress.ts";

export function numberOf(lesson: Lesson): number {
  return LESSONS.indexOf(lesson) + 1;
}

function whatNext({ passed }: Progress): string {
  const next = LESSONS.find(({ id }) => !passed.includes(id));
  return next
    ? `Next: ny6 learn ${numberOf(next)}`
    : "You have passed every lesson. ny6 init starts a toy of your own.";
}

export function formatCourse(progress: Progress): string {
  const rows = (language: Lesson["language"]): string[] =>
    LESSONS.filter((lesson) => lesson.language === language).map(
      (lesson) =>
        `  [${progress.passed.includes(lesson.id) ? "x" : " "}] ${`${numberOf(lesson)}`.padStart(2)}. ${lesson.title}`,
    );
  const done = LESSONS.filter(({ id }) => progress.passed.includes(id)).length;
  return joinSections([
    ["The language", ...rows("source")],
    ["The chip, in assembly", ...rows("assembly")],
    [`${done} of ${LESSONS.length} passed. ${whatNext(progress)}`],
  ]);
}

export function formatLesson(lesson: Lesson, isNew: boolean): string {
  const [number, file] = [numberOf(lesson), fileNameOfLesson(lesson)];
  const paragraphs = lesson.text
    .split("\n\n")
    .map((text) => (text.startsWith(" ") ? text.split("\n") : wrapped(text)));
  return joinSections([
    [`Lesson ${number}: ${lesson.title}`],
    ...paragraphs,
    wrapped(lesson.task, "Your task: "),
    [
      isNew ? `Edit ${file}, which is now in this folder.` : `Go on with your ${file}.`,
      `  ny6 sim ${file}`,
      `  ny6 learn ${number} --check`,
      `  ny6 learn ${number} --hint`,
    ],
  ]);
}

export function formatHints({ hints }: Lesson, shown: number): string {
  return joinSections(
    hints.slice(0, shown).map((hint, at) => wrapped(hint, `Hint ${at + 1} of ${hints.length}: `)),
  );
}

export function formatVerdict(
  lesson: Lesson,
  { passed, mismatch, remark }: Verdict,
  progress: Progress,
): string {
  const number = numberOf(lesson);
  if (passed)
    return joinSections([
      [`Lesson ${number} passed.${remark ? ` ${remark}` : ""}`, whatNext(progress)],
    ]);
  if (!mismatch) return "Not yet: the program does not build.\n";
  return joinSections([
    [
      "Not yet.",
      ...(mismatch.given ? wrapped(mismatch.given, "  Given:    ") : []),
      ...wrapped(mismatch.expected, "  Expected: "),
      ...wrapped(mismatch.happened, "  Instead:  "),
    ],
    [
      ...(mismatch.flags
        ? [`To see it: ny6 run ${fileNameOfLesson(lesson)} ${mismatch.flags}`]
        : []),
      `For help:  ny6 learn ${number} --hint`,
    ],
  ]);
}
