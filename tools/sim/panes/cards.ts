// A picture for each kind of part. Its size never changes with its state, so nothing jumps about.
import { CYCLES_PER_MS } from "../../../chip/parts.ts";
import type { PartView } from "../../../runtime/board/part.ts";
import { bar } from "../screen/text.ts";
import { type Area, widthOf } from "../screen/area.ts";
import type { MouseHandlers } from "../screen/canvas.ts";
import type { Line, Span, Style } from "../screen/styles.ts";

export interface Card {
  readonly width: number;
  readonly height: number;
  draw(area: Area): void;
}

/** What a card needs of the simulator. */
export interface Handles {
  digitOf(target: string): string | undefined;
  isChosen(target: string): boolean;
  isLatched(target: string): boolean;
  clickKey(target: string): MouseHandlers["click"];
  work(target: string): void;
  set(target: string, value: string): void;
  readonly cycle: number;
}

const LONGEST_NAME = 24;
const SHADES = "·░▒▓█";
const LAMP_COLOURS = ["red", "green", "blue"] as const;
const SPOKES = "│╱─╲";
const SPOKE_CYCLES = 70 * CYCLES_PER_MS;
/** A segment is drawn from this brightness on, which a digit that takes turns with others reaches. */
const LIT = 0.05;
/** For each dot of a digit, the segments that light it; h is the decimal point. */
const DIGIT_DOTS = [
  ["", "", "", "", "", ""],
  ["af", "a", "a", "ab", "", ""],
  ["f", "", "", "b", "", ""],
  ["efg", "g", "g", "bcg", "", ""],
  ["e", "", "", "c", "", ""],
  ["de", "d", "d", "cd", "", "h"],
];

/** Corners, then the horizontal and the vertical line. */
const BORDERS = { part: "┌┐└┘─│", up: "╭╮╰╯─│", down: "╔╗╚╝═║" } as const;

function drawBorder(area: Area, marks: string, style: Style): Area {
  const [width, bottom] = [Math.max(0, area.width - 2), area.height - 1];
  for (let y = 1; y < bottom; y++)
    area.write(0, y, [marks[5] + " ".repeat(width) + marks[5], style]);
  area.write(0, bottom, [marks[2] + marks[4].repeat(width) + marks[3], style]);
  area.write(0, 0, [marks[0] + marks[4].repeat(width) + marks[1], style]);
  return area.part(1, 1, width, bottom - 1);
}

const nameWidth = (name: string): number => Math.min(widthOf(name), LONGEST_NAME);

/** A box with the part's name above and a caption below. `width` and `height` are the inside's. */
function boxed(
  name: string,
  width: number,
  height: number,
  caption: string,
  drawInside: (inside: Area) => void,
): Card {
  return {
    width: Math.max(width, nameWidth(name)) + 2,
    height: height + 2,
    draw(area) {
      drawInside(drawBorder(area, BORDERS.part, "faint"));
      const edges = area.part(1, 0, area.width - 2);
      edges.writeCentred(0, [name, "strong"]);
      edges.writeCentred(height + 1, caption);
    },
  };
}

function button({ name, pins, keys: [{ target, isDown }] }: PartView, handles: Handles): Card {
  return {
    width: Math.max(nameWidth(name) + 4, 6),
    height: 3,
    draw(area) {
      const style = handles.isChosen(target) ? "title" : "plain";
      const face = drawBorder(area, isDown ? BORDERS.down : BORDERS.up, style);
      face.writeCentred(0, [name, handles.isChosen(target) ? "chosen" : "strong"]);
      if (isDown) face.restyle("inverse");
      area.writeCentred(0, [handles.digitOf(target) ?? "", "key"]);
      area.writeCentred(2, handles.isLatched(target) ? ["held", "key"] : [pins[0] ?? "", "faint"]);
      area.onMouse({ click: handles.clickKey(target) });
    },
  };
}

/** Its shade follows the duty cycle. A lamp that is named after a colour has that colour. */
export function lampMark({ name, levels: [level] }: PartView, width: number): Span {
  const words = name.split(/(?=[A-Z])|[^A-Za-z]/).map((word) => word.toLowerCase());
  const colour = LAMP_COLOURS.find((each) => words.includes(each)) ?? "yellow";
  const shade = SHADES[Math.ceil(level * (SHADES.length - 1))];
  return [shade.repeat(width), level > 0 ? colour : "faint"];
}

function led(part: PartView): Card {
  return boxed(part.name, 6, 1, part.text, (inside) =>
    inside.write(0, 0, lampMark(part, inside.width)),
  );
}

function digitMark(target: string, handles: Handles): Span {
  return [`${handles.digitOf(target) ?? " "} `, "key"];
}

