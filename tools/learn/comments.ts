// A starter or a solution is written once, and a table gives its comments in each other language.
import { currentLocale, translatedPath } from "../texts/texts.ts";
import type { Files } from "../web/project.ts";
import { CourseError } from "./lesson.ts";

export const COMMENTS_FILE = "comments.json";

/** The text of a comment that runs to the end of its line, in source or in assembly. */
export const COMMENT = /(?<=(?:^|\s)(?:\/\/|;) ).+$/gm;

export function translateComments(program: string, course: Files): string {
  const path = translatedPath(COMMENTS_FILE, currentLocale());
  if (!(path in course)) return program;
  let table: Map<string, unknown>;
  try {
    table = new Map(Object.entries(JSON.parse(String(course[path]))));
  } catch {
    throw new CourseError(`${path} is damaged.`, 'Write it as `{ "comment": "translation" }`.');
  }
  return program.replace(COMMENT, (comment) => String(table.get(comment) ?? comment));
}
