// Marks handed-in work. Every answer is judged again, since a file's own record is only a claim.
import type { SoundCache } from "../../compiler/sound/cache.ts";
import { printable } from "../../lang/plain-text.ts";
import { memoryFiles } from "../host/memory-files.ts";
import type { Work } from "../share/work-file.ts";
import { listOf, t } from "../texts/texts.ts";
import { Judge } from "./judge.ts";
import { type Course, CourseError, type Lesson, projectIdOf } from "./lesson.ts";
import { hintsShown } from "./progress.ts";

export interface Mark {
  readonly result: "pass" | "fail" | "no-build" | "absent";
  /** The item of the task that it fails. */
  readonly sentence?: number;
}

export interface MarkedFile {
  readonly file: string;
  readonly student: string;
  /** One for each lesson; none if the file cannot be read. */
  readonly marks: readonly Mark[];
  readonly hints: number;
  readonly notes: string[];
}

export class Marker {
  private readonly judges: Judge[];

  /** One seed gives the whole class the same inputs. */
  constructor(
    private readonly course: Course,
    private readonly seed: number,
    soundCache?: SoundCache,
  ) {
    this.judges = course.lessons.map((lesson) => new Judge(lesson, soundCache));
  }

  async mark(file: string, work: Work): Promise<MarkedFile> {
    const { lessons } = this.course;
    const { progress, student } = work;
    const [marks, notes]: [Mark[], string[]] = [[], []];
    for (const lesson of lessons)
      try {
        marks.push(await this.markLesson(lesson, work));
      } catch (error) {
        if (error instanceof CourseError) throw error;
        // One student's program must not cost the class its marks.
        marks.push({ result: "no-build" });
        notes.push(t("marks.crashed", { number: lesson.number, cause: String(error) }));
      }
    const note = (key: "marks.lapsed" | "marks.sawAnswer", which: readonly Lesson[]): unknown =>
      which.length > 0 && notes.push(t(key, { numbers: listOf(which.map((each) => each.number)) }));
    note(
      "marks.lapsed",
      lessons.filter(({ key }, at) => progress.passed.includes(key) && marks[at].result !== "pass"),
    );
    note(
      "marks.sawAnswer",
      lessons.filter(({ key }) => progress.answers.includes(key)),
    );
    if (marks.every(({ result }) => result === "absent")) notes.push(t("marks.otherCourse"));
    const hints = lessons.reduce(
      (sum, { key, hints: all }) => sum + Math.min(all.length, hintsShown(progress, key)),
      0,
    );
    return { file, student, marks, hints, notes };
  }

  private async markLesson(lesson: Lesson, { projects }: Work): Promise<Mark> {
    const project = projects.find(({ id }) => id === projectIdOf(lesson));
    if (!project) return { result: "absent" };
    const judge = this.judges[lesson.number - 1];
    const { passed, mismatch } = await judge.verdictOn(
      memoryFiles(project.files),
      this.seed,
      project.entry,
    );
    return {
      result: passed ? "pass" : mismatch ? "fail" : "no-build",
      sentence: mismatch?.sentence,
    };
  }
}

export const passesOf = ({ marks }: MarkedFile): number =>
  marks.filter(({ result }) => result === "pass").length;

function markText({ result, sentence }: Mark): string {
  if (result === "absent") return "";
  if (result === "fail") return sentence ? t("marks.failItem", { sentence }) : t("marks.fail");
  return t(result === "pass" ? "marks.pass" : "marks.noBuild");
}

/**
 * A spreadsheet runs a cell that starts like a formula, so such a cell gets an apostrophe. So does
 * text after a semicolon or a comma, where a spreadsheet set to another separator starts a cell.
 */
function cell(value: string | number): string {
  if (typeof value === "number") return `${value}`;
  const inert = printable(value).replace(/(?<=^|[;,])(?=[\s"]*[=+\-@＝＋－＠])/g, "'");
  return `"${inert.replaceAll('"', '""')}"`;
}

/** With a byte order mark, without which Excel misreads Chinese. */
export function marksAsCsv({ lessons }: Course, marked: readonly MarkedFile[]): string {
  const head = [
    ...(["student", "file", "passed", "hints"] as const).map((name) => t(`marks.${name}`)),
    ...lessons.map(({ number, title }) => `${number}. ${title}`),
    t("marks.notes"),
  ];
  const rows = marked.map((each) => [
    each.student,
    each.file,
    passesOf(each),
    each.hints,
    ...lessons.map((_, at) => (each.marks[at] ? markText(each.marks[at]) : "")),
    each.notes.join("; "),
  ]);
  return `\ufeff${[head, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`;
}