function keypad({ name, keys, columns }: PartView, handles: Handles): Card {
  const labelWidth = Math.max(...keys.map(({ label }) => nameWidth(label)));
  const needsDigit = ({ target, label }: PartView["keys"][number]) =>
    (handles.digitOf(target) ?? label) !== label;
  const hasDigits = keys.some(needsDigit);
  const width = labelWidth + (hasDigits ? 5 : 4);
  return boxed(name, columns * width, Math.ceil(keys.length / columns), "", (inside) =>
    keys.forEach((key, index) => {
      const { target, label, isDown } = key;
      const cap = inside.part((index % columns) * width, Math.floor(index / columns), width, 1);
      const [left, right] = isDown ? "▐▌" : "()";
      const face = cap.part(1, 0, width - 2);
      cap.write(0, 0, left, " ".repeat(width - 2), right);
      const text: Span = [label, handles.isChosen(target) ? "chosen" : "plain"];
      face.write(
        0,
        0,
        needsDigit(key) ? digitMark(target, handles) : " ".repeat(hasDigits ? 2 : 1),
        text,
      );
      if (isDown) face.restyle("inverse");
      cap.onMouse({ click: handles.clickKey(target) });
    }),
  );
}

function slideSwitch({ name, settings }: PartView, handles: Handles): Card {
  const [{ target, value, choices }] = settings;
  const width = choices.reduce((sum, choice) => sum + widthOf(choice) + 2, 2);
  return boxed(name, width, 1, "", (inside) => {
    let x = inside.write(0, 0, digitMark(target, handles));
    for (const choice of choices) {
      const knob: Span = [`[${choice}]`, handles.isChosen(target) ? "chosen" : "inverse"];
      x = inside.link(x, 0, [choice === value ? knob : ` ${choice} `], () =>
        handles.set(target, choice),
      );
    }
  });
}

function motor({ name, text, levels: [forward, back] }: PartView, { cycle }: Handles): Card {
  const speed = forward - back;
  const turn = Math.floor((cycle / SPOKE_CYCLES) * Math.sign(speed)) % SPOKES.length;
  const backward: Line = bar(-speed, 5, "green", "◄·").toReversed();
  return boxed(name, 14, 1, text, (inside) =>
    inside.writeCentred(0, ...backward, `(${SPOKES.at(turn)})`, ...bar(speed, 5, "green", "►·")),
  );
}

function sevenSegment({ name, text, levels }: PartView): Card {
  const isLit = (segments: string) =>
    [...segments].some((segment) => levels["abcdefgh".indexOf(segment)] >= LIT);
  return boxed(name, 8, 3, text.trim(), (inside) => {
    for (let y = 0; y < 3; y++) {
      const [upper, lower] = DIGIT_DOTS.slice(2 * y);
      const row = upper.map((dot, x) => " ▀▄█"[+isLit(dot) + 2 * +isLit(lower[x])]);
      inside.writeCentred(y, " ", [row.join(""), "red"]);
    }
  });
}

function infrared({ name, text, levels, settings }: PartView, handles: Handles): Card {
  const target = settings.at(0)?.target;
  const beam: Span = [target === undefined ? "))) " : "((( ", levels[0] > 0 ? "error" : "faint"];
  return boxed(name, 34, 1, target === undefined ? "sends" : "receives", (inside) => {
    if (target === undefined) return void inside.write(1, 0, beam, text);
    const style = handles.isChosen(target) ? "chosen" : "plain";
    inside.write(0, 0, digitMark(target, handles), beam, [text, style]);
    inside.onMouse({ click: () => handles.work(target) });
  });
}

function comparator({ name, settings }: PartView, handles: Handles): Card {
  const [plus, minus] = settings.map(({ value }) => Number(value));
  return boxed(name, 12, 2, plus > minus ? "above" : "not above", (inside) =>
    settings.forEach(({ target, value }, y) => {
      const style = handles.isChosen(target) ? "chosen" : "plain";
      const reading: Span = [`${"+-"[y]} ${Number(value).toFixed(2)} V`, style];
      inside.link(1, y, [digitMark(target, handles), reading], () => handles.work(target));
    }),
  );
}

/** A serial line, the flash, or any other part that says what it is doing. */
function readout({ name, kind, text }: PartView): Card {
  return boxed(name, 24, 1, kind === name ? "" : kind, (inside) => inside.write(1, 0, text));
}

const CARDS = new Map<string, (part: PartView, handles: Handles) => Card>([
  ["button", button],
  ["led", led],
  ["keypad", keypad],
  ["switch", slideSwitch],
  ["motor", motor],
  ["sevenSegment", sevenSegment],
  ["irSender", infrared],
  ["irReceiver", infrared],
  ["comparator", comparator],
]);

export function cardFor(part: PartView, handles: Handles): Card {
  const isWired = part.keys.length + part.settings.length + part.levels.length > 0;
  return ((isWired && CARDS.get(part.kind)) || readout)(part, handles);
}
