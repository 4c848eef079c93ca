import type { VariableView } from "../../../runtime/debug/variables.ts";
import { place } from "../format.ts";
import type { Area } from "../screen/area.ts";
import type { Line } from "../screen/styles.ts";
import type { Simulator } from "../simulator.ts";

/** What the compiler calls a function that has no name. */
const NAMELESS = "function";

/** "show, in game": the function and the task that a local belongs to. Empty at top level. */
function scopeOf({ owner, task }: VariableView): string {
  const names = [...new Set([owner === NAMELESS && task ? task : owner, task])];
  return names.filter((name) => name !== undefined).join(", in ");
}

/** Locals under the name of their function and task, then the rest. A click watches one. */
export function drawVariables(area: Area, sim: Simulator): void {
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

/** The calls under way, and what each task waits on. */
export function drawTasks(area: Area, sim: Simulator): void {
  const { view } = sim.session;
  const inside = area.titled("Tasks");
  const callers = sim.currentLine ? view.stack().slice(1) : [];
  const tasks = view.tasks().toSorted((a, b) => +!a.waitsOn - +!b.waitsOn);
  const rows = [
    ...callers.map((at) => ({ at, line: [["called from ", "faint"], place(at)] satisfies Line })),
    ...tasks.map(({ name, waitsOn: at }) => ({
      at,
      line: (at
        ? [name, [" awaits ", "faint"], [at.what, "cyan"], [` ${place(at)}`, "faint"]]
        : [name, [" is not waiting", "faint"]]) satisfies Line,
    })),
  ];
  if (rows.length === 0) inside.write(0, 0, ["None.", "faint"]);
  sim.ui.scrollers.tasks.draw(inside, rows, (row, { at, line }) =>
    row.link(0, 0, line, () => at && sim.source.point(at)),
  );
}
