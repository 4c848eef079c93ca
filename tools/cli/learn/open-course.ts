// The flags that choose a course and a language, for `learn` and `web`.
import { InvalidArgumentError, Option } from "commander";
import { type CourseFiles, readCourse } from "../../learn/course.ts";
import { readCourseFolder } from "../../learn/host/course-folder.ts";
import { type Course, CourseError } from "../../learn/lesson.ts";
import { type Locale, localeOf, LOCALES } from "../../texts/texts.ts";
import { outputPath } from "../options.ts";
import { EXIT, Failure } from "../terminal.ts";

const LOCALE_VARIABLES = ["NY6_LANG", "LC_ALL", "LC_MESSAGES", "LANG"];
const LOCALE_NAMES = Object.keys(LOCALES).join(" or ");

export const courseOption = (): Option =>
  new Option("--course <folder>", "a teacher's own course, in place of ours")
    .env("NY6_COURSE")
    .argParser(outputPath);

export const languageOption = (): Option =>
  new Option("--lang <language>", `${LOCALE_NAMES} (default: the system's)`).argParser((tag) => {
    const locale = localeOf(tag);
    if (locale) return locale;
    throw new InvalidArgumentError(`Give ${LOCALE_NAMES}.`);
  });

/** Windows sets none of the variables, and Intl knows its language. */
export function systemLocale(): Locale {
  const tag = LOCALE_VARIABLES.map((name) => process.env[name]).find(Boolean);
  return localeOf(tag ?? Intl.DateTimeFormat().resolvedOptions().locale) ?? "en";
}

/** A mistake in a course, as the command reports it. Any other error is left as it is. */
export function courseFailure(error: unknown, folder: string | undefined): unknown {
  if (!(error instanceof CourseError)) return error;
  const message = `In ${folder === undefined ? "ny6's course" : folder}: ${error.message}`;
  return new Failure(EXIT.wrongProgram, message, error.help);
}

export function openCourse(folder: string | undefined): { course: Course; source: CourseFiles } {
  try {
    const source = readCourseFolder(folder);
    return { course: readCourse(source), source };
  } catch (error) {
    throw courseFailure(error, folder);
  }
}
