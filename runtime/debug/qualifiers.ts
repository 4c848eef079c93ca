// What stands before a variable's name to tell it from its namesakes: `blink.count`, `@score.count`.
import type { DebugInfo, DebugVariable } from "../../chip/debug-info.ts";

export const rootOf = (path: string): string => path.split(/[.[]/, 1)[0];

/** A local's function, or the module of a top-level variable whose name another module has too. */
export function qualifierOf(info: DebugInfo, variable: DebugVariable): string | undefined {
  if (!isTopLevel(variable) || !sharedNames(info).has(keyOf(variable))) return variable.owner;
  const module = info.files[variable.declaredAt!.file].path.replace(/(\.ny6)?\.\w+$/, "");
  return `@${module.replace(/^[./\\]+/, "").replace(/\P{ID_Continue}/gu, "_")}`;
}

export function qualifiedName(info: DebugInfo, variable: DebugVariable): string {
  const qualifier = qualifierOf(info, variable);
  return qualifier === undefined ? variable.name : `${qualifier}.${variable.name}`;
}

export const isTopLevel = ({ owner, isLibrary, declaredAt, lastLine }: DebugVariable): boolean =>
  owner === undefined && lastLine === undefined && !isLibrary && declaredAt !== undefined;

const keyOf = ({ name, declaredAt }: DebugVariable): string =>
  `${declaredAt?.file} ${rootOf(name)}`;

const shared = new WeakMap<DebugInfo, Set<string>>();

/** Whole paths are compared, since one object may have fields that several files declare. */
function sharedNames(info: DebugInfo): Set<string> {
  let keys = shared.get(info);
  if (keys) return keys;
  shared.set(info, (keys = new Set()));
  const firstKeys = new Map<string, string>();
  for (const variable of info.variables.filter(isTopLevel)) {
    const [key, first] = [keyOf(variable), firstKeys.get(variable.name)];
    if (first === undefined) firstKeys.set(variable.name, key);
    else if (first !== key) keys.add(first).add(key);
  }
  return keys;
}
