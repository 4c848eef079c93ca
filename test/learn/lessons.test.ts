import { describe, expect, test } from "vitest";
import { memoryFiles } from "../../tools/host/memory-files.ts";
import { fileNameOfLesson, judge, LESSONS, startingFiles } from "../../tools/learn/course.ts";
import { ANSWERS } from "./answers.ts";

describe.each(LESSONS)("lesson $id", (lesson) => {
  const { solve, slip } = ANSWERS[lesson.id];
  const solution = lesson.starter.replace(...solve);
  const verdictOn = (text: string, seed: number) =>
    judge(
      lesson,
      memoryFiles({ ...startingFiles(lesson), [fileNameOfLesson(lesson)]: text }),
      seed,
    );

  test("the solution passes", async () => {
    const { passed, diagnostics, mismatch } = await verdictOn(solution, 1);
    expect({ passed, diagnostics, mismatch }).toEqual({ passed: true, diagnostics: [] });
  });

  test.each([
    ["starter", lesson.starter],
    ["slip", solution.replace(...slip)],
  ])("the %s builds, and fails with a reason", async (_, text) => {
    const { passed, mismatch } = await verdictOn(text, 2);
    expect(passed).toBe(false);
    expect(mismatch).toMatchObject({
      expected: expect.stringMatching(/\w/),
      happened: expect.stringMatching(/\w/),
    });
  });
});
