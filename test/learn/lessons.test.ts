// Our course, tried as `ny6 learn --verify` tries a teacher's.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { crc32 } from "../../chip/checksum.ts";
import { libraryDeclarations } from "../../tools/host/declarations.ts";
import { diskCache } from "../../tools/host/disk-cache.ts";
import { memoryFiles } from "../../tools/host/memory-files.ts";
import { RULES } from "../../tools/learn/check/rules.ts";
import { readCourse } from "../../tools/learn/course.ts";
import { readCourseFolder } from "../../tools/learn/host/course-folder.ts";
import { Judge } from "../../tools/learn/judge.ts";
import { type Lesson, projectIdOf, startingFiles } from "../../tools/learn/lesson.ts";
import { untaughtWords } from "../../tools/learn/taught.ts";
import { verifyLesson } from "../../tools/learn/verify.ts";
import { useLocale } from "../../tools/texts/texts.ts";
import { namesOf, readApi } from "../../tools/web/api-names.ts";
import { bytesOf } from "../../tools/web/project.ts";
import { keyOf } from "../../tools/web/stored-file.ts";

useLocale("en");
const course = readCourse(readCourseFolder());
const libraryNames = namesOf(readApi(libraryDeclarations()));
const lessonCalled = (id: string) => course.lessons.find((lesson) => lesson.id === id)!;

/** One wrong answer for each sentence, to save time. `npm run check:classroom` tries them all. */
function thinned(lesson: Lesson): Lesson {
  const kinds = Object.entries(lesson.folder).map(
    (file) => [/^wrong\/\d+-/.exec(file[0])?.[0] ?? file[0], file] as const,
  );
  return { ...lesson, folder: Object.fromEntries(new Map(kinds).values()) };
}

test("the released lessons keep their ids and their numbers", () => {
  expect(
    course.lessons
      .slice(0, 15)
      .map(({ key }) => key)
      .join(" "),
  ).toBe(
    "lamp button timer speech tasks music sleep carry loops pages tables banks interrupts channel race",
  );
});

test("the released starters are as they were, so saved edits are not called out of date", () => {
  const path = new URL("../fixtures/version-1/lesson-checksums.json", import.meta.url);
  const now = course.lessons.flatMap((lesson) =>
    Object.entries(startingFiles(lesson)).map(([name, contents]) => [
      keyOf(projectIdOf(lesson), name),
      crc32(bytesOf(contents)),
    ]),
  );
  expect(Object.fromEntries(now)).toMatchObject(JSON.parse(readFileSync(path, "utf8")));
});

describe.each(course.lessons)("lesson $id", (lesson) => {
  test("right answers pass, each sentence rejects a wrong one, and all was taught", async () => {
    const options = { seed: 1, libraryNames, soundCache: diskCache() };
    expect(await verifyLesson(course, thinned(lesson), options)).toEqual({ errors: [], gaps: [] });
  });

  test("its text names a command only as what to do in a terminal", () => {
    const { text, task, hints, afterwards } = lesson;
    const sentences = [text, task, ...hints, afterwards].join(" ").split(/\.\s/);
    expect(sentences.filter((each) => /`ny6 /.test(each) && !/terminal/.test(each))).toEqual([]);
  });
});

test("a pattern too long to come round in one run is not taken for chance", async () => {
  const lesson = lessonCalled("chance");
  const answer = memoryFiles({ [lesson.file]: lesson.folder["wrong/3-long-pattern.ny6.ts"] });
  const { mismatch } = await new Judge(lesson).verdictOn(answer, 1);
  expect(mismatch).toMatchObject({ sentence: 3, happened: expect.stringContaining("second run") });
});

test("the last five lessons need only the first seven, as the course says", () => {
  for (const lesson of course.lessons.slice(15)) {
    const lessons = [...course.lessons.slice(0, 7), lesson];
    expect(untaughtWords({ ...course, lessons }, { ...lesson, number: 8 }, libraryNames)).toEqual(
      [],
    );
  }
});

test("what only a hint has shown counts as untaught", () => {
  const lesson = { ...lessonCalled("loops"), solution: "RLC ; XORL\nDECM 8", hints: ["`RLC`"] };
  expect(untaughtWords(course, lesson, libraryNames)).toEqual(["RLC"]);
  const early = { ...lessonCalled("button"), solution: "await doze(5 % 2);" };
  expect(untaughtWords(course, early, libraryNames)).toEqual(["await", "doze", "%"]);
});

test("the manual lists every rule", () => {
  const page = readFileSync(new URL("../../docs/teaching.md", import.meta.url), "utf8");
  expect(RULES.filter(({ form }) => !page.includes(`| \`${form}\``))).toEqual([]);
});
