// A lesson's task, which stays in view, with its hints, its check and its model answer.
import { type Lesson, projectIdOf } from "../../../learn/lesson.ts";
import { hintsShown, noteAnswer, notePass } from "../../../learn/progress.ts";
import { currentLocale, t } from "../../../texts/texts.ts";
import type { CheckResult, PageReplay } from "../../jobs.ts";
import type { Files } from "../../project.ts";
import { COURSE } from "../catalogue.ts";
import { button, byId, type Child, element, fill, prose } from "../dom.ts";
import { iconButton } from "../icons.ts";
import { JobRunner } from "../job-runner.ts";
import { PHONE } from "../layout.ts";
import { markdown } from "../markdown.ts";
import type { SavedProgress } from "../saved-progress.ts";
import { drawComparison } from "./comparison.ts";

const SEEDS = 2 ** 31;

export interface TaskEvents {
  files(): Files;
  replay(replay: PageReplay): void;
}

const labelled = (label: string, text: string): HTMLElement =>
  element("p", {}, element("b", {}, `${label} `), ...prose(text));

const answerOf = ({ solution }: Lesson): Child[] => [
  element("h3", {}, t("lesson.answer")),
  element("pre", {}, solution.trimEnd()),
];

export class TaskPane {
  private readonly text = element("div", { className: "prose scrolls", tabIndex: 0 });
  private readonly count = element("span", "faint");
  private readonly verdict = element("div", { id: "verdict", role: "status", tabIndex: -1 });
  private readonly hint = button(t("task.hint"), () => this.showHint());
  private readonly judge = new JobRunner(() => {});
  private lesson: Lesson | undefined;
  /** Counts what makes a verdict out of date. */
  private revision = 0;
  private hasVerdict = false;

  constructor(
    private readonly progress: SavedProgress,
    private readonly events: TaskEvents,
  ) {
    const fold = iconButton("fold", t("task.fold"), () => {
      fold.ariaExpanded = `${!this.text.toggleAttribute("hidden")}`;
    });
    fold.ariaExpanded = "true";
    const actions = [
      button(t("task.check"), () => void this.check(), "primary"),
      this.hint,
      button(t("task.answer"), () => this.showAnswer()),
      this.count,
    ];
    const bar = element("div", "bar", element("h2", {}, t("lesson.task")), fold);
    fill(byId("task"), bar, this.text, this.verdict, element("div", "actions", ...actions));
  }

  show(lesson: Lesson | undefined): void {
    this.lesson = lesson;
    this.revision++;
    fill(this.text, ...markdown(lesson?.task ?? ""));
    this.tell();
    this.draw();
  }

  draw(): void {
    const { passed } = this.progress.now;
    const done = COURSE.lessons.filter(({ key }) => passed.includes(key)).length;
    this.count.textContent = t("lesson.count", { done, count: COURSE.lessons.length });
    this.hint.disabled = !this.lesson?.hints.length;
  }

  /** A verdict speaks only of the text that it was given. */
  programChanged(): void {
    this.revision++;
    if (this.hasVerdict) this.tell("stale", element("p", "faint", t("task.changed")));
  }

  /** Without anything to tell, it closes the place under the task. */
  private tell(kind?: string, ...children: Child[]): void {
    this.hasVerdict = kind === "passed" || kind === "failed" || kind === "trying";
    this.markBroken(undefined);
    const close = iconButton("close", t("page.dismiss"), () => this.tell());
    fill(this.verdict, kind !== undefined && element("div", `prose ${kind}`, close, ...children));
    this.verdict.scrollTop = 0;
  }

  private markBroken(sentence: number | undefined): void {
    this.text.querySelectorAll(":scope > :is(ol, ul) > li").forEach((item, at) => {
      if (!item.classList.toggle("broken", at + 1 === sentence)) return;
      this.text.scrollTop = (item as HTMLElement).offsetTop - this.text.clientHeight / 3;
    });
  }

  /** Shows the hints that were shown before, or one more if those are in view. */
  private showHint(): void {
    const { key, hints } = this.lesson!;
    const before = hintsShown(this.progress.now, key);
    const isOpen = this.verdict.querySelector(".hints") !== null;
    const count = Math.min(hints.length, isOpen || before === 0 ? before + 1 : before);
    this.progress.change((progress) => (progress.hints[key] = count));
    const shown = hints
      .slice(0, count)
      .flatMap((hint, at) =>
        markdown(`**${t("lesson.hint", { number: at + 1, count: hints.length })}** ${hint}`),
      );
    this.tell("hints", ...shown);
  }

  private showAnswer(): void {
    const lesson = this.lesson!;
    const { passed, answers } = this.progress.now;
    const isFirst = ![...passed, ...answers].includes(lesson.key);
    if (isFirst && !confirm(t("task.askAnswer"))) return;
    this.progress.change((progress) => noteAnswer(progress, lesson.key));
    this.tell("answer", ...answerOf(lesson));
  }

  private async check(): Promise<void> {
    const [lesson, revision] = [this.lesson!, ++this.revision];
    this.tell("trying", element("p", "faint", t("task.trying", { file: lesson.file })));
    const seed = Math.floor(Math.random() * SEEDS);
    const request = { lesson, files: this.events.files(), seed, locale: currentLocale() };
    const result = (await this.judge.run("check", request))?.result;
    if (result?.passed) this.progress.change((progress) => notePass(progress, lesson.key));
    if (revision !== this.revision) return;
    if (!result) this.tell();
    else if (result.passed) this.showPass(lesson, result);
    else this.showFailure(lesson, result);
  }

  private showPass(lesson: Lesson, { remark = "" }: CheckResult): void {
    const next = COURSE.lessons.at(lesson.number);
    const link =
      next &&
      element("a", { href: `#${projectIdOf(next)}` }, t("task.next", { title: next.title }));
    this.tell(
      "passed",
      labelled(t("task.passed", { file: lesson.file }), remark),
      link && element("p", {}, link),
      ...markdown(lesson.afterwards),
      ...answerOf(lesson),
    );
  }

  /** A phone has no room for both the verdict and the toy. */
  private replay(replay: PageReplay): void {
    if (PHONE.matches) this.tell();
    this.events.replay(replay);
  }

  private showFailure({ file }: Lesson, { mismatch, replay, courseFault }: CheckResult): void {
    if (courseFault) return this.tell("failed", labelled(t("task.courseFault"), courseFault));
    if (!mismatch) return this.tell("failed", labelled(t("verdict.noBuild", { file }), ""));
    const { sentence, given, expected, happened, timeline } = mismatch;
    const head = labelled(t("verdict.notYet"), sentence ? t("task.item", { sentence }) : "");
    if (replay)
      head.append(
        " ",
        button(t("task.replay"), () => this.replay(replay), "link"),
      );
    this.tell(
      "failed",
      head,
      labelled(t("verdict.expected"), expected),
      labelled(t("verdict.instead"), happened),
      timeline && drawComparison(timeline),
      given !== "" && labelled(t("verdict.given"), given),
    );
    this.markBroken(sentence);
  }
}
