import { entriesFor } from "../../../explain/codes.ts";
import type { Place } from "../../../api/types.ts";
import { place } from "../../../live/format.ts";
import { t } from "../../../texts/texts.ts";
import type { Problem } from "../../jobs.ts";
import { button, element, fill, prose } from "../dom.ts";

const PROBLEMS_LISTED = 50;

export function drawProblems(
  list: HTMLElement,
  problems: readonly Problem[],
  goTo: (place: Place) => void,
): void {
  const link = (at: Place) =>
    at.file !== undefined &&
    at.line !== undefined &&
    button(place({ file: at.file, line: at.line }), () => goTo(at), "link");
  const item = (problem: Problem) => {
    const { severity, code, message, help, notes = [] } = problem;
    const reasons = entriesFor(code).map(({ reason }) => element("p", {}, ...prose(reason)));
    return element(
      "li",
      severity,
      element(
        "p",
        {},
        element("b", {}, t(`problems.${severity}`)),
        link(problem),
        ...prose(message),
      ),
      help !== undefined && element("p", "faint", ...prose(help)),
      ...notes.map((note) => element("p", "faint", link(note), ...prose(note.message))),
      element("details", {}, element("summary", {}, t("problems.about", { code })), ...reasons),
    );
  };
  const more = problems.length - PROBLEMS_LISTED;
  fill(
    list,
    ...problems.slice(0, PROBLEMS_LISTED).map(item),
    more > 0 && element("li", "faint", t("problems.more", { count: more })),
  );
}
