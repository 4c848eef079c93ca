// A failed check's timeline: the inputs, then what was expected above what happened.
import type { Comparison, Row } from "../../../learn/check/comparison.ts";
import { msText } from "../../../learn/check/rule.ts";
import { t } from "../../../texts/texts.ts";
import { element, svg } from "../dom.ts";

const [WIDTH, HEIGHT] = [100, 10];

function wave({ steps }: Row, endMs: number): SVGElement {
  const y = (value: number): number => (value ? 0 : HEIGHT);
  const edges = steps.map(({ ms, value }) => `H${(WIDTH * ms) / endMs}V${y(value)}`);
  const line = `M0 ${y(steps[0].value)}${edges.join("")}H${WIDTH}`;
  return svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: "none" },
    svg("path", { class: "line", d: line }),
    svg("path", { class: "area", d: `${line}V${HEIGHT}H0z` }),
  );
}

function numbers({ steps }: Row, endMs: number): HTMLElement {
  const cells = steps.map(({ ms, value, text = `${value}` }, at) => {
    const cell = element("i", { title: text }, text);
    cell.style.width = `${(100 * ((steps[at + 1]?.ms ?? endMs) - ms)) / endMs}%`;
    return cell;
  });
  return element("p", "numbers", ...cells);
}

export function drawComparison({ rows, endMs, atMs }: Comparison): HTMLElement | undefined {
  if (!rows.some(({ kind }) => kind === "actual")) return undefined;
  const traces = rows.map((row) =>
    element(
      "div",
      row.kind,
      element("span", { title: row.label }, row.label),
      (row.isWritten ? numbers : wave)(row, endMs),
    ),
  );
  const figure = element(
    "figure",
    { className: "comparison", role: "img", ariaLabel: t("task.timeline") },
    element("div", "traces", ...traces),
    element("figcaption", {}, element("span", {}, "0"), `${msText(endMs)} ms`),
  );
  if (atMs !== undefined) figure.style.setProperty("--at", `${atMs / endMs}`);
  figure.classList.toggle("marked", atMs !== undefined);
  return figure;
}
