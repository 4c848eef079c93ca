// A run's report as text.
import type { BoardPart } from "../../chip/debug-info.ts";
import { printable } from "../../lang/plain-text.ts";
import type { Moment, RunReport } from "../../runtime/output/report.ts";

/** Of pin changes, of sounds and of resets. The log is shown whole. */
const MOST_SHOWN = 40;

type Row = Moment & { readonly text: string };

const number = (value: number, decimals: number): string =>
  value.toLocaleString("en-US", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });

export function formatTimeline(report: RunReport, parts: readonly BoardPart[]): string {
  const rowsOf = <T extends Moment>(entries: readonly T[], text: (entry: T) => string): Row[] =>
    entries.map((entry) => ({ ...entry, text: text(entry) }));
  const { pins, sounds, resets, log, messages, omitted = {} } = report;
  const shownPins = pins.slice(0, MOST_SHOWN);
  const rows = [
    rowsOf(resets.slice(0, MOST_SHOWN), ({ cause }) => `reset  ${cause}`),
    joinSimultaneous(rowsOf(shownPins, ({ pin, level }) => pinText(pin, level, parts))).map(
      (row) => ({ ...row, text: `pin    ${row.text}` }),
    ),
    rowsOf(
      sounds.slice(0, MOST_SHOWN),
      ({ name, event, channel }) => `sound  ${name} ${event}s on channel ${channel}`,
    ),
    rowsOf(messages, ({ part, text }) => `sent   ${part}: ${text}`),
    rowsOf(log, ({ text }) => `log    ${text}`),
  ].flat();
  rows.sort((a, b) => a.cycle - b.cycle);
  rows.push({ ...report, text: `end    ${endText(report)}` });

  const width = number(report.ms, 3).length + 1;
  const lines = rows.map(
    ({ ms, text }) => `${number(ms, 3).padStart(width)} ms  ${printable(text)}`,
  );
  const leftOut = Object.entries({
    "pin changes": Math.max(0, pins.length - MOST_SHOWN) + (omitted.pins ?? 0),
    "sound events": Math.max(0, sounds.length - MOST_SHOWN) + (omitted.sounds ?? 0),
    resets: Math.max(0, resets.length - MOST_SHOWN) + (omitted.resets ?? 0),
    "lines of log": omitted.log ?? 0,
    messages: omitted.messages ?? 0,
  }).flatMap(([what, count]) => (count > 0 ? [`${number(count, 0)} later ${what}`] : []));
  if (leftOut.length > 0)
    lines.push(`Not shown: ${leftOut.join(", ")}. \`--json\` and \`--vcd\` have more.`);
  return [...lines, "", powerText(report)].join("\n");
}

function pinText(pin: string, level: number, parts: readonly BoardPart[]): string {
  const part = parts.find(({ pins }) => pins.includes(pin));
  if (part?.kind !== "led") return part ? `${pin}=${level} (${part.name})` : `${pin}=${level}`;
  const isLit = (level === 1) !== (part.options.activeLow === true);
  return `${pin}=${level} (${part.name} ${isLit ? "on" : "off"})`;
}

function joinSimultaneous(rows: readonly Row[]): Row[] {
  const joined: Row[] = [];
  for (const row of rows) {
    const earlier = joined.at(-1)?.cycle === row.cycle ? joined.pop() : undefined;
    joined.push(earlier ? { ...row, text: `${earlier.text}, ${row.text}` } : row);
  }
  return joined;
}

function endText({ end }: RunReport): string {
  return {
    time: "time is up",
    asleep: "the chip is asleep, with no input left",
    fault: "the firmware faulted",
  }[end];
}

function powerText({ power }: RunReport): string {
  const { runMs, slowMs, haltMs, averageMicroamps: microamps } = power;
  const average =
    microamps >= 1000 ? `${number(microamps / 1000, 2)} mA` : `${number(microamps, 2)} uA`;
  const modes = `running ${number(runMs, 1)} ms, slow ${number(slowMs, 1)} ms, halted ${number(haltMs, 1)} ms`;
  return `Power: ${modes}; ${average} on average.`;
}
