// A lesson's text, its hints and its check.
import { LESSONS } from "../../../learn/course.ts";
import type { Lesson } from "../../../learn/lesson.ts";
import {
  emptyProgress,
  formatProgress,
  parseProgress,
  type Progress,
} from "../../../learn/progress.ts";
import { numberOf } from "../../../learn/text.ts";
import type { ResultOf } from "../../jobs.ts";
import type { Files } from "../../project.ts";
import { PROGRESS_KEY, STORED_VERSION } from "../../stored-file.ts";
import { idOfLesson } from "../catalogue.ts";
import { button, element, fill, prose } from "../dom.ts";
import { JobRunner } from "../job-runner.ts";
import type { SavedWork } from "../saved-work.ts";

const SEEDS = 2 ** 31;

function paragraph(text: string): HTMLElement {
  if (text.startsWith(" ")) return element("pre", {}, text.replace(/^ {1,4}/gm, ""));
  return element("p", {}, ...prose(text));
}

const labelled = (className: string, label: string, text: string): HTMLElement =>
  element("p", className, element("b", {}, `${label} `), ...prose(text));

export class LessonPane {
  private readonly text = element("article", { className: "scrolls", tabIndex: 0 });
  private readonly verdict = element("div", { id: "verdict", role: "status" });
  private readonly hint = button("Hint", () => this.showHint());
  private readonly count = element("span", "faint");
  private readonly judge = new JobRunner(() => {});
  private lesson: Lesson | undefined;
  readonly root = element(
    "div",
    { id: "lesson" },
    this.text,
    this.verdict,
    element(
      "div",
      "actions",
      button("Check", () => void this.check(), "primary"),
      this.hint,
      this.count,
    ),
  );

  constructor(
    private readonly saved: SavedWork,
    private readonly files: () => Files,
    private readonly onPass: () => void,
  ) {}

  get progress(): Progress {
    const progress = parseProgress(String(this.saved.get(PROGRESS_KEY)?.contents));
    return typeof progress === "string" ? emptyProgress() : progress;
  }

  show(lesson: Lesson | undefined): void {
    this.lesson = lesson;
    fill(this.verdict);
    this.draw();
    this.text.scrollTop = 0;
  }

  draw(): void {
    const { lesson, progress } = this;
    if (!lesson) return;
    const hints = lesson.hints.slice(0, progress.hints[lesson.id] ?? 0);
    fill(
      this.text,
      element("h2", {}, `${numberOf(lesson)}. ${lesson.title}`),
      ...lesson.text.split("\n\n").map(paragraph),
      labelled("task", "Your task.", lesson.task),
      ...hints.map((hint, at) =>
        labelled("hint", `Hint ${at + 1} of ${lesson.hints.length}.`, hint),
      ),
    );
    this.hint.disabled = hints.length === lesson.hints.length;
    const passed = LESSONS.filter(({ id }) => progress.passed.includes(id));
    this.count.textContent = `${passed.length} of ${LESSONS.length} passed`;
  }

  private record(change: (progress: Progress) => void): void {
    const { progress } = this;
    change(progress);
    this.saved.set(PROGRESS_KEY, { version: STORED_VERSION, contents: formatProgress(progress) });
    this.draw();
  }

  private showHint(): void {
    const { id } = this.lesson!;
    this.record(({ hints }) => (hints[id] = (hints[id] ?? 0) + 1));
    this.text.scrollTop = this.text.scrollHeight;
  }

  private async check(): Promise<void> {
    const lesson = this.lesson!;
    fill(this.verdict, element("p", "faint", "Trying your program…"));
    const seed = Math.floor(Math.random() * SEEDS);
    const reply = await this.judge.run("check", { lessonId: lesson.id, files: this.files(), seed });
    if (!reply) return;
    if (reply.result.passed && !this.progress.passed.includes(lesson.id)) {
      this.record(({ passed }) => passed.push(lesson.id));
      this.onPass();
    }
    if (lesson === this.lesson) fill(this.verdict, verdictOf(lesson, reply.result));
  }
}

function verdictOf(lesson: Lesson, { passed, mismatch, remark }: ResultOf<"check">): HTMLElement {
  if (passed) {
    const next = LESSONS.at(numberOf(lesson));
    const link = next && element("a", { href: `#${idOfLesson(next)}` }, `Next: ${next.title}`);
    return element("div", "passed", labelled("", "Passed.", remark ?? ""), link);
  }
  return element(
    "div",
    "failed",
    labelled("", "Not yet.", mismatch ? "" : "The program does not build."),
    mismatch?.given ? labelled("", "Given:", mismatch.given) : undefined,
    mismatch && labelled("", "Expected:", mismatch.expected),
    mismatch && labelled("", "Instead:", mismatch.happened),
  );
}
