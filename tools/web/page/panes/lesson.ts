// A lesson's text.
import type { Lesson } from "../../../learn/lesson.ts";
import { currentLocale, t } from "../../../texts/texts.ts";
import { COURSE } from "../catalogue.ts";
import { element, fill } from "../dom.ts";
import { markdown } from "../markdown.ts";

export class LessonPane {
  readonly root = element("article", { id: "lesson", className: "scrolls prose", tabIndex: 0 });

  show(lesson: Lesson | undefined): void {
    if (!lesson) return fill(this.root);
    const isTranslated = COURSE.id === "" && currentLocale() !== "en";
    fill(
      this.root,
      element("h2", {}, `${lesson.number}. ${lesson.title}`),
      ...markdown(lesson.text),
      isTranslated && element("p", "faint", t("translated")),
    );
    this.root.scrollTop = 0;
  }
}
