// What the names in an expression stand for. The debug information has no objects: it lists each
// field as a variable of its own, under a path such as `players[1].lives`.
import type { DebugInfo, DebugVariable } from "../../../chip/debug-info.ts";
import { CYCLES_PER_MS, parsePin } from "../../../chip/parts.ts";
import { InputError, quote } from "../../inputs/input.ts";
import type { Machine } from "../../machine.ts";
import { userStack } from "../line-tracker.ts";
import { isTopLevel, qualifierOf, rootOf } from "../qualifiers.ts";
import { readValue } from "../values.ts";
import { type Viewpoint, visibleVariables } from "../variables.ts";
import { viewRegisters } from "../views.ts";

/** A number with a name: an enum's member, or a reference, whose name is its target's path. */
export interface Named {
  readonly number: bigint;
  readonly name: string;
}

/** Undefined where it was never written. A string is a part's state, such as "on". */
export type Simple = bigint | boolean | string | Named | undefined;

/** Something that an expression can name, and its parts if it is an array or an object. */
export interface Item {
  readonly path: string;
  readonly type?: string;
  readonly value?: Simple;
  /** By the step that leads to each: "[2]" or ".lives". */
  readonly parts?: Map<string, Item>;
  /** The RAM that holds it, as a variable of its own. */
  readonly variable?: DebugVariable;
}

