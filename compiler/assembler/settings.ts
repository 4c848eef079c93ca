// What the vendor's dialect has no words for goes in a comment that its assembler would ignore:
//   ;ny6: chip=NY6B watchdog=off
import { setMaskOption } from "../../chip/mask-options.ts";
import { findPart, PARTS } from "../../chip/parts.ts";
import type { Target } from "./emit.ts";
import { Problem } from "./problem.ts";

const MARK = ";ny6:";
const SETTING = /\s*([\w.]+)\s*=\s*("(?:[^"\\]|\\.)*"|[^\s";]+)/y;

export type Setting = readonly [key: string, value: string];

export const printSettings = (settings: string): string => `${MARK} ${settings}`;

/** Any text as a setting's value, escaping what would not survive in a text file. */
export const quoted = (text: string): string =>
  JSON.stringify(text).replace(/[^ \P{Z}]|\p{C}/gu, (character) =>
    character
      .split("")
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
      .join(""),
  );

export const settingProblem = (message: string, help?: string): Problem =>
  new Problem("bad-setting", message, help);

/** The settings of a comment, with lower-case keys. An ordinary comment has none. */
export function parseSettings(comment: string): Setting[] {
  if (comment.slice(0, MARK.length).toLowerCase() !== MARK) return [];
  const settings: Setting[] = [];
  let at = MARK.length;
  for (SETTING.lastIndex = at; ; at = SETTING.lastIndex) {
    const match = SETTING.exec(comment);
    if (!match) break;
    settings.push([match[1].toLowerCase(), unquoted(match[2])]);
  }
  if (/^\s*(;|$)/.test(comment.slice(at))) return settings;
  throw settingProblem(
    `A comment that starts with \`${MARK}\` holds settings, and these cannot be read.`,
    `Write them as in \`${MARK} chip=NY6B watchdog=off\`.`,
  );
}

function unquoted(value: string): string {
  try {
    return value.startsWith('"') ? JSON.parse(value) : value;
  } catch {
    throw settingProblem(`${value} has a bad escape.`, "Write a backslash as two.");
  }
}

/** The target after the settings of a line of their own. */
export function applySettings(target: Target, settings: readonly Setting[]): Target {
  let { part, flash } = target;
  for (const [key, value] of settings) {
    if (key === "chip") {
      const named = findPart(value);
      const help = `The parts are ${PARTS.map(({ name }) => name).join(", ")}.`;
      if (!named) throw settingProblem(`There is no part called ${value}.`, help);
      part = named;
    } else if (key === "flash") flash = { name: value, checksum: 0 };
    else if (key === "checksum" && flash && Number(value) >>> 0 === Number(value))
      flash = { ...flash, checksum: Number(value) };
    else {
      const problem = setMaskOption(target.options, `${key}=${value}`);
      if (problem) throw settingProblem(`${problem}.`);
    }
  }
  return { part, flash, options: target.options };
}
