// Source and assembly, side by side.
import type { Location } from "../../../runtime/debug/source-map.ts";
import { fileNameOf } from "../../host/paths.ts";
import { programKind } from "../../host/load.ts";
import { formatRule } from "../../live/breakpoint-text.ts";
import { digits, place } from "../../live/format.ts";
import type { Area } from "../screen/area.ts";
import type { Line, Span, Style } from "../screen/styles.ts";
import type { TerminalSimulator } from "../terminal-simulator.ts";

const KEYWORDS =
  "as async await break case class const continue default do else enum export false for function " +
  "if import interface let new of return switch this true type while";
/** Each has four groups, for the styles below. Colouring by line is enough to find one's way. */
const SOURCE_TOKENS = new RegExp(
  `(//.*|/\\*.*?(?:\\*/|$)|^\\s*\\*.*)|("[^"]*"|'[^']*'|\`[^\`]*\`)|(\\b\\d\\w*)|\\b(${KEYWORDS.replaceAll(" ", "|")})\\b`,
);
const ASSEMBLY_TOKENS = /(;.*)|("[^"]*")|(\b\d\w*)|(^\s*[\w.@]+:)/;
const TOKEN_STYLES: readonly Style[] = ["plain", "faint", "green", "cyan", "magenta"];

function highlight(text: string, tokens: RegExp): Line {
  return text
    .split(tokens)
    .flatMap((token, index): Span[] =>
      token ? [[token, TOKEN_STYLES[index % TOKEN_STYLES.length]]] : [],
    );
}

const isAt = (at: Location | undefined, file: string, line: number): boolean =>
  at?.file === file && at.line === line;

/** In the margin: ● a breakpoint, ◆ one with a rule, ► the current line, ~ a task waits here. */
export function drawSource(area: Area, sim: TerminalSimulator): void {
  const { source, session, currentLine } = sim;
  const { file } = source.location!;
  const inside = area.titled(fileNameOf(file), sim.isInLibrary(source.location!) ? "library" : "");
  const tokens = programKind(file) === "source" ? SOURCE_TOKENS : ASSEMBLY_TOKENS;
  const breakpoints = session.breakpoints.all;
  const waits = session.view.tasks().map(({ waitsOn }) => waitsOn);
  const numberWidth = String(source.lines.length).length;
  const top = source.scrollFor(inside.height);
  source.lines.slice(top - 1, top - 1 + inside.height).forEach((text, y) => {
    const line = top + y;
    const row = inside.part(0, y, Infinity, 1);
    const isCurrent = isAt(currentLine, file, line);
    const isWaiting = waits.some((at) => isAt(at, file, line));
    const breakpoint = breakpoints.find((at) => isAt(at, file, line));
    row.write(
      0,
      0,
      [!breakpoint ? " " : formatRule(breakpoint.rule) ? "◆" : "●", "error"],
      [String(line).padStart(numberWidth), line === source.line ? "inverse" : "faint"],
      [isCurrent ? "►" : isWaiting ? "~" : " ", "key"],
      ...highlight(text.slice(0, 2 * row.width), tokens),
    );
    if (isCurrent) row.part(1, 0).restyle("current");
    row.onMouse({
      click: (x) =>
        x <= numberWidth ? sim.toggleBreakpoint({ file, line }) : source.move(line - source.line),
    });
  });
  area.onMouse({ wheel: (lines) => source.move(3 * lines) });
}

/** The instructions about the PC or, when the cursor is on another line, about that line's code. */
export function drawAssembly(area: Area, sim: TerminalSimulator): void {
  const { view, fault, machine } = sim.session;
  const { currentLine, source, pacer } = sim;
  const isStill = pacer.isPaused || pacer.isCrawling || !source.location;
  const pc = isStill ? (fault?.address ?? view.registers().pc) : undefined;
  const cursor = pc !== undefined && !source.wasMoved ? undefined : source.location;
  const ofCursor =
    cursor && !isAt(currentLine, cursor.file, cursor.line)
      ? machine.sourceMap.addressOf(cursor)
      : undefined;
  const focus = ofCursor ?? pc ?? view.registers().pc;
  const focusLine = ofCursor === undefined ? currentLine : cursor;
  const inside = area.titled(
    "Assembly",
    focusLine && sim.isInLibrary(focusLine) ? place(focusLine) : "",
  );
  const rows = view.code(inside.height, inside.height, focus).flatMap((instruction) => {
    const { address, text, label, location, variable = "" } = instruction;
    const isOfLine = focusLine && isAt(location, focusLine.file, focusLine.line);
    const line: Line = [
      [digits(address, 4), "faint"],
      address === pc ? "►" : " ",
      [text, isOfLine ? "strong" : "plain"],
      [` ${variable}`, "cyan"],
    ];
    const heading = { address: -1, line: [[`${label}:`, "magenta"]] satisfies Line };
    return [...(label === undefined ? [] : [heading]), { address, line }];
  });
  const above = Math.floor(inside.height / 3);
  const first = Math.max(0, rows.findIndex(({ address }) => address === focus) - above);
  rows.slice(first, first + inside.height).forEach(({ address, line }, y) => {
    inside.write(0, y, ...line);
    if (address === pc) inside.part(0, y, Infinity, 1).restyle("current");
  });
}
