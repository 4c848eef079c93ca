// Tries a lesson itself: whether its check is fair, and whether it teaches what its solution needs.
import type { SoundCache } from "../../compiler/sound/cache.ts";
import { memoryFiles } from "../host/memory-files.ts";
import { t } from "../texts/texts.ts";
import { Judge, type Verdict } from "./judge.ts";
import { type Course, endingOf, filesUnder, type Lesson } from "./lesson.ts";
import { untaughtWords } from "./taught.ts";

export interface Findings {
  /** The lesson judges wrongly. */
  readonly errors: string[];
  /** The lesson works, but leaves something untested or untaught. */
  readonly gaps: string[];
}

export interface VerifyOptions {
  readonly seed: number;
  readonly libraryNames: ReadonlySet<string>;
  readonly soundCache?: SoundCache;
}

function reasonOf({ mismatch, diagnostics }: Verdict): string {
  if (mismatch)
    return t("verify.reason", { expected: mismatch.expected, happened: mismatch.happened });
  return diagnostics.find(({ severity }) => severity === "error")?.message ?? "";
}

export async function verifyLesson(
  course: Course,
  lesson: Lesson,
  { seed, libraryNames, soundCache }: VerifyOptions,
): Promise<Findings> {
  const judge = new Judge(lesson, soundCache);
  const verdictOn = (path: string): Promise<Verdict> =>
    judge.verdictOn(memoryFiles({ [lesson.file]: lesson.folder[path] }), seed);
  const answersIn = (folder: string): string[] =>
    Object.keys(filesUnder(lesson.folder, folder)).map((name) => `${folder}/${name}`);
  const { errors, gaps }: Findings = { errors: [], gaps: [] };

  for (const path of [`solution${endingOf(lesson)}`, ...answersIn("right")]) {
    const verdict = await verdictOn(path);
    if (!verdict.passed) errors.push(t("verify.fails", { path, reason: reasonOf(verdict) }));
    else if (path.startsWith("solution") && verdict.diagnostics.length > 0)
      gaps.push(t("verify.warns", { path, reason: verdict.diagnostics[0].message }));
  }
  const tested = new Set<number>();
  for (const path of [`starter${endingOf(lesson)}`, ...answersIn("wrong")]) {
    const verdict = await verdictOn(path);
    const [sentence, reason] = [Number(/^wrong\/(\d+)-/.exec(path)?.[1]), reasonOf(verdict)];
    if (verdict.passed) errors.push(t("verify.passes", { path }));
    else if (!verdict.mismatch) gaps.push(t("verify.noBuild", { path, reason }));
    else if (verdict.mismatch.sentence === sentence) tested.add(sentence);
    else if (sentence) errors.push(t("verify.otherItem", { path, sentence, reason }));
  }
  for (let sentence = 1; sentence <= lesson.sentences.length; sentence++)
    if (!tested.has(sentence)) gaps.push(t("verify.untested", { sentence }));
  if (answersIn("right").length < 2) gaps.push(t("verify.fewRight"));
  const words = untaughtWords(course, lesson, libraryNames);
  if (words.length > 0) gaps.push(t("verify.untaught", { words: words.join(" ") }));
  return { errors, gaps };
}
