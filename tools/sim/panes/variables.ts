import type { Location } from "../../../runtime/debug/source-map.ts";
import type { VariableView } from "../../../runtime/debug/variables.ts";
import { place } from "../../live/format.ts";
import type { Area } from "../screen/area.ts";
import type { Line } from "../screen/styles.ts";
import type { TerminalSimulator } from "../terminal-simulator.ts";

/** What the compiler calls a function that has no name. */
const NAMELESS = "function";

/** "show, in game": the function and the task that a local belongs to. Empty at top level. */
function scopeOf({ owner, task }: VariableView): string {
  const names = [...new Set([owner === NAMELESS && task ? task : owner, task])];
  return names.filter((name) => name !== undefined).join(", in ");
}

/** Locals under the name of their function and task, then the rest. A click watches one. */
export function drawVariables(area: Area, sim: TerminalSimulator): void {
  const { session, ui } = sim;
  const inside = area.titled("Variables", ui.showsLibrary ? "with the library's" : "");
  const variables = session.view
    .variables()
    .filter(({ isLibrary }) => ui.showsLibrary || !isLibrary);
  if (variables.length === 0) inside.write(0, 0, ["None in RAM.", "faint"]);
  const scopes = [...new Set(variables.map(scopeOf))].toSorted((a, b) => +!a - +!b);
  const rows = scopes.flatMap((scope) => [
    ...(scope ? [scope] : []),
    ...variables.filter((variable) => scopeOf(variable) === scope),
  ]);
  const watched = session.watches.names;
  ui.scrollers.variables.draw(inside, rows, (row, item) => {
    if (typeof item === "string") return void row.write(0, 0, [item, "magenta"]);
    const { name, owner, type, text } = item;
    const fullName = owner === undefined ? name : `${owner}.${name}`;
    const watch = watched.find((each) => each === name || each === fullName);
    const indent = scopeOf(item) ? " " : "";
    const mark = watch === undefined ? "" : "● ";
    row.write(0, 0, indent, [mark, "error"], name, [`: ${type} = `, "faint"], [text, "cyan"]);
    row.onMouse({ click: () => sim.toggleWatch(watch ?? fullName) });
  });
}

const STATE_ORDER = ["running", "waiting", "idle"];

/** What each task is doing, and the calls under way. A click shows the line. */
export function drawTasks(area: Area, sim: TerminalSimulator): void {
  const { session, source, currentLine, ui } = sim;
  const inside = area.titled("Tasks");
  const where = (at: Location) =>
    at.file === source.location?.file ? `line ${at.line}` : place(at);
  const tasks = session.view
    .tasks()
    .toSorted((a, b) => STATE_ORDER.indexOf(a.state) - STATE_ORDER.indexOf(b.state));
  const callers = currentLine ? session.view.stack().slice(1) : [];
  const rows: { at: Location | undefined; line: Line }[] = [
    ...callers.map((at) => ({ at, line: [["called from ", "faint"], where(at)] satisfies Line })),
    ...tasks.map(({ name, state, waitsOn: at }) => {
      const doing: Line = at
        ? [
            [" awaits ", "faint"],
            [at.what, "cyan"],
            [`, ${where(at)}`, "faint"],
          ]
        : [[` is ${state}`, state === "running" ? "green" : "faint"]];
      return { at, line: [name, ...doing] };
    }),
  ];
  if (rows.length === 0) inside.write(0, 0, ["None.", "faint"]);
  ui.scrollers.tasks.draw(inside, rows, (row, { at, line }) =>
    row.link(0, 0, line, () => at && source.point(at)),
  );
}
