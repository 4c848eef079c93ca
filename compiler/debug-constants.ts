import type { DebugConstant, DebugInfo } from "../chip/debug-info.ts";
import { PlainConstants } from "../lang/check/plain-constants.ts";
import type { CheckedProgram } from "../lang/check/program.ts";

/** Longer tables would only swell the debug information. */
const LONGEST_TABLE = 1024;

/** Adds the constants that a debugger's expressions may name. */
export function withConstants(info: DebugInfo, checked: CheckedProgram): DebugInfo {
  const { all } = new PlainConstants(checked);
  const inRam = new Set(info.variables.flatMap(({ name, owner }) => (owner ? [] : [name])));
  // Two modules may each have a constant of one name, and then the name says nothing certain.
  const counts = new Map<string, number>();
  for (const { name } of all) counts.set(name, (counts.get(name) ?? 0) + 1);
  const constants = all.flatMap(({ name, value }): DebugConstant[] => {
    const isArray = typeof value === "object";
    const values = (isArray ? value : [BigInt(value)]).map(String);
    if (inRam.has(name) || counts.get(name)! > 1 || values.length > LONGEST_TABLE) return [];
    const format = typeof value === "boolean" ? "boolean" : "number";
    return [{ name, type: isArray ? `number[${values.length}]` : format, format, isArray, values }];
  });
  return { ...info, constants };
}
