import type { DebugVariable, SourceLine } from "../../chip/debug-info.ts";
import { InputError, quote } from "../inputs/input.ts";
import type { Machine } from "../machine.ts";
import { qualifiedName } from "./qualifiers.ts";
import { isValidAt, nibblesOf } from "./source-map.ts";
import { framesAt, isUnderWay, regionOf, runningTask, waitOf, withCallers } from "./tasks.ts";
import { formatValue, readValue } from "./values.ts";

/** Undefined where it was never written. A name stands for an enum member or a reference. */
export type Scalar = number | boolean | string | undefined;

export interface VariableView {
  readonly name: string;
  readonly type: string;
  /** The function that declares it; undefined at top level. */
  readonly owner: string | undefined;
  /** The task that keeps it across its awaits. */
  readonly task: string | undefined;
  readonly isLibrary: boolean;
  /** Such as "3", "true", "[1, 2, ?]". */
  readonly text: string;
  readonly value: Scalar | Scalar[];
}

/** A local that shares its RAM holds its value only while its function is under way. */
function isLive(machine: Machine, variable: DebugVariable): boolean {
  return machine.callAddresses().some((address) => isValidAt(variable, address));
}

export function viewVariable(machine: Machine, variable: DebugVariable): VariableView {
  const { name, type, owner, isLibrary, format, isArray } = variable;
  const values = variable.places.map((place): Scalar => {
    const { value, doubt } = readValue(machine.cpu.memory.cells, place);
    if (doubt) return undefined;
    if (format === "boolean") return value !== 0n;
    const text = formatValue(value, format);
    return text === String(value) ? Number(value) : text;
  });
  const text = values.map((value) => value ?? "?").join(", ");
  const task = machine.sourceMap.info.tasks[variable.task ?? -1]?.name;
  const shown = isArray ? { text: `[${text}]`, value: values } : { text, value: values[0] };
  return { name, type, owner, task, isLibrary, ...shown };
}

/** A call that is under way or a task that waits, as the place from which names are looked up. */
export interface Viewpoint {
  readonly line: SourceLine;
  /** An index into the tasks. */
  readonly task?: number;
}

export function viewVariables(machine: Machine): VariableView[] {
  const { variables } = machine.sourceMap.info;
  return liveVariables(machine, variables).map((variable) => viewVariable(machine, variable));
}

/** Of these variables, those that a name can mean at a viewpoint, or else anywhere; nearest first. */
export function visibleVariables(
  machine: Machine,
  among: readonly DebugVariable[],
  from?: Viewpoint,
): DebugVariable[] {
  const task = from ? from.task : runningTask(machine);
  const isOtherTasks = (variable: DebugVariable) => (variable.task ?? task) !== task;
  const isInSight = (variable: DebugVariable) =>
    !from ||
    variable.lastLine === undefined ||
    (isInScope(variable, [from.line]) && !isOtherTasks(variable));
  const distance = (variable: DebugVariable): number => {
    if (variable.isLibrary) return 4;
    if (isOtherTasks(variable)) return 3;
    return variable.lastLine !== undefined ? 0 : variable.owner === undefined ? 1 : 2;
  };
  return liveVariables(machine, among.filter(isInSight)).toSorted(
    (a, b) => distance(a) - distance(b),
  );
}

/** Those that have a value now, the innermost call's first: no local of a call that is over. */
function liveVariables(machine: Machine, among: readonly DebugVariable[]): DebugVariable[] {
  const { sourceMap } = machine;
  const running = machine.callAddresses().flatMap((address) => framesAt(machine, address));
  const linesOfTasks = sourceMap.info.tasks.map((task) => {
    if (isUnderWay(machine, regionOf(machine, task))) return running;
    const wait = waitOf(machine, task);
    return wait ? withCallers(machine, [wait, ...(wait.calledAt ?? [])]) : [];
  });
  const live = among.filter(
    (variable) =>
      isInScope(variable, linesOfTasks[variable.task ?? -1] ?? running) &&
      isLive(machine, variable),
  );
  const depthOf = (variable: DebugVariable): number => {
    const depth = running.findIndex((line) => isInScope(variable, [line]));
    return depth < 0 || variable.lastLine === undefined ? running.length : depth;
  };
  return withoutNamesakes(live, linesOfTasks.indexOf(running)).toSorted(
    (a, b) => depthOf(a) - depthOf(b),
  );
}

function isInScope({ declaredAt, lastLine }: DebugVariable, lines: readonly SourceLine[]): boolean {
  if (!declaredAt || lastLine === undefined) return true;
  return lines.some(
    ({ file, line }) => file === declaredAt.file && line >= declaredAt.line && line <= lastLine,
  );
}

/**
 * Of two locals with one name, as in two loops, the later one is meant. A constant that has a value
 * for each round of a compile-time loop has no one value to show.
 */
function withoutNamesakes(variables: readonly DebugVariable[], usualTask: number): DebugVariable[] {
  const groups = new Map<string, DebugVariable[]>();
  for (const variable of variables) {
    const { name, owner, task = usualTask, declaredAt } = variable;
    const key = [name, owner, task, declaredAt?.file].join();
    const group = groups.get(key);
    if (group) group.push(variable);
    else groups.set(key, [variable]);
  }
  const lineOf = ({ declaredAt }: DebugVariable) => declaredAt?.line ?? 0;
  return [...groups.values()].flatMap((group) => {
    if (group.length === 1) return group;
    const latest = group.reduce((line, variable) => Math.max(line, lineOf(variable)), 0);
    const meant = group.filter((each) => each.lastLine === undefined || lineOf(each) === latest);
    return meant.length === 1 ? meant : meant.filter((each) => nibblesOf(each).length > 0);
  });
}

/** `score`, `notes[2]`, or `blink.count` for a local. A variable of the user's that has a value now comes first. */
export function findVariable(machine: Machine, written: string): DebugVariable {
  const { info } = machine.sourceMap;
  const { variables } = info;
  const rank = (variable: DebugVariable) =>
    4 * +variable.isLibrary + 2 * +!isLive(machine, variable) + +(variable.owner !== undefined);
  const [found] = variables
    .filter((each) => each.name === written || qualifiedName(info, each) === written)
    .toSorted((left, right) => rank(left) - rank(right));
  if (found) return found;
  const [, whole, index] = /^(.+)\[(\d+)\]$/.exec(written) ?? [];
  const array = whole ? findVariable(machine, whole) : undefined;
  const element = array?.isArray ? array.places[Number(index)] : undefined;
  if (array && element) return { ...array, name: written, places: [element], isArray: false };
  const known = [...new Set(variables.filter((each) => !each.isLibrary).map((each) => each.name))];
  throw new InputError(
    `The program has no variable ${quote(written)} in RAM.`,
    known.length > 0 ? `It has ${known.slice(0, 24).join(", ")}.` : "It has none with a name.",
    { written, known },
  );
}
