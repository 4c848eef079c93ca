import type { PartView } from "../../../runtime/board/part.ts";
import { clickKey, work } from "../actions.ts";
import { controlsOf, toyParts } from "../../live/controls.ts";
import { type Area, widthOf } from "../screen/area.ts";
import type { Line } from "../screen/styles.ts";
import type { TerminalSimulator } from "../terminal-simulator.ts";
import { type Card, cardFor, type Handles, lampMark } from "./cards.ts";
import { MODES } from "./readings.ts";

/** The rows that the toy leaves to the panes under it, however many parts it has. */
const ROWS_LEFT = 10;

function handlesOf(sim: TerminalSimulator, parts: readonly PartView[]): Handles {
  const controls = controlsOf(parts);
  return {
    digitOf: (target) => controls.find((control) => control.target === target)?.digit,
    isChosen: (target) => sim.ui.chosen === target,
    isLatched: (target) => sim.fingers.isLatched(target),
    clickKey: (target) => (_x, _y, isRight) => clickKey(sim, target, isRight),
    work: (target) => work(sim, target),
    set: (target, value) => sim.session.input({ action: "set", target, value }),
    cycle: sim.session.cycle,
  };
}

/** The parts, in the order declared. Gives the room under them. */
export function drawToy(area: Area, sim: TerminalSimulator): Area {
  const parts = toyParts(sim.session);
  const handles = handlesOf(sim, parts);
  const shelves = shelve(
    parts.map((part) => cardFor(part, handles)),
    area.width - 2,
  );
  const heights = shelves.map((cards) => Math.max(...cards.map(({ height }) => height)));
  const [pane, rest] = area.rows(Math.min(sum(heights) + 1, Math.max(4, area.height - ROWS_LEFT)));
  const { rom } = sim.program;
  const hidden = sum(heights) >= pane.height ? "; ← → reach the rest" : "";
  const inside = pane.titled("Toy", rom.part.name + hidden);
  // The chosen control's shelf is kept in view.
  const chosen = parts.findIndex(({ keys, settings }) =>
    [...keys, ...settings].some(({ target }) => target === sim.ui.chosen),
  );
  const last = shelves.findIndex((_, index) => shelves.slice(0, index + 1).flat().length > chosen);
  let first = 0;
  while (first < last && sum(heights.slice(first, last + 1)) > inside.height) first++;
  shelves.slice(first).forEach((cards, index) => {
    const y = sum(heights.slice(first, first + index));
    let x = 0;
    for (const { width, height, draw } of cards) {
      draw(inside.part(x, y, width, height));
      x += width + 1;
    }
  });
  return rest;
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

function shelve(cards: readonly Card[], width: number): Card[][] {
  const shelves: Card[][] = [];
  let x = Infinity;
  for (const card of cards) {
    if (x + card.width > width) {
      shelves.push([]);
      x = 0;
    }
    shelves.at(-1)!.push(card);
    x += card.width + 1;
  }
  return shelves;
}

/** The toy and the last line of the log in two rows, to go above the code. Gives the room under them. */
export function drawToyStrip(area: Area, sim: TerminalSimulator): Area {
  const { session } = sim;
  const logged = session.timeline.events("log").at(-1);
  const [strip, log, rest] = area.rows(1, logged ? 1 : 0);
  const row = strip.part(1, 0, strip.writeRight(0, MODES[session.view.power().mode], " ") - 2);
  const parts = toyParts(session);
  const handles = handlesOf(sim, parts);
  const lines = (namesLamps: boolean) => parts.map((part) => briefly(part, handles, namesLamps));
  const namesLamps = widthOf(...lines(true).flat()) + parts.length <= row.width;
  let x = 0;
  lines(namesLamps).forEach((line, index) => {
    const { kind, keys } = parts[index];
    x = 1 + row.link(x, 0, line, kind === "button" ? handles.clickKey(keys[0].target) : undefined);
  });
  if (logged) log.write(1, 0, ["log ", "faint"], logged.text);
  return rest;
}

function briefly(part: PartView, handles: Handles, namesLamps: boolean): Line {
  const { kind, name, keys, text } = part;
  if (kind === "led") return [lampMark(part, 1), namesLamps ? ` ${name}` : ""];
  if (kind !== "button") return [[`${name} `, "faint"], text];
  const [{ target, isDown }] = keys;
  const digit = handles.digitOf(target);
  return ["(", [digit ? `${digit} ` : "", "key"], [name, isDown ? "inverse" : "plain"], ")"];
}
