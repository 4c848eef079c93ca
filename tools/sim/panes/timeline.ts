// Pins, sound channels and the power mode over time, with the present at the right.
import type { TimelineColumn } from "../../../runtime/debug/timeline.ts";
import { CHANNELS } from "../../../runtime/peripherals/sound/sound.ts";
import { clockText } from "../../live/format.ts";
import type { Area } from "../screen/area.ts";
import type { Style } from "../screen/styles.ts";
import type { TerminalSimulator } from "../terminal-simulator.ts";

const LABEL_WIDTH = 14;
const MODE_MARKS = { running: "▇", slow: "▃", halted: "▁", reset: "x" } as const;

interface Trace {
  readonly label: string;
  readonly style: Style;
  readonly isOutput?: boolean;
  mark(column: TimelineColumn): string;
}

const POWER_TRACE: Trace = {
  label: "awake",
  style: "cyan",
  mark: ({ mode }) => (mode ? MODE_MARKS[mode] : " "),
};

function soundTrace(label: string, channels: number): Trace {
  const mark = ({ playing, mode }: TimelineColumn) => (playing & channels ? "▇" : mode ? "▁" : " ");
  return { label, style: "green", mark };
}

/** The pins that are in use, and the others. */
function pinTraces({ session }: TerminalSimulator): [Trace[], Trace[]] {
  const pins = session.view.pins().map(({ name, part, isOutput }, pin) => ({
    label: `${name} ${part ?? ""}`,
    style: isOutput ? ("yellow" as const) : ("plain" as const),
    mark: ({ high, low }: TimelineColumn) => " ▁▔│"[((high >> pin) & 1) * 2 + ((low >> pin) & 1)],
    isOutput,
    isUsed: isOutput || part !== undefined,
  }));
  return [pins.filter(({ isUsed }) => isUsed), pins.filter(({ isUsed }) => !isUsed)];
}

function traceDrawer(
  area: Area,
  { session, zoom }: TerminalSimulator,
): (row: Area, trace: Trace) => void {
  const columns = session.timeline.columns(
    zoom.span.cycles,
    Math.max(1, area.width - LABEL_WIDTH - 1),
  );
  return (row, { label, style, mark }) => {
    row.part(0, 0, LABEL_WIDTH - 1).write(0, 0, label);
    row.write(LABEL_WIDTH, 0, [columns.map(mark).join(""), style]);
  };
}

/** A short form, for under the toy. Gives the height that it took. */
export function drawTimeline(area: Area, sim: TerminalSimulator): number {
  const [used, others] = pinTraces(sim);
  const pins = sim.program.debugInfo?.parts.length ? used : [...used, ...others];
  // Where there is no room for all, what the chip does matters more than what was pressed.
  const outputsFirst = pins.toSorted((a, b) => +!a.isOutput - +!b.isOutput);
  const shown = pins.filter((pin) => outputsFirst.indexOf(pin) < area.height - 3);
  const more = shown.length < pins.length ? "; more pins in Waves" : "";
  const inside = area.titled("Timeline", `last ${sim.zoom.span.name}${more}`);
  const traces = [...shown, soundTrace("sound", ~0), POWER_TRACE];
  const draw = traceDrawer(inside, sim);
  traces.forEach((trace, y) => draw(inside.part(0, y), trace));
  return Math.min(area.height, traces.length + 1);
}

export function drawWaves(area: Area, sim: TerminalSimulator): void {
  const { session, ui, zoom } = sim;
  const inside = area.titled("Waves", `last ${zoom.span.name}`);
  const [list, axis] = inside.rows(inside.height - 1);
  const channels = Array.from({ length: CHANNELS }, (_, n) => soundTrace(`channel ${n}`, 1 << n));
  const [used, others] = pinTraces(sim);
  ui.scrollers.waves.draw(
    list,
    [...used, POWER_TRACE, ...channels, ...others],
    traceDrawer(list, sim),
  );
  const decimals = zoom.span.name.endsWith("us") || zoom.span.name.endsWith("ms") ? 6 : 1;
  const start = session.cycle - zoom.span.cycles;
  if (start >= 0) axis.write(LABEL_WIDTH, 0, [`└ ${clockText(start, decimals)}`, "faint"]);
  axis.writeRight(0, [`${clockText(session.cycle, decimals)} ┘ `, "faint"]);
}