const STEP = /^[^.[]+|\.[^.[]+|\[[^\]]*\]/g;
const REGISTERS = ["a", "c", "z", "pc", "page", "bank", "chnm", "rpt", "rod"] as const;

/** The variable, constant, part, register or pin of this name. Throws an InputError. */
export function lookUp(machine: Machine, name: string, from?: Viewpoint): Item {
  const { info } = machine.sourceMap;
  const candidates = variablesByName(info).get(name) ?? [];
  const visible = inOneModule(machine, name, visibleVariables(machine, candidates, from), from);
  const [nearest] = visible;
  const isNearest = (each: DebugVariable) =>
    each.owner === nearest.owner && each.isLibrary === nearest.isLibrary;
  // A function's name leads to its locals, as in `blink.count`.
  const nameOf = (each: DebugVariable) =>
    rootOf(each.name) === name ? each.name : `${name}.${each.name}`;
  const items = [
    ...visible.filter(isNearest).map((each) => itemOf(machine, each, nameOf(each))),
    ...(nearest?.lastLine !== undefined && !nearest.isLibrary ? [] : fixedItems(machine, name)),
  ];
  const own = items.filter(({ variable }) => !variable?.isLibrary);
  const found = treeOf(own.length > 0 ? own : items).get(name);
  if (found) return found;
  requireName(machine, name);
  throw new InputError(
    `${quote(name)} has no value at this point of the program.`,
    "A local has one only while its function is under way.",
  );
}

/** Of the top-level variables that several modules have under one name, keeps the current module's. */
function inOneModule(
  machine: Machine,
  name: string,
  visible: DebugVariable[],
  from: Viewpoint | undefined,
): DebugVariable[] {
  const { info } = machine.sourceMap;
  const rivals = visible.filter(
    (each) => isTopLevel(each) && rootOf(each.name) === name && qualifierOf(info, each),
  );
  if (rivals.length === 0 || !isTopLevel(visible[0])) return visible;
  const file = (from?.line ?? userStack(machine).at(0))?.file;
  const foreign = rivals.filter(({ declaredAt }) => declaredAt!.file !== file);
  if (foreign.length < rivals.length) return visible.filter((each) => !foreign.includes(each));
  const choices = new Set(rivals.map((each) => `\`${qualifierOf(info, each)}.${name}\``));
  throw new InputError(
    `Several modules have a variable called ${quote(name)}.`,
    `Write ${[...choices].join(" or ")}.`,
  );
}

/** Throws an InputError unless the name means something somewhere in the program. */
export function requireName(machine: Machine, name: string): void {
  const { info } = machine.sourceMap;
  if (variablesByName(info).has(name) || fixedItems(machine, name).length > 0) return;
  const own = [...info.variables.filter(({ isLibrary }) => !isLibrary), ...(info.constants ?? [])];
  const known = [...new Set([...own, ...info.parts].map((each) => rootOf(each.name)))];
  throw new InputError(
    `The debugger knows nothing called ${quote(name)}.`,
    "It knows the variables in RAM, plain constants, the parts, and `$a`, `$pc`, `$ms` and `$A0`.",
    { written: name, known },
  );
}

export function itemOf(machine: Machine, variable: DebugVariable, path = variable.name): Item {
  const { type, format, places, isArray } = variable;
  if (isArray) {
    const element = { ...variable, type: type.replace(/\[\d*\]$/, ""), isArray: false };
    const parts = places.map((place, at): [string, Item] => {
      const own = { ...element, name: `${variable.name}[${at}]`, places: [place] };
      return [`[${at}]`, itemOf(machine, own, `${path}[${at}]`)];
    });
    return { path, type, variable, parts: new Map(parts) };
  }
  const { value: number, doubt } = readValue(machine.cpu.memory.cells, places[0]);
  const name = typeof format === "object" ? format.names[String(number)] : undefined;
  const value = format === "boolean" ? number !== 0n : name ? { number, name } : number;
  return { path, type, variable, value: doubt ? undefined : value };
}

/** Joins items into the arrays and objects that their paths imply. The first of a path counts. */
export function treeOf(items: readonly Item[]): Map<string, Item> {
  const roots = new Map<string, Item>();
  for (const item of items) {
    let [level, path] = [roots, ""];
    for (const step of stepsOf(item.path)) {
      path += step;
      const isLast = path === item.path;
      const old = level.get(step);
      // A reference and its first target may go by one name, and then the item has both.
      const parts = old?.parts ?? (isLast ? item.parts : new Map<string, Item>());
      const isTaken = old !== undefined && "value" in old;
      level.set(step, { path, ...old, ...(isLast && !isTaken && item), parts });
      level = parts!;
    }
  }
  return roots;
}

export const stepsOf = (path: string): string[] => path.match(STEP) ?? [];

/** What is not in RAM: constants, parts, and the names that begin with `$`. */
function fixedItems(machine: Machine, name: string): Item[] {
  const { constants = [], parts } = machine.sourceMap.info;
  const isIt = (each: { name: string }) => rootOf(each.name) === name;
  const ofChip = name.startsWith("$") ? chipItem(machine, name) : undefined;
  return [
    ...(ofChip ? [ofChip] : []),
    ...constants.filter(isIt).map((constant) => {
      const places = constant.values.map((value) => ({ constant: value }));
      return itemOf(machine, { ...constant, places, isLibrary: false });
    }),
    ...(parts.some(isIt) ? machine.board.views().filter(isIt) : []).map((part) => ({
      path: part.name,
      type: part.kind,
      value: part.text,
    })),
  ];
}

function chipItem(machine: Machine, path: string): Item | undefined {
  const { clock, ports, bus } = machine;
  const name = path.slice(1);
  const pin = parsePin(name);
  if (pin !== undefined && pin < bus.rom.part.pinCount)
    return { path, value: BigInt((ports.pads >> pin) & 1) };
  if (name === "cycle") return { path, value: BigInt(clock.now) };
  if (name === "ms") return { path, value: BigInt(Math.floor(clock.now / CYCLES_PER_MS)) };
  const register = REGISTERS.find((each) => each === name.toLowerCase());
  const value = register && viewRegisters(machine)[register];
  return register && { path, value: value === undefined ? undefined : BigInt(value) };
}

const indexes = new WeakMap<DebugInfo, Map<string, DebugVariable[]>>();

/** By the first name of their path, and by their qualifier. A condition looks here very often. */
function variablesByName(info: DebugInfo): Map<string, DebugVariable[]> {
  let index = indexes.get(info);
  if (index) return index;
  indexes.set(info, (index = new Map()));
  for (const variable of info.variables)
    for (const name of new Set([rootOf(variable.name), qualifierOf(info, variable) ?? ""]))
      if (!index.get(name)?.push(variable)) index.set(name, [variable]);
  return index;
}
