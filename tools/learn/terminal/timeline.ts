// A failure's timeline in characters.
import { columns } from "../../../lang/plain-text.ts";
import type { Comparison, Row } from "../check/comparison.ts";
import { msText } from "../check/rule.ts";
import type { Step } from "../check/signals.ts";

const WIDTH = 60;

/** A change is a bar, after which the new value is written if there is room. */
function trace({ steps, isWritten }: Row, endMs: number): string {
  const columnOf = (ms: number): number => Math.floor((ms / endMs) * WIDTH);
  const changes = new Set(steps.slice(1).map(({ ms }) => columnOf(ms)));
  const stepAfter = (column: number): Step =>
    steps.findLast(({ ms }, at) => at === 0 || columnOf(ms) <= column)!;
  const cells = Array.from({ length: WIDTH }, (_, column): string => {
    if (changes.has(column)) return "│";
    const { value, text } = stepAfter(column);
    return isWritten && text !== "" ? "─" : value ? "▔" : "▁";
  });
  if (isWritten)
    for (const column of [-1, ...changes]) {
      const { value, text = `${value}` } = stepAfter(column);
      const letters = [...text];
      if (letters.every((_, at) => cells[column + 1 + at] === "─"))
        cells.splice(column + 1, letters.length, ...letters);
    }
  return cells.join("");
}

export function timelineLines({ rows, endMs, atMs }: Comparison): string[] {
  if (!rows.some(({ kind }) => kind === "actual")) return [];
  const end = `${msText(endMs)} ms`;
  const marker = (ms: number): string[] => [
    "",
    `${" ".repeat(Math.min(WIDTH - 1, Math.floor((ms / endMs) * WIDTH)))}^`,
  ];
  return columns([
    ["", "0".padEnd(WIDTH - end.length) + end],
    ...rows.map((row) => [row.label, trace(row, endMs)]),
    ...(atMs === undefined ? [] : [marker(atMs)]),
  ]);
}
