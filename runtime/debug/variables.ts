import type { DebugVariable } from "../../chip/debug-info.ts";
import { InputError, quote } from "../inputs/input.ts";
import type { Machine } from "../machine.ts";
import { isValidAt } from "./source-map.ts";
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

/** The variables that have a value now. */
export function viewVariables(machine: Machine): VariableView[] {
  const live = machine.sourceMap.info.variables.filter((variable) => isLive(machine, variable));
  return live.map((variable) => viewVariable(machine, variable));
}

/** `score`, or `blink.count` for a local. A variable of the user's that has a value now comes first. */
export function findVariable(machine: Machine, written: string): DebugVariable {
  const { variables } = machine.sourceMap.info;
  const rank = (variable: DebugVariable) =>
    4 * +variable.isLibrary + 2 * +!isLive(machine, variable) + +(variable.owner !== undefined);
  const [found] = variables
    .filter(({ name, owner }) => name === written || `${owner}.${name}` === written)
    .toSorted((left, right) => rank(left) - rank(right));
  if (found) return found;
  const known = [...new Set(variables.filter((each) => !each.isLibrary).map((each) => each.name))];
  throw new InputError(
    `The program has no variable ${quote(written)} in RAM.`,
    known.length > 0 ? `It has ${known.slice(0, 24).join(", ")}.` : "It has none with a name.",
    { written, known },
  );
}
