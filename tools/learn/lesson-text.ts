// Cuts a lesson's Markdown into its title, text, task and hints.
import { lexer, type MarkedToken } from "marked";
import { inEveryLocale } from "../texts/texts.ts";
import { CourseError, type LessonText } from "./lesson.ts";

const PARTS = ["task", "hints", "afterwards"] as const;

export const blocksOf = (markdown: string): MarkedToken[] => lexer(markdown) as MarkedToken[];

const joined = (blocks: readonly MarkedToken[]): string =>
  blocks
    .map(({ raw }) => raw)
    .join("")
    .replace(/^\n+|\s+$/g, "");

const itemsOf = (blocks: readonly MarkedToken[]): string[] =>
  blocks.flatMap((block) => (block.type === "list" ? block.items.map(({ text }) => text) : []));

/** The part that a heading begins, in whichever language it is. */
function partAt(heading: string): (typeof PARTS)[number] | undefined {
  const isSame = (name: string): boolean => name.toLowerCase() === heading.toLowerCase();
  return PARTS.find((part) => inEveryLocale(`lesson.${part}`).some(isSame));
}

export function readLessonText(path: string, markdown: string): LessonText {
  const parts: Record<(typeof PARTS)[number] | "text", MarkedToken[]> = {
    text: [],
    task: [],
    hints: [],
    afterwards: [],
  };
  let title: string | undefined;
  let part = parts.text;
  for (const block of blocksOf(markdown)) {
    const next = block.type === "heading" ? partAt(block.text) : undefined;
    if (next) part = parts[next];
    else if (block.type === "heading" && title === undefined) title = block.text;
    else part.push(block);
  }
  if (title === undefined)
    throw new CourseError(`${path} has no title.`, "Begin it with a line such as `# Two lamps`.");
  const sentences = itemsOf(parts.task);
  if (sentences.length === 0)
    throw new CourseError(
      `${path} has no task.`,
      "Add the heading `## Your task`, and under it a numbered list of what the program must do.",
    );
  return {
    title,
    text: joined(parts.text),
    task: joined(parts.task),
    sentences,
    hints: itemsOf(parts.hints),
    afterwards: joined(parts.afterwards),
  };
}
