// A picture for each kind of part. It is made once, and then brought up to date.
import { CLOCK_HZ } from "../../../../chip/parts.ts";
import type { PartView } from "../../../../runtime/board/part.ts";
import { t } from "../../../texts/texts.ts";
import type { Send } from "../chip-link.ts";
import { button, type Child, element, setText, svg } from "../dom.ts";
import { pressable } from "./pressable.ts";

export interface Handles {
  readonly send: Send;
  digitOf(target: string): string | undefined;
}

export interface Picture {
  readonly body: Child[];
  update(part: PartView, cycle: number): void;
}

type Painter = (part: PartView, handles: Handles) => Picture;

const COLOURS = ["red", "green", "blue", "yellow", "white", "orange"];
const TURNS_PER_SECOND = 2;
/** Segments a to g, and the point. */
// prettier-ignore
const SEGMENTS = [
  "M9 4h14", "M27 8v14", "M27 30v14", "M9 48h14", "M5 30v14", "M5 8v14", "M9 26h14", "M35 48h.1",
];

/** A part that is named after a colour has that colour. */
function colourOf(name: string): string {
  const words = name.split(/(?=[A-Z])|[^A-Za-z]/).map((word) => word.toLowerCase());
  return COLOURS.find((colour) => words.includes(colour)) ?? "";
}

/** The eye takes a short duty cycle for brighter than it is. */
function glow(lamp: ElementCSSInlineStyle, level: number = 0): void {
  lamp.style.setProperty("--level", Math.sqrt(level).toFixed(2));
}

function hint(target: string, { digitOf }: Handles): Child {
  const digit = digitOf(target);
  return digit !== undefined && element("kbd", {}, digit);
}

const keys: Painter = ({ kind, name, keys: all, columns }, handles) => {
  const caps = all.map(({ target, label }) => {
    const isOwnDigit = kind === "keypad" && handles.digitOf(target) === label;
    const face = [kind === "keypad" && label, !isOwnDigit && hint(target, handles)];
    return pressable(target, handles.send, ...face);
  });
  const pad = element("div", `keys ${colourOf(name)}`, ...caps);
  pad.style.setProperty("--columns", String(columns));
  return {
    body: [pad],
    update: (part) => part.keys.forEach(({ isDown }, at) => (caps[at].ariaPressed = `${isDown}`)),
  };
};

const led: Painter = ({ name }) => {
  const lamp = element("div", { className: `lamp ${colourOf(name)}`, role: "img" });
  return {
    body: [lamp],
    update({ levels, text }) {
      glow(lamp, levels[0]);
      lamp.ariaLabel = `${name}: ${text}`;
    },
  };
};

const slideSwitch: Painter = ({ settings: [{ target, choices }] }, handles) => {
  const set = (value: string) =>
    handles.send({ kind: "input", action: { action: "set", target, value } });
  const stops = choices.map((choice) => button(choice, () => set(choice)));
  return {
    body: [element("div", "row", element("div", "slide", ...stops), hint(target, handles))],
    update: ({ settings: [{ value }] }) =>
      stops.forEach((stop, at) => (stop.ariaPressed = `${choices[at] === value}`)),
  };
};

const motor: Painter = () => {
  const wheel = svg(
    "svg",
    { viewBox: "-24 -24 48 48", class: "wheel", "aria-hidden": "true" },
    svg("circle", { r: "20" }),
    svg("path", { d: "M0 0v-20M0 0l17.3 10M0 0l-17.3 10" }),
  );
  const state = element("output", { ariaLive: "off" });
  let [turns, lastCycle] = [0, 0];
  return {
    body: [wheel, state],
    update({ levels: [forward, back], text }, cycle) {
      turns += ((forward - back) * TURNS_PER_SECOND * (cycle - lastCycle)) / CLOCK_HZ;
      lastCycle = cycle;
      wheel.style.rotate = `${turns % 1}turn`;
      setText(state, text);
    },
  };
};

const sevenSegment: Painter = ({ name }) => {
  const segments = SEGMENTS.map((d) => svg("path", { d }));
  const digit = svg("svg", { viewBox: "-4 -4 46 60", class: "digit", role: "img" }, ...segments);
  return {
    body: [digit],
    update({ levels, text }) {
      segments.forEach((segment, at) => glow(segment, levels[at]));
      digit.ariaLabel = `${name}: ${text}`;
    },
  };
};

/** A serial line, the flash, or any other part that says what it is doing. */
const readout: Painter = () => {
  const state = element("output", { className: "readout", ariaLive: "off" });
  return { body: [state], update: ({ text }) => setText(state, text) };
};

const infrared: Painter = (part, handles) => {
  const beam = element("div", "lamp red small");
  const state = readout(part, handles);
  const target = part.settings.at(0)?.target;
  return {
    body: [element("div", "row", beam, ...state.body), target && remote(target, handles.send)],
    update(now, cycle) {
      glow(beam, now.levels[0]);
      state.update(now, cycle);
    },
  };
};

function remote(target: string, send: Send): HTMLElement {
  const label = t("toy.code");
  const code = element("input", { value: "0x10:1", size: 8, ariaLabel: label, title: label });
  const transmit = (cycles?: number) =>
    send({ kind: "input", action: { action: "set", target, value: code.value, cycles } });
  const buttons = [
    button(t("toy.send"), () => transmit()),
    button(t("toy.hold"), () => transmit(CLOCK_HZ)),
  ];
  return element("div", "row", code, ...buttons);
}

/** A slider that follows the chip's value, except while it is being moved. */
export function voltage(label: string, most: number, set: (volts: string) => void) {
  const slider = element("input", {
    type: "range",
    max: `${most}`,
    step: "0.05",
    ariaLabel: label,
  });
  const reading = element("span");
  slider.addEventListener("input", () => set(slider.value));
  return {
    root: element("label", "voltage", element("span", "faint", label), slider, reading),
    show(volts: number): void {
      if (!slider.matches(":active")) slider.valueAsNumber = volts;
      setText(reading, `${volts.toFixed(2)} V`);
    },
  };
}

const comparator: Painter = ({ settings }, { send }) => {
  const sliders = settings.map(({ target, choices }) =>
    voltage(target, Math.max(...choices.map(parseFloat)), (value) =>
      send({ kind: "input", action: { action: "set", target, value } }),
    ),
  );
  return {
    body: sliders.map(({ root }) => root),
    update: (part) => part.settings.forEach(({ value }, at) => sliders[at].show(Number(value))),
  };
};

const PAINTERS = new Map([
  ["button", keys],
  ["keypad", keys],
  ["led", led],
  ["switch", slideSwitch],
  ["motor", motor],
  ["sevenSegment", sevenSegment],
  ["irSender", infrared],
  ["irReceiver", infrared],
  ["comparator", comparator],
]);

export const pictureOf: Painter = (part, handles) => {
  const isWired = part.keys.length + part.settings.length + part.levels.length > 0;
  return ((isWired && PAINTERS.get(part.kind)) || readout)(part, handles);
};
