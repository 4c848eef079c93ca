// Numbers and tables as plain text.

import { displayWidth, printable } from "../../lang/format-diagnostic.ts";

/** Such as "1,024 words". */
export function counted(count: number, unit: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${unit}${count === 1 ? "" : "s"}`;
}

/** A line for each row, indented, with the cells under each other. */
export function columns(rows: readonly string[][], rightAligned: readonly number[] = []): string[] {
  const table = rows.map((row) => row.map((cell) => printable(cell)));
  const widths: number[] = [];
  for (const row of table)
    row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, displayWidth(cell))));
  return table.map((row) => {
    const cells = row.map((cell, at) => {
      const padding = " ".repeat(widths[at] - displayWidth(cell));
      return rightAligned.includes(at) ? padding + cell : cell + padding;
    });
    return `  ${cells.join("  ")}`.trimEnd();
  });
}

const LINE_WIDTH = 96;

/** Breaks a paragraph at spaces. `lead` starts the first line, and the others are indented as far. */
export function wrapped(paragraph: string, lead: string = ""): string[] {
  const lines: string[] = [];
  for (const word of paragraph.split(" ")) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + word.length <= LINE_WIDTH) lines[last] += ` ${word}`;
    else lines.push((last < 0 ? lead : " ".repeat(lead.length)) + word);
  }
  return lines;
}

/** Sections with an empty line between them; those without lines are left out. */
export function joinSections(sections: readonly (readonly string[])[]): string {
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}
