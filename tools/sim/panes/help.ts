import { BINDINGS } from "../bindings.ts";
import type { Area } from "../screen/area.ts";
import type { Line } from "../screen/styles.ts";
import type { TerminalSimulator } from "../terminal-simulator.ts";

const COLUMN_WIDTH = 39;

const SECTIONS = Object.entries(BINDINGS).map(([title, bindings]): Line[] => [
  [[title, "strong"]],
  ...bindings.map(({ keys, label = keys.join(" "), help }): Line => [
    [label.padEnd(10), "key"],
    help,
  ]),
  [],
]);
const CLOSING: Line[] = [["Saving a source or sound file"], ["rebuilds and restarts."]];

export function drawHelp(area: Area, { ui }: TerminalSimulator): void {
  const inside = area.titled("Keys", "? or escape closes");
  const [left, right] = [SECTIONS.slice(0, -1).flat(), [...SECTIONS.at(-1)!, ...CLOSING]];
  const rows =
    inside.width < 2 * COLUMN_WIDTH
      ? [...left, ...right].map((line) => [line])
      : left.map((line, y) => [line, right[y] ?? []]);
  ui.scrollers.help.draw(inside, rows, (row, lines) =>
    lines.forEach((line, column) => row.write(column * (COLUMN_WIDTH + 1), 0, ...line)),
  );
}
