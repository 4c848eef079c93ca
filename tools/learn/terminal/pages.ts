// What `ny6 learn` prints.
import { columns, displayWidth, joinSections, printable } from "../../../lang/plain-text.ts";
import { currentLocale, t } from "../../texts/texts.ts";
import type { Mismatch } from "../judge.ts";
import type { Course, Lesson } from "../lesson.ts";
import { type MarkedFile, passesOf } from "../marks.ts";
import type { Progress } from "../progress.ts";
import { codeLines, sectionsOf, wrap } from "./markdown.ts";
import { timelineLines } from "./timeline.ts";

const MARK_SIGNS = { pass: "+", fail: "x", "no-build": "!", absent: "." } as const;

/** A course and an answer are other people's text, so nothing in them may steer the terminal. */
const page = (sections: readonly (readonly string[])[]): string =>
  joinSections(sections.map((lines) => lines.map(printable)));

const answerSections = ({ solution }: Lesson): string[][] => [
  [`${t("lesson.answer")}:`],
  codeLines(solution),
];

export class Pages {
  /** `flags` are those that every command for this course needs. */
  constructor(
    private readonly course: Course,
    private readonly flags: readonly string[],
  ) {}

  command(...words: (string | number)[]): string {
    return ["ny6 learn", ...words, ...this.flags].join(" ");
  }

  list(progress: Progress): string {
    const { lessons } = this.course;
    const isPassed = ({ key }: Lesson): boolean => progress.passed.includes(key);
    const row = (lesson: Lesson): string =>
      `  [${isPassed(lesson) ? "x" : " "}] ${`${lesson.number}`.padStart(2)}. ${lesson.title}`;
    const sections = [...new Set(lessons.map(({ section }) => section))].map((name) => [
      name,
      ...lessons.filter(({ section }) => section === name).map(row),
    ]);
    const count = t("lesson.count", {
      done: lessons.filter(isPassed).length,
      count: lessons.length,
    });
    return page([
      ...sections,
      [t("learn.summary", { count, next: this.whatNext(progress) })],
      currentLocale() === "en" ? [] : wrap(t("translated")),
    ]);
  }

  lesson({ number, title, text, task, file }: Lesson, isNew: boolean): string {
    return page([
      [t("lesson.heading", { number, title })],
      ...sectionsOf(text),
      [`${t("lesson.task")}:`],
      ...sectionsOf(task),
      [
        t(isNew ? "learn.edit" : "learn.goOn", { file }),
        `  ny6 sim ${file}`,
        ...["--check", "--hint", "--answer"].map((flag) => `  ${this.command(number, flag)}`),
      ],
    ]);
  }

  hints({ hints }: Lesson, shown: number): string {
    if (hints.length === 0) return t("learn.noHints");
    const lead = (at: number): string =>
      `${t("lesson.hint", { number: at + 1, count: hints.length })} `;
    return page(hints.slice(0, shown).flatMap((hint, at) => sectionsOf(hint, lead(at))));
  }

  answer(lesson: Lesson): string {
    return page(answerSections(lesson));
  }

  pass(lesson: Lesson, remark: string | undefined, progress: Progress): string {
    return page([
      [`${t("learn.passed", { number: lesson.number })} ${remark ?? ""}`.trimEnd()],
      ...answerSections(lesson),
      ...sectionsOf(lesson.afterwards),
      [this.whatNext(progress, lesson.number)],
    ]);
  }

  /** `replay` is the command that shows the failed run. */
  failure(lesson: Lesson, mismatch: Mismatch, replay: string | undefined): string {
    const { sentence, given, expected, happened, timeline } = mismatch;
    const facts = [
      [t("verdict.task"), sentence ? `${sentence}. ${lesson.sentences[sentence - 1]}` : ""],
      [t("verdict.given"), given],
      [t("verdict.expected"), expected],
      [t("verdict.instead"), happened],
    ];
    const width = Math.max(...facts.map(([label]) => displayWidth(label))) + 1;
    const lead = (label: string): string => `  ${label}${" ".repeat(width - displayWidth(label))}`;
    return page([
      [
        t("verdict.notYet"),
        ...facts.flatMap(([label, text]) => (text ? wrap(text, lead(label)) : [])),
      ],
      timeline ? timelineLines(timeline) : [],
      [
        ...(replay ? [`${t("learn.toSee")} ${replay}`] : []),
        `${t("learn.forHelp")} ${this.command(lesson.number, "--hint")}`,
      ],
    ]);
  }

  marks(marked: readonly MarkedFile[]): string {
    const ruler = this.course.lessons.map(({ number }) => number % 10).join("");
    const rows = marked.map((each) => [
      each.student || each.file,
      `${passesOf(each)}`,
      each.marks.map(({ result }) => MARK_SIGNS[result]).join(""),
      each.notes.join("; "),
    ]);
    const head = [t("marks.student"), t("marks.passed"), ruler, t("marks.notes")];
    const key = `+ ${t("marks.pass")}   x ${t("marks.fail")}   ! ${t("marks.noBuild")}`;
    return page([columns([head, ...rows], [1]), [key]]);
  }

  private whatNext({ passed }: Progress, after: number = 0): string {
    const open = this.course.lessons.filter(({ key }) => !passed.includes(key));
    const next = open.find(({ number }) => number > after) ?? open.at(0);
    return next ? t("learn.next", { command: this.command(next.number) }) : t("learn.finished");
  }
}
