import type { Files } from "../web/project.ts";
import type { Trial } from "./check/parse-check.ts";

export interface Course {
  /** Keeps a teacher's course apart from ours in what is stored. Ours is "". */
  readonly id: string;
  readonly title: string;
  /** Lesson 1 first. */
  readonly lessons: readonly Lesson[];
}

/** What lesson.md says. All but the title is Markdown. */
export interface LessonText {
  readonly title: string;
  readonly text: string;
  /** What the learner is to make. */
  readonly task: string;
  /** The items of the task's list. A check names them by number, from 1. */
  readonly sentences: readonly string[];
  /** Each gives more away than the last. */
  readonly hints: readonly string[];
  /** Shown after a pass. */
  readonly afterwards: string;
}

/** Plain data, so that it can be sent to a worker. */
export interface Lesson extends LessonText {
  /** Its folder's name. */
  readonly id: string;
  /** Progress and work are stored under it, so it never changes. */
  readonly key: string;
  readonly number: number;
  readonly section: string;
  readonly language: "source" | "assembly";
  /** The learner's file. */
  readonly file: string;
  /** These two have their comments in the learner's language. */
  readonly starter: string;
  readonly solution: string;
  readonly trials: readonly Trial[];
  /** Everything in its folder, as it was written. */
  readonly folder: Files;
}

/** A mistake in a course's own files. */
export class CourseError extends Error {
  constructor(
    message: string,
    readonly help?: string,
  ) {
    super(message);
  }
}

export const endingOf = ({ language }: Pick<Lesson, "language">): string =>
  language === "source" ? ".ny6.ts" : ".asm";

/** The files below `folder/`, by the rest of their paths. */
export function filesUnder(files: Files, folder: string): Files {
  const inside = Object.entries(files).filter(([path]) => path.startsWith(`${folder}/`));
  return Object.fromEntries(inside.map(([path, each]) => [path.slice(folder.length + 1), each]));
}

/** The sounds and modules that the starter names. */
export const givenFiles = (lesson: Lesson): Files => filesUnder(lesson.folder, "given");

export const startingFiles = (lesson: Lesson): Files => ({
  [lesson.file]: lesson.starter,
  ...givenFiles(lesson),
});

/** What the playground and a handed-in file call the lesson's program. */
export const projectIdOf = ({ key }: Lesson): string => `lesson/${key}`;
