// The course, and the judging of an answer. No Node API: the playground uses it too.

import type { Diagnostic } from "../../lang/diagnostics.ts";
import type { FileSystem } from "../../lang/files.ts";
import { InputError } from "../../runtime/inputs/input.ts";
import { loadProgram } from "../host/load.ts";
import { memoryFiles } from "../host/memory-files.ts";
import { Bench, Mismatch, type Setting } from "./bench.ts";
import { COMPUTING_LESSONS } from "./computing-lessons.ts";
import { Dice } from "./dice.ts";
import { HARDWARE_LESSONS } from "./hardware-lessons.ts";
import { LANGUAGE_LESSONS } from "./language-lessons.ts";
import type { Lesson, LessonFiles } from "./lesson.ts";

/** Lesson 1 first. */
export const LESSONS: readonly Lesson[] = [
  ...LANGUAGE_LESSONS,
  ...COMPUTING_LESSONS,
  ...HARDWARE_LESSONS,
];

export function fileNameOfLesson({ id, language }: Lesson): string {
  return `lesson-${id}${language === "source" ? ".ny6.ts" : ".asm"}`;
}

/** The starter and what it names, by file name. */
export function startingFiles(lesson: Lesson): LessonFiles {
  return { [fileNameOfLesson(lesson)]: lesson.starter, ...lesson.files?.(new Dice(1)) };
}

export interface Verdict {
  readonly passed: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if it passed, or did not build. */
  readonly mismatch?: Pick<Mismatch, "expected" | "happened"> & Setting;
  readonly remark?: string;
}

/** Builds the lesson's file from `files`, and tries it on inputs that the seed chooses. */
export async function judge(lesson: Lesson, files: FileSystem, seed: number): Promise<Verdict> {
  const dice = new Dice(seed);
  const given = lesson.files?.(dice) ?? {};
  const { program, diagnostics } = await loadProgram(fileNameOfLesson(lesson), {
    files: overlay(memoryFiles(given), files),
  });
  if (!program) return { passed: false, diagnostics };
  try {
    const remark = await lesson.check(new Bench(program, dice, given));
    return { passed: true, diagnostics, remark: remark ?? undefined };
  } catch (thrown) {
    if (thrown instanceof InputError)
      return {
        passed: false,
        diagnostics,
        mismatch: {
          expected: "the pins that the lesson uses",
          happened: thrown.message,
          given: "",
          flags: "",
        },
      };
    if (!(thrown instanceof Mismatch)) throw thrown;
    const { expected, happened, setting } = thrown;
    return { passed: false, diagnostics, mismatch: { expected, happened, ...setting } };
  }
}

function overlay(top: FileSystem, bottom: FileSystem): FileSystem {
  return {
    resolve: (written, from) => top.resolve(written) ?? bottom.resolve(written, from),
    read: (path) => (top.resolve(path) === path ? top : bottom).read(path),
    siblings: (written, from) => bottom.siblings(written, from),
  };
}
