// A failure's timeline in characters.
import { columns } from "../../../lang/plain-text.ts";
import type { Comparison, Row } from "../check/comparison.ts";
import { msText } from "../check/rule.ts";

const WIDTH = 60;

/** A change is a bar, after which a number is written if there is room. */
function trace({ steps, isNumber }: Row, endMs: number): string {
  const columnOf = (ms: number): number => Math.floor((ms / endMs) * WIDTH);
  const changes = new Set(steps.slice(1).map(({ ms }) => columnOf(ms)));
  const valueAfter = (column: number): number =>
    steps.findLast(({ ms }, at) => at === 0 || columnOf(ms) <= column)!.value;
  const cells = Array.from({ length: WIDTH }, (_, column): string => {
    if (changes.has(column)) return "│";
    return isNumber ? "─" : valueAfter(column) ? "▔" : "▁";
  });
  if (isNumber)
    for (const column of [-1, ...changes]) {
      const digits = [...`${valueAfter(column)}`];
      if (digits.every((_, at) => cells[column + 1 + at] === "─"))
        cells.splice(column + 1, digits.length, ...digits);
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
