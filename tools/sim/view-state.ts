import { parseTime } from "../../runtime/inputs/quantities.ts";
import { Scroller } from "./screen/scroller.ts";
import type { Style } from "./screen/styles.ts";

export const VIEWS = ["Toy", "Code", "Memory", "Waves"] as const;
export type View = (typeof VIEWS)[number];

/** How much time the timeline's width can stand for. */
const SPANS = "100us 500us 2ms 10ms 50ms 200ms 1s 5s 20s 1min 10min 1h".split(" ");

/** A question on the bottom line. */
export interface Prompt {
  readonly question: string;
  text: string;
  /** May throw an InputError. */
  answer(text: string): void;
}

/** What is shown, and how. None of it touches the chip. */
export class ViewState {
  view: View = "Toy";
  showsHelp = false;
  showsProblems = false;
  showsLibrary = false;
  /** The next button is latched, not tapped. */
  isLatching = false;
  prompt: Prompt | undefined;
  notice: { text: string; style: Style } = { text: "", style: "plain" };
  /** The control that Enter works. */
  chosen: string | undefined;
  /** The nibble whose owner is shown. */
  readonly ramCursor = { page: 0, index: 0 };
  /** The last thing typed for each setting. */
  readonly answers = new Map<string, string>();
  readonly scrollers = {
    log: new Scroller(true),
    variables: new Scroller(),
    tasks: new Scroller(),
    owners: new Scroller(),
    waves: new Scroller(),
    problems: new Scroller(),
    help: new Scroller(),
  };
  private spanIndex = SPANS.indexOf("5s");

  get span(): { name: string; cycles: number } {
    const name = SPANS[this.spanIndex];
    return { name, cycles: parseTime(name) };
  }

  widenSpan(steps: number): void {
    this.spanIndex = Math.max(0, Math.min(this.spanIndex + steps, SPANS.length - 1));
  }

  nextView(steps: number): void {
    this.view = VIEWS.at((VIEWS.indexOf(this.view) + steps) % VIEWS.length)!;
  }

  showProblems(isShown: boolean): void {
    this.showsProblems = isShown;
    this.scrollers.problems.reset();
  }

  say(text: string, style: Style = "strong"): void {
    this.notice = { text, style };
  }

  ask(question: string, answer: Prompt["answer"], text: string = ""): void {
    this.prompt = { question, text, answer };
  }
}
