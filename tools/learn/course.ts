// Reads a course from its folder's files; docs/teaching.md has the form. No Node API.
import { currentLocale, LOCALES, type Locale, translatedPath } from "../texts/texts.ts";
import type { Files } from "../web/project.ts";
import { parseCheck } from "./check/parse-check.ts";
import { translateComments } from "./comments.ts";
import { type Course, CourseError, endingOf, filesUnder, type Lesson } from "./lesson.ts";
import { blocksOf, readLessonText } from "./lesson-text.ts";

export const INDEX = "course.md";

/** An id is also part of a file's name, of a stored key and of an address. */
const ID = /^[\p{L}\p{N}][\p{L}\p{N}_-]*$/u;

export interface CourseFiles {
  readonly id: string;
  readonly files: Files;
}

/** In the current language, where the course has it. Throws a CourseError. */
export function readCourse({ id, files }: CourseFiles): Course {
  const [path, markdown] = translatedText(files, INDEX);
  const lessons: Lesson[] = [];
  let [title, section] = [id, ""];
  for (const block of blocksOf(markdown)) {
    if (block.type === "heading" && block.depth === 1) title = section = block.text;
    else if (block.type === "heading") section = block.text;
    if (block.type !== "list") continue;
    for (const item of block.items) {
      const name = item.text.trim().replace(/^`(.*)`$/, "$1");
      if (!ID.test(name))
        throw new CourseError(
          `${path} lists \`${name}\`, which is not a lesson's folder.`,
          "Give each folder's name alone. It may have letters, digits, `-` and `_`.",
        );
      if (lessons.some((other) => other.id.toLowerCase() === name.toLowerCase()))
        throw new CourseError(
          `${path} lists \`${name}\` twice.`,
          "Copy the folder, or list it once.",
        );
      const key = id === "" ? name : `${id}/${name}`;
      lessons.push({ ...readLesson(files, name), key, section, number: lessons.length + 1 });
    }
  }
  if (lessons.length === 0)
    throw new CourseError(`${path} lists no lesson.`, "List their folders, as in `- lamp`.");
  return { id, title, lessons };
}

function readLesson(files: Files, id: string): Omit<Lesson, "key" | "section" | "number"> {
  const folder = filesUnder(files, id);
  const text = readLessonText(...translatedText(files, `${id}/lesson.md`));
  const language = "starter.asm" in folder ? "assembly" : "source";
  const ending = endingOf({ language });
  const program = (name: string): string =>
    translateComments(textAt(files, `${id}/${name}${ending}`), files);
  return {
    ...text,
    id,
    language,
    file: `lesson-${id}${ending}`,
    starter: program("starter"),
    solution: program("solution"),
    trials: parseCheck(`${id}/check.txt`, textAt(files, `${id}/check.txt`), {
      sentences: text.sentences.length,
      files: Object.keys(folder),
    }),
    folder,
  };
}

/** A course may be written in any of the languages alone. */
function translatedText(files: Files, original: string): [path: string, text: string] {
  const locales = [currentLocale(), ...(Object.keys(LOCALES) as Locale[])];
  const paths = locales.map((locale) => translatedPath(original, locale));
  const path = paths.find((each) => each in files) ?? original;
  return [path, textAt(files, path)];
}

function textAt(files: Files, path: string): string {
  const text = files[path];
  if (typeof text === "string") return text;
  throw new CourseError(
    text === undefined ? `${path} is missing.` : `${path} is not a text file.`,
    "A course has course.md, and each lesson lesson.md, check.txt, a starter and a solution.",
  );
}
