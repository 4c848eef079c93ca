import type { Bench } from "./bench.ts";
import type { Dice } from "./dice.ts";

export type LessonFiles = Readonly<Record<string, string | Uint8Array>>;

export interface Lesson {
  /** Progress is stored under it, so it never changes. */
  readonly id: string;
  readonly title: string;
  readonly language: "source" | "assembly";
  /** Paragraphs with a blank line between. An indented one is code. */
  readonly text: string;
  /** What the learner is to make. */
  readonly task: string;
  readonly starter: string;
  /** Each gives more away than the last. */
  readonly hints: readonly string[];
  /** What the starter names. A check makes its own, so that they can hold other numbers each time. */
  readonly files?: (dice: Dice) => LessonFiles;
  /** Throws a Mismatch unless the program does the task. May return something to tell the learner. */
  check(bench: Bench): void | Promise<string>;
}
