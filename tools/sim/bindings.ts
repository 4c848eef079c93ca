// Every key, in the order of the help screen.
import { PAGE_SPAN, RAM_PAGES, RAM_START } from "../../chip/parts.ts";
import * as actions from "./actions.ts";
import { DIGITS } from "../live/controls.ts";
import type { TerminalSimulator } from "./terminal-simulator.ts";

export interface Binding {
  readonly keys: readonly string[];
  /** How the help screen writes the keys, if not as a list of them. */
  readonly label?: string;
  readonly help: string;
  /** `index` says which of `keys` it was. Absent where the key is not the simulator's to handle. */
  readonly act?: (sim: TerminalSimulator, index: number) => void;
}

const VOLTAGE_STEP = 0.1;
/** Of a pair of keys, the first means less and the second more. */
const sign = (index: number): number => (index % 2 === 0 ? -1 : 1);

// prettier-ignore
export const BINDINGS: Readonly<Record<string, readonly Binding[]>> = {
  "The toy": [
    { keys: DIGITS, label: "1-9 0", help: "press a button, move a switch", act: (sim, index) => actions.workDigit(sim, DIGITS[index]) },
    { keys: ["l"], help: "latch the next button down", act: ({ ui }) => (ui.isLatching = !ui.isLatching) },
    { keys: [], label: "mouse", help: "hold a button; right: latch" },
    { keys: ["enter"], label: "← → enter", help: "choose any control, work it", act: workChosen },
    { keys: [":"], help: "type an input for any pin", act: actions.askForInput },
    { keys: ["v"], help: "set the supply voltage", act: actions.askForSupply },
    { keys: ["[", "]"], help: "supply down, up by 0.1 V", act: (sim, index) => actions.changeSupply(sim, sign(index) * VOLTAGE_STEP) },
    { keys: ["r"], help: "reset the chip", act: (sim) => sim.reset() },
    { keys: ["R"], help: "restart from power-on", act: (sim) => sim.restart() },
    { keys: ["m"], help: "mute", act: (sim) => (sim.isMuted = !sim.isMuted) },
  ],
  "The screen": [
    { keys: ["shift-tab", "tab"], label: "tab", help: "Toy, Code, Memory, Waves", act: ({ ui }, index) => ui.nextView(sign(index)) },
    { keys: ["up", "down", "page-up", "page-down"], label: "↑ ↓ pgup", help: "move, scroll", act: (sim, index) => moveDown(sim, sign(index), index > 1) },
    { keys: [">", "<"], label: "< >", help: "timeline: zoom out, in", act: ({ zoom }, index) => zoom.widen(sign(index)) },
    { keys: ["e"], help: "show, hide errors, warnings", act: ({ ui }) => ui.showProblems(!ui.showsProblems) },
    { keys: ["?"], help: "these keys", act: ({ ui }) => (ui.showsHelp = true) },
    { keys: [], label: "q", help: "quit" },
  ],
  "The debugger": [
    { keys: ["space"], help: "pause, go on", act: (sim) => sim.togglePause() },
    { keys: ["n"], help: "next line, over calls", act: (sim) => sim.step("over") },
    { keys: ["s"], help: "step into a call", act: (sim) => sim.step("into") },
    { keys: ["o"], help: "step out of this function", act: (sim) => sim.step("out") },
    { keys: ["i"], help: "one instruction", act: (sim) => sim.step("instruction") },
    { keys: ["N", "S"], label: "N", help: "back one line", act: (sim) => sim.stepBack("line") },
    { keys: ["I"], help: "back one instruction", act: (sim) => sim.stepBack("instruction") },
    { keys: ["b"], help: "breakpoint at the cursor", act: actions.toggleBreakpoint },
    { keys: ["B"], help: "breakpoint at file:line", act: actions.askForBreakpoint },
    { keys: ["c"], help: "condition, hit count or log", act: actions.askForRule },
    { keys: ["p"], help: "print an expression", act: actions.askForExpression },
    { keys: ["w"], help: "watch a variable for changes", act: actions.askForWatch },
    { keys: ["f"], help: "next source file", act: ({ source }) => source.nextFile() },
    { keys: ["left", "right"], label: "← →", help: "scroll variables and tasks", act: (sim, index) => moveRight(sim, sign(index)) },
    { keys: ["a"], help: "the library's variables too", act: ({ ui }) => (ui.showsLibrary = !ui.showsLibrary) },
    { keys: ["-", "+"], help: "slower, faster", act: ({ pacer }, index) => pacer.changeSpeed(sign(index)) },
    { keys: ["="], help: "real time", act: ({ pacer }) => pacer.useRealTime() },
  ],
};

const LONGEST_ANSWER = 200;

export function pressKey(sim: TerminalSimulator, key: string): void {
  const { ui } = sim;
  if (ui.prompt) return editPrompt(sim, key);
  sim.say("");
  if (ui.showsHelp && !/up$|down$/.test(key)) {
    ui.showsHelp = false;
    if (key === "?" || key === "escape") return;
  }
  if (key === "escape") {
    ui.isLatching = ui.showsProblems = false;
    ui.chosen = undefined;
  }
  const binding = Object.values(BINDINGS)
    .flat()
    .find(({ keys }) => keys.includes(key));
  binding?.act?.(sim, binding.keys.indexOf(key));
}

/** Adds to the answer, if a question is open. Pasted text is never taken as commands. */
export function typeText({ ui: { prompt } }: TerminalSimulator, text: string): void {
  if (prompt) prompt.text = (prompt.text + text.replace(/[\r\n]/g, "")).slice(0, LONGEST_ANSWER);
}

function editPrompt(sim: TerminalSimulator, key: string): void {
  const prompt = sim.ui.prompt!;
  if (key === "enter" || key === "escape") sim.ui.prompt = undefined;
  if (key === "enter" && prompt.text.trim() !== "") prompt.answer(prompt.text);
  else if (key === "backspace") prompt.text = [...prompt.text].slice(0, -1).join("");
  else if (key === "ctrl-u") prompt.text = "";
  else if (key === "space") typeText(sim, " ");
  else if ([...key].length === 1) typeText(sim, key);
}

function workChosen(sim: TerminalSimulator): void {
  if (sim.ui.chosen !== undefined) actions.work(sim, sim.ui.chosen);
}

function moveDown(sim: TerminalSimulator, steps: number, isByPage: boolean): void {
  const { ui, source } = sim;
  const { scrollers, ramCursor } = ui;
  const inView = {
    Toy: scrollers.log,
    Code: source,
    Memory: scrollers.owners,
    Waves: scrollers.waves,
  };
  const hasProblems = ui.showsProblems && sim.problems.length > 0;
  const list = ui.showsHelp ? scrollers.help : hasProblems ? scrollers.problems : inView[ui.view];
  if (isByPage) list.turnPage(steps);
  else if (list !== scrollers.owners) list.move(steps);
  else ramCursor.page = (ramCursor.page + steps + RAM_PAGES) % RAM_PAGES;
}

function moveRight(sim: TerminalSimulator, steps: number): void {
  const { ui } = sim;
  const nibbles = PAGE_SPAN - RAM_START;
  if (ui.view === "Toy") actions.chooseControl(sim, steps);
  else if (ui.view === "Waves") sim.zoom.widen(-steps);
  else if (ui.view === "Memory")
    ui.ramCursor.index = (ui.ramCursor.index + steps + nibbles) % nibbles;
  else for (const list of [ui.scrollers.variables, ui.scrollers.tasks]) list.turnPage(steps);
}
