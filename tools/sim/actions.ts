// What the user does to the toy and asks of the debugger, by key or by mouse.
import { SUPPLY_VOLTS } from "../../chip/parts.ts";
import { parseVolts, plain } from "../../runtime/inputs/quantities.ts";
import { formatRule, parseBreakpoint, parseRule, RULE_FORMS } from "../live/breakpoint-text.ts";
import { place } from "../live/format.ts";
import { controlsOf, toyParts } from "../live/controls.ts";
import type { TerminalSimulator } from "./terminal-simulator.ts";

/** Presses or latches a button, moves a switch on, or asks for a setting's value. */
export function work(sim: TerminalSimulator, target: string): void {
  const { session, fingers, ui } = sim;
  const part = session.view.parts().find((each) => each.settings.some((s) => s.target === target));
  const { isLatching } = ui;
  ui.isLatching = false;
  if (!part) return isLatching ? fingers.toggleLatch(target) : fingers.tap(target);
  if (part.kind === "switch") {
    const [{ choices, value }] = part.settings;
    const next = choices[(choices.indexOf(value) + 1) % choices.length];
    return session.input({ action: "set", target, value: next });
  }
  const form = part.kind === "irReceiver" ? "address:command, as in 0x10:3 for 1s" : "volts";
  const answer = (text: string) => {
    sim.perform(`set ${target}=${text}`);
    ui.answers.set(target, text);
  };
  ui.ask(`${target} (${form})`, answer, ui.answers.get(target));
}

export function workDigit(sim: TerminalSimulator, digit: string): void {
  const control = controlsOf(toyParts(sim.session)).find((each) => each.digit === digit);
  if (control) work(sim, control.target);
  else sim.say(`Nothing on this toy has the key ${digit}.`);
}

/** The left button holds a key for as long as it is down; the right one latches it. */
export function clickKey(sim: TerminalSimulator, target: string, isRightButton: boolean): void {
  if (isRightButton || sim.ui.isLatching) sim.fingers.toggleLatch(target);
  else sim.fingers.hold(target);
  sim.ui.isLatching = false;
}

export function chooseControl(sim: TerminalSimulator, steps: number): void {
  const { session, ui } = sim;
  const targets = controlsOf(toyParts(session)).map(({ target }) => target);
  const index = targets.findIndex((target) => target === ui.chosen);
  ui.chosen = targets.at((index < 0 ? Math.min(steps, 0) : index + steps) % targets.length);
  if (ui.chosen !== undefined) sim.say(`Enter works ${ui.chosen}.`);
}

export function changeSupply(sim: TerminalSimulator, change: number): void {
  const { session } = sim;
  const wanted = Math.round((session.view.power().volts + change) * 100) / 100;
  const volts = Math.max(0, Math.min(wanted, SUPPLY_VOLTS.most));
  session.input({ action: "vdd", volts });
  sim.say(`Supply: ${volts} V.`);
}

export function askForSupply({ session, ui }: TerminalSimulator): void {
  ui.ask("Supply in volts", (text) => session.input({ action: "vdd", volts: parseVolts(text) }));
}

export function askForInput(sim: TerminalSimulator): void {
  sim.ui.ask("Input (press A0 for 2s, drive B=5, set A1=1.2)", (text) => sim.perform(text));
}

export function askForBreakpoint(sim: TerminalSimulator): void {
  sim.ui.ask("Breakpoint at (line, or file:line)", (text) => {
    sim.toggleBreakpoint(parseBreakpoint(text, sim.source.location?.file ?? sim.program.path));
    sim.ui.view = "Code";
  });
}

/** At the cursor if that can be seen; otherwise it asks where. */
export function toggleBreakpoint(sim: TerminalSimulator): void {
  const { location } = sim.source;
  if (location && sim.ui.view === "Code") sim.toggleBreakpoint(location);
  else askForBreakpoint(sim);
}

export function askForWatch(sim: TerminalSimulator): void {
  sim.ui.ask("Variable to watch, or to stop watching", (text) => {
    const [, name, rule] = /^(\S+)\s*(.*)$/s.exec(text.trim())!;
    sim.toggleWatch(plain(name), rule ? parseRule(rule) : undefined);
  });
}

/** For the breakpoint at the cursor, which is set if it is not there yet. */
export function askForRule(sim: TerminalSimulator): void {
  const { location } = sim.source;
  if (!location || sim.ui.view !== "Code") return askForBreakpoint(sim);
  const old = sim.session.breakpoints.all.find((each) => place(each) === place(location));
  const answer = (text: string) => sim.toggleBreakpoint({ ...location, rule: parseRule(text) });
  sim.ui.ask(`Line ${location.line} (${RULE_FORMS})`, answer, formatRule(old?.rule));
}

export function askForExpression(sim: TerminalSimulator): void {
  sim.ui.ask("Print", (text) => sim.say(`${text.trim()} is ${sim.session.view.evaluate(text)}`));
}
