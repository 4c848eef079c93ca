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

  test("its text names a command only as what to do in a terminal", () => {
    const sentences = [lesson.text, lesson.task, ...lesson.hints].join(" ").split(/\.\s/);
    expect(sentences.filter((each) => /`ny6 /.test(each) && !/terminal/.test(each))).toEqual([]);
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
