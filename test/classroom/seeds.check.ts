// A check draws its inputs, so its verdicts must not depend on the draw. NY6_FUZZ_RUNS sets how many.
import { expect, test } from "vitest";
import { diskCache } from "../../tools/host/disk-cache.ts";
import { readCourse } from "../../tools/learn/course.ts";
import { readCourseFolder } from "../../tools/learn/host/course-folder.ts";
import { verifyLesson } from "../../tools/learn/verify.ts";

const course = readCourse(readCourseFolder());

test.each(course.lessons)("lesson $id judges alike on other inputs", async (lesson) => {
  for (let run = 0; run < Number(process.env.NY6_FUZZ_RUNS ?? 3); run++) {
    const seed = Math.floor(Math.random() * 2 ** 31);
    const options = { seed, libraryNames: new Set<string>(), soundCache: diskCache() };
    expect((await verifyLesson(course, lesson, options)).errors, `seed ${seed}`).toEqual([]);
  }
});
