import { formatDiagnostic } from "../../../lang/format-diagnostic.ts";
import type { Fault } from "../../../runtime/events.ts";
import { entriesFor } from "../../explain/codes.ts";
import { wrap } from "../screen/text.ts";
import type { Area } from "../screen/area.ts";
import type { Span, Style } from "../screen/styles.ts";
import type { TerminalSimulator } from "../terminal-simulator.ts";

const MOST_DIAGNOSTICS = 50;
/** A source line and the marks under it must stay lined up, so they are cut, not wrapped. */
const EXCERPT = /^ +\d* ?\|/;

/** The fault, or the errors and warnings, at the foot of `area`. Gives the room that is left. */
export function drawProblems(area: Area, sim: TerminalSimulator): Area {
  const { ui, session, hasBuildFailed } = sim;
  if (!ui.showsProblems) return area;
  const fault = hasBuildFailed ? undefined : session.fault;
  const lines = (fault ? explainFault(fault) : listDiagnostics(sim)).flatMap(([text, style]) =>
    (EXCERPT.test(text) ? [text] : wrap(text, area.width - 3)).map((line): Span => [line, style]),
  );
  if (lines.length === 0) return area;
  const [rest, pane] = area.rows(area.height - Math.min(lines.length + 1, area.height >> 1));
  const title = fault ? "Fault" : hasBuildFailed ? "Build failed" : "Warnings";
  ui.scrollers.problems.draw(pane.titled(title, "e hides"), lines, (row, line) =>
    row.write(0, 0, line),
  );
  return rest;
}

function explainFault({ code, message }: Fault): [string, Style][] {
  const entries = entriesFor(code);
  const entry = entries.find(({ kind }) => kind === "fault") ?? entries[0];
  const heading: [string, Style] = [`fault[${code}]: ${message}`, "error"];
  return entry ? [heading, [entry.reason, "plain"]] : [heading];
}

function listDiagnostics({ problems }: TerminalSimulator): [string, Style][] {
  return problems
    .toSorted((a, b) => a.severity.localeCompare(b.severity))
    .slice(0, MOST_DIAGNOSTICS)
    .flatMap((diagnostic) => {
      const heading = diagnostic.severity === "error" ? "error" : "yellow";
      const lines = formatDiagnostic(diagnostic).split("\n");
      return lines.map((line, index): [string, Style] => [line, index === 0 ? heading : "plain"]);
    });
}
