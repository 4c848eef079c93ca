import { displayWidth, printable } from "../../../lang/plain-text.ts";
import type { Line, Style } from "./styles.ts";

/** `share`, from 0 to 1, as a bar of `width` cells. */
export function bar(share: number, width: number, style: Style, marks: string = "█·"): Line {
  const full = Math.max(0, Math.min(width, Math.ceil(share * width)));
  return [
    [marks[0].repeat(full), style],
    [marks[1].repeat(Math.max(0, width - full)), "faint"],
  ];
}

/** Breaks text at spaces into lines of at most `width` cells, each indented like the first. */
export function wrap(text: string, width: number): string[] {
  const [, indent, words] = /^( *)(.*)$/s.exec(printable(text))!;
  const [first, ...rest] = words.split(" ");
  const lines = [indent + first];
  for (const word of rest) {
    const longer = `${lines.at(-1)} ${word}`;
    if (displayWidth(longer) <= width) lines[lines.length - 1] = longer;
    else lines.push(indent + word);
  }
  return lines;
}
