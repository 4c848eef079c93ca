import { Scroller } from "./screen/scroller.ts";

export const VIEWS = ["Toy", "Code", "Memory", "Waves"] as const;
export type View = (typeof VIEWS)[number];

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

  nextView(steps: number): void {
    this.view = VIEWS.at((VIEWS.indexOf(this.view) + steps) % VIEWS.length)!;
  }

  showProblems(isShown: boolean): void {
    this.showsProblems = isShown;
    this.scrollers.problems.reset();
  }

  ask(question: string, answer: Prompt["answer"], text: string = ""): void {
    this.prompt = { question, text, answer };
  }
}
