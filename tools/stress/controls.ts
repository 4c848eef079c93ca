// What a toy offers to a player, and what it may leave switched on.
import { CLOCK_HZ, pinName, PINS_PER_PORT, SPECIAL_PINS } from "../../chip/parts.ts";
import { portDataRegister } from "../../chip/registers.ts";
import type { PartView } from "../../runtime/board/part.ts";
import { type Firmware, Machine } from "../../runtime/machine.ts";
import { CodeSurvey } from "../export/code-survey.ts";

const LOAD_KINDS = ["led", "motor", "sevenSegment", "irSender"];
const LARGEST_ADDRESS = 0xffff;

export interface Slider {
  readonly target: string;
  readonly positions: readonly string[];
  /** The pin of each position; none for a switch with only one contact. */
  readonly contacts: readonly string[];
}

export interface Controls {
  readonly keys: readonly string[];
  readonly sliders: readonly Slider[];
  readonly voltages: readonly string[];
  readonly receivers: readonly string[];
  /** The numbers in the program's text. A receiver's address and commands are likely among them. */
  readonly numbers: readonly number[];
  /** Some keys are pins that no part declares, which the program may also use as outputs. */
  readonly hasBarePins: boolean;
}

/** Throws an InputError if one of `extraPins` cannot be pressed. */
export function controlsOf(firmware: Firmware, extraPins: readonly string[]): Controls {
  const machine = new Machine(firmware);
  for (const target of extraPins) machine.board.prepare({ action: "press", target });
  const views = machine.board.views();
  const settingsOf = (kind: string): string[] =>
    views.flatMap((view) => (view.kind === kind ? view.settings.map(({ target }) => target) : []));
  const hasControls = views.some(({ keys, settings }) => keys.length + settings.length > 0);
  const barePins = hasControls || extraPins.length > 0 ? extraPins : likelyInputs(machine, views);
  return {
    keys: [...views.flatMap(({ keys }) => keys.map(({ target }) => target)), ...barePins],
    sliders: views.filter(({ kind }) => kind === "switch").flatMap(sliderOf),
    voltages: settingsOf("comparator"),
    receivers: settingsOf("irReceiver"),
    numbers: numbersIn(firmware),
    hasBarePins: barePins.length > 0,
  };
}

function sliderOf({ settings, pins }: PartView): Slider[] {
  return settings.map(({ target, choices }) => ({
    target,
    // A label that a scenario could misread is given by its number.
    positions: choices.map((label, at) => (/^[\p{L}\p{N}_-]+$/u.test(label) ? label : String(at))),
    contacts: pins.length > 1 ? pins : [],
  }));
}

/** For a program that declares no controls: the pins of its ports that stay inputs as it starts. */
function likelyInputs(machine: Machine, views: readonly PartView[]): string[] {
  const { rom } = machine.bus;
  const { registers } = new CodeSurvey(rom);
  let taken = rom.options.resetPin ? 1 << SPECIAL_PINS.reset : 0;
  machine.ports.listeners.push(() => (taken |= machine.ports.driven));
  machine.run(CLOCK_HZ, true);
  return Array.from({ length: rom.part.pinCount }, (_, pin) => pin)
    .filter((pin) => registers.has(portDataRegister(Math.floor(pin / PINS_PER_PORT))))
    .filter((pin) => !(taken & (1 << pin)))
    .map(pinName)
    .filter((name) => !views.some(({ pins }) => pins.includes(name)));
}

function numbersIn({ debugInfo }: Firmware): number[] {
  const written = (debugInfo?.files ?? []).flatMap(({ isLibrary, text }) =>
    isLibrary ? [] : (text.match(/\b\d\w*/g) ?? []),
  );
  const numbers = written.map((text) => Number(text.replaceAll("_", "")));
  return [...new Set([0, ...numbers.filter((number) => number <= LARGEST_ADDRESS)])];
}

/** The parts that draw current when they are on. */
export const loadsOf = ({ board }: Machine): PartView[] =>
  board.views().filter(({ kind }) => LOAD_KINDS.includes(kind));

/** From 0 to 1. A motor with both pins high is braking, and draws nothing. */
export function shareOn({ kind, levels }: PartView): number {
  if (kind === "motor") return Math.abs(levels[0] - levels[1]);
  return levels.reduce((sum, level) => sum + level, 0) / Math.max(1, levels.length);
}

/** `lamps` stands for `lamps[0]` and `lamps.left` too. */
export const isNamedBy = (part: string, name: string): boolean =>
  part === name || part.startsWith(`${name}[`) || part.startsWith(`${name}.`);
