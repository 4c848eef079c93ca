// Pins, sound channels and the power mode over time, with the present at the right.
import type { TimelineColumn } from "../../../../runtime/debug/timeline.ts";
import type { Frame } from "../../../live/frame.ts";
import { t } from "../../../texts/texts.ts";
import type { Pane, Send } from "../chip-link.ts";
import { element, fill, setText, svg, whenChanged } from "../dom.ts";
import { iconButton } from "../icons.ts";

const HEIGHT = 10;
const WAKEFULNESS = { running: 1, slow: 0.5, halted: 0, reset: 0 } as const;

/** The least and the greatest level in a column, from 0 to 1. */
type Levels = readonly [least: number, most: number] | undefined;

interface Trace {
  readonly label: string;
  readonly kind: "input" | "output" | "sound" | "awake";
  levels(column: TimelineColumn): Levels;
}

const steady = (level: number): Levels => [level, level];

function tracesOf({ pins, columns }: Frame): Trace[] {
  const anywhere = (mask: (column: TimelineColumn) => number): number =>
    columns.reduce((all, column) => all | mask(column), 0);
  const moved = anywhere(({ high }) => high) & anywhere(({ low }) => low);
  const heard = anywhere(({ playing }) => playing) | 1;
  const pinTraces = pins.flatMap(({ name, part, isOutput }, pin): Trace[] => {
    if (!isOutput && part === undefined && !((moved >> pin) & 1)) return [];
    const levels = ({ high, low }: TimelineColumn): Levels =>
      ((high | low) >> pin) & 1 ? [1 - ((low >> pin) & 1), (high >> pin) & 1] : undefined;
    return [{ label: `${name} ${part ?? ""}`, kind: isOutput ? "output" : "input", levels }];
  });
  const channels = [...heard.toString(2)].map((_, channel): Trace => {
    const levels = ({ playing, mode }: TimelineColumn) => mode && steady((playing >> channel) & 1);
    return { label: `${t("timeline.sound")} ${channel}`, kind: "sound", levels };
  });
  const awake: Trace = {
    label: t("timeline.awake"),
    kind: "awake",
    levels: ({ mode }) => mode && steady(WAKEFULNESS[mode]),
  };
  return [...channels, awake, ...pinTraces];
}

/** The waveform, and the area under it. */
function pathsOf({ levels }: Trace, columns: readonly TimelineColumn[]): [string, string] {
  const y = (level: number): number => HEIGHT * (1 - level);
  let [line, start, last] = ["", "", -1];
  columns.forEach((column, x) => {
    const [least, most] = levels(column) ?? [];
    if (least === undefined || most === undefined || (least === last && most === last)) return;
    start ||= `M${x} ${y(least)}`;
    const [first, second] = last === least ? [least, most] : [most, least];
    line += `H${x}V${y(first)}V${y(second)}`;
    last = second;
  });
  if (!start) return ["", ""];
  const whole = `${start}${line}H${columns.length}`;
  return [whole, `${whole}V${HEIGHT}H${parseInt(start.slice(1))}z`];
}

export function timelinePane(send: Send): Pane {
  const rows = element("div", { className: "traces scrolls", tabIndex: 0 });
  const span = element("span");
  const axis = element(
    "div",
    "axis",
    iconButton("less", t("timeline.more"), () => send({ kind: "span", steps: 1 })),
    iconButton("more", t("timeline.less"), () => send({ kind: "span", steps: -1 })),
    span,
    element("span", {}, t("timeline.now")),
  );
  let paths: SVGElement[][] = [];
  const rebuild = whenChanged(({ traces, width }: { traces: Trace[]; width: number }) => {
    paths = traces.map(() => [svg("path", { class: "line" }), svg("path", { class: "area" })]);
    const box = { viewBox: `0 0 ${width} ${HEIGHT}`, preserveAspectRatio: "none" };
    const row = ({ label, kind }: Trace, at: number) =>
      element("div", kind, element("span", {}, label), svg("svg", box, ...paths[at]));
    fill(rows, ...traces.map(row));
  });
  return {
    root: element("div", { id: "timeline" }, rows, axis),
    draw(frame) {
      const traces = tracesOf(frame);
      rebuild({ traces, width: frame.columns.length });
      traces.forEach((trace, at) =>
        pathsOf(trace, frame.columns).forEach((d, part) => {
          if (paths[at][part].getAttribute("d") !== d) paths[at][part].setAttribute("d", d);
        }),
      );
      setText(span, t("timeline.ago", { time: frame.span.name.replace(/\d+/, "$& ") }));
    },
  };
}
