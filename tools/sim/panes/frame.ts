// The top line and the bottom lines, which every view has.
import { counted } from "../../../lang/plain-text.ts";
import { fileNameOf } from "../../host/paths.ts";
import { clockText } from "../../live/format.ts";
import { wrap } from "../screen/text.ts";
import { type Area, widthOf } from "../screen/area.ts";
import type { Span, Style } from "../screen/styles.ts";
import type { TerminalSimulator } from "../terminal-simulator.ts";
import { type View, VIEWS } from "../view-state.ts";

const MOST_NOTICE_LINES = 3;

type Hint = readonly [key: string, meaning: string];

// prettier-ignore
const HINTS: Readonly<Record<View, readonly Hint[]>> = {
  Toy: [["1-9", "press"], ["l", "latch"], ["v", "supply"], ["r", "reset"], ["m", "mute"], ["+", "faster"], ["-", "slower"]],
  Code: [["n", "next"], ["s", "into"], ["o", "out"], ["N", "back"], ["b", "break"], ["i", "instr"], ["w", "watch"], ["f", "file"]],
  Memory: [["arrows", "choose"], ["i", "instr"], ["I", "back"], ["n", "next"], ["N", "back"]],
  Waves: [["<", "zoom out"], [">", "zoom in"], ["1-9", "press"], ["+", "faster"], ["-", "slower"]],
};

export function drawHeader(area: Area, sim: TerminalSimulator): void {
  const { ui, pacer, session, program } = sim;
  let x = 0;
  for (const view of VIEWS) {
    const tab: Span = view === ui.view ? [`[${view}]`, "inverse"] : ` ${view} `;
    x = area.link(x, 0, [tab], () => {
      ui.view = view;
      ui.showsHelp = false;
    });
  }
  const time = clockText(session.cycle, pacer.isPaused || pacer.isCrawling ? 6 : 1);
  const end = area.writeRight(0, stateOf(sim), ` ${pacer.speedName} `, time.padStart(7), " ");
  const room = area.part(x + 1, 0, end - x - 2);
  const name = widthOf(program.path) <= room.width ? program.path : fileNameOf(program.path);
  room.writeCentred(0, [name, "strong"]);
}

function stateOf({ session, pacer }: TerminalSimulator): Span {
  if (session.fault) return ["fault", "error"];
  if (pacer.isPaused) return [" paused ", "current"];
  if (pacer.isLosingTime) return ["behind", "yellow"];
  return pacer.isStepping ? ["stepping", "yellow"] : ["live", "green"];
}

function noticeOf(sim: TerminalSimulator): { text: string; style: Style } {
  const { ui, pacer, session, problems } = sim;
  const standing = (text: string, style: Style = "yellow") => ({ text, style });
  if (ui.isLatching) return standing("Latch which button? Press its key; the same key frees it.");
  const { text, isError } = sim.notice;
  if (text) return { text, style: isError ? "error" : "strong" };
  if (session.fault) return standing("Stopped by a fault. N steps back from it; r restarts.");
  if (pacer.isStepping && session.isDormant)
    return standing("The chip is halted. The step ends when a button wakes the program.");
  if (pacer.isStepping) return standing("The step ends when the program gets there.");
  if (sim.hasBuildFailed)
    return standing("The build failed, so the last good ROM stays loaded. e shows or hides why.");
  if (problems.length > 0)
    return standing(`${counted(problems.length, "warning")}: e shows or hides the text.`);
  return standing("");
}

const noticeLines = (area: Area, sim: TerminalSimulator): string[] =>
  sim.ui.prompt ? [""] : wrap(noticeOf(sim).text, area.width - 2).slice(0, MOST_NOTICE_LINES);

export const footerHeight = (screen: Area, sim: TerminalSimulator): number =>
  noticeLines(screen, sim).length + 1;

export function drawFooter(area: Area, sim: TerminalSimulator, press: (key: string) => void): void {
  const { prompt, view } = sim.ui;
  const row = area.part(1, area.height - 1);
  if (prompt) {
    const question: Span = [`${prompt.question}: `, "title"];
    const answer = [...prompt.text];
    while (answer.length > 0 && widthOf(question, ...answer) + 2 > area.width) answer.shift();
    area.write(1, 0, question, answer.join(""), [" ", "inverse"]);
    return drawHints(row, [["enter", "done"], ["escape", "cancel"]], [], press); // prettier-ignore
  }
  const { style } = noticeOf(sim);
  noticeLines(area, sim).forEach((text, y) => area.write(1, y, [text, style]));
  const pause: Hint = ["space", sim.pacer.isPaused ? "go" : "pause"];
  const always: Hint[] = [["tab", "view"], ["?", "help"], ["q", "quit"]]; // prettier-ignore
  drawHints(row, [pause, ...HINTS[view]], always, press);
}

/** As many of `hints` as leave room for all of `always`. */
function drawHints(
  row: Area,
  hints: readonly Hint[],
  always: readonly Hint[],
  press: (key: string) => void,
): void {
  const shown = [...hints];
  const width = () =>
    [...shown, ...always].reduce((sum, hint) => sum + hint.join(" ").length + 2, 0);
  while (shown.length > 0 && width() > row.width + 2) shown.pop();
  let x = 0;
  for (const [key, meaning] of [...shown, ...always])
    x = row.link(x, 0, [[key, "key"], ` ${meaning}`], () => press(key)) + 2;
}
