import type { EventOf } from "../../../runtime/debug/timeline.ts";
import { clockText } from "../../live/format.ts";
import type { Area } from "../screen/area.ts";
import type { Line } from "../screen/styles.ts";
import type { TerminalSimulator } from "../terminal-simulator.ts";

const KINDS = ["log", "message", "reset"] as const;
const LOG_LINES_KEPT = 1000;

/** What the program printed, what its serial and infrared parts sent, and resets. */
export function drawLog(area: Area, { session, ui }: TerminalSimulator): void {
  const inside = area.titled("Log");
  const events = KINDS.flatMap((kind) => session.timeline.events(kind).slice(-LOG_LINES_KEPT))
    .toSorted((a, b) => a.cycle - b.cycle)
    .slice(-LOG_LINES_KEPT);
  if (events.length === 0) inside.write(0, 0, ["console.log prints here.", "faint"]);
  const timeWidth = clockText(events.at(-1)?.cycle ?? 0, 3).length;
  ui.scrollers.log.draw(inside, events, (row, event) => {
    const time = clockText(event.cycle, 3).padStart(timeWidth);
    row.write(0, 0, [`${time}  `, "faint"], ...describe(event));
  });
}

function describe(event: EventOf<(typeof KINDS)[number]>): Line {
  if (event.kind === "reset") return [[`reset: ${event.cause}`, "yellow"]];
  return event.kind === "log" ? [event.text] : [[`${event.part}: `, "cyan"], event.text];
}
