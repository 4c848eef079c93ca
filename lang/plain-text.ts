// Names, numbers, tables and paragraphs as they are shown to people.

const TAB_WIDTH = 4;

/** Text that is safe to print: control and direction characters are spelled out. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\u2028\u2029]/gu, (character) =>
    character === "\t" ? " ".repeat(TAB_WIDTH) : `<${codePointName(character)}>`,
  );
}

/** "U+201C". */
export function codePointName(character: string): string {
  return `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
}

const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

/** The terminal cells that printable text takes. */
export function displayWidth(text: string): number {
  let width = 0;
  for (const character of text) {
    if (character < "\u0300") width += 1;
    else if (!/[\p{Mn}\p{Me}]/u.test(character)) width += WIDE.test(character) ? 2 : 1;
  }
  return width;
}

/** Such as "1,024". Quicker to start than `toLocaleString`, and the same everywhere. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Such as "1,024 words". */
export function counted(count: number, unit: string): string {
  return `${withCommas(count)} ${unit}${count === 1 ? "" : "s"}`;
}

/** A phrase with a capital and a full stop. */
export function sentence(phrase: string): string {
  return phrase.charAt(0).toUpperCase() + phrase.slice(1) + (/[.?]$/.test(phrase) ? "" : ".");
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
