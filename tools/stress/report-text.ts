// A stress report for people.
import type { DebugInfo } from "../../chip/debug-info.ts";
import type { Diagnostic } from "../../lang/diagnostics.ts";
import { counted, joinSections, printable, wrapped } from "../../lang/plain-text.ts";
import type { BatteryEstimate, StressFinding, StressReport } from "../api/types.ts";
import { spanInBuild } from "../host/line-span.ts";
import { currentText, lifeText } from "../live/format.ts";

export function findingDiagnostic(
  finding: StressFinding,
  severity: Diagnostic["severity"],
  debugInfo: DebugInfo | undefined,
): Diagnostic {
  const { code, message, builds } = finding;
  const where = `this happens in the ${builds.join(" and ")} build${builds.length > 1 ? "s" : ""}`;
  return {
    severity,
    code,
    message,
    span: spanInBuild(finding, debugInfo),
    notes: builds.includes("given") ? [] : [{ message: where }],
    help: `\`ny6 explain ${code}\` says more.`,
  };
}

export function summaryText({ findings, unreached, battery, played }: StressReport): string {
  const builds = played.builds.includes("given") ? "" : ` (${played.builds.join(" and ")})`;
  const found = findings.length > 0 ? counted(findings.length, "finding") : "Nothing found";
  return joinSections([
    unreachedLines(unreached),
    battery ? batteryLines(battery) : [],
    wrapped(
      `${found} in ${durationText(played.ms)} of play${builds}, with ${counted(played.inputs, "input")} from seed ${played.seed}.`,
    ),
  ]);
}

function unreachedLines({ lines, sounds }: StressReport["unreached"]): string[] {
  const files = [...new Set(lines.map(({ file }) => file))];
  const rows = files.map((path) => {
    const numbers = lines.filter(({ file }) => file === path).map(({ line }) => line);
    return `${path}: ${numbers.length > 1 ? "lines" : "line"} ${rangesText(numbers)}`;
  });
  if (sounds.length > 0) rows.push(`sounds: ${sounds.join(", ")}`);
  if (rows.length === 0) return [];
  return ["No play reached:", ...rows.flatMap((row) => wrapped(printable(row), "  "))];
}

/** Such as "4, 7-9". */
function rangesText(numbers: readonly number[]): string {
  const text = numbers.map((number, at) => {
    if (numbers[at - 1] !== number - 1) return `, ${number}`;
    return numbers[at + 1] === number + 1 ? "" : `-${number}`;
  });
  return text.join("").slice(", ".length);
}

function batteryLines(battery: BatteryEstimate): string[] {
  const { days, batteryMah, playMsPerDay, playMicroamps, restMicroamps, uncounted } = battery;
  const missing = uncounted.length > 0 ? ` Not counted: ${uncounted.join(", ")} (see --load).` : "";
  return wrapped(
    printable(
      `Estimated battery life: ${lifeText(days * 24)} on ${batteryMah} mAh, with ${durationText(playMsPerDay)} of play a day. It draws ${currentText(playMicroamps)} in play and ${currentText(restMicroamps)} at rest.${missing}`,
    ),
  );
}

function durationText(ms: number): string {
  if (ms < 120_000) return `${Math.round(ms / 1000)} s`;
  return ms < 7_200_000
    ? `${Math.round(ms / 60_000)} min`
    : `${Number((ms / 3_600_000).toFixed(1))} h`;
}
