// The lines that put a dropped sound or tune into a program.
import { programKind } from "../host/load.ts";
import { programName } from "../host/paths.ts";
import { isMidiName } from "./project.ts";

/** `written` is the file's path from the program. Undefined for a tune in assembly, which has none. */
export function useOfSound(
  entry: string,
  text: string,
  written: string,
): { offset: number; lines: string } | undefined {
  const isTune = isMidiName(written);
  const name = freeName(written, isTune ? "Tune" : "Sound", text);
  const quoted = JSON.stringify(written);
  if (programKind(entry) === "source") {
    const opening = /^(?:(?:\/\/.*|import .*;|)\n)*/.exec(text)![0];
    const lines = `const ${name} = ${isTune ? "melody" : "voice"}(${quoted});\n`;
    return { offset: opening.length, lines };
  }
  if (isTune) return undefined;
  const offset = /^[ \t]*END\b/im.exec(text)?.index ?? text.length;
  return { offset, lines: `\n        ORGALIGN 16\n${name}:\n#INCLUDATA ${quoted}\n` };
}

/** The ending keeps it apart from keywords, built-in names and mnemonics. */
function freeName(path: string, ending: string, text: string): string {
  const words = programName(path)
    .toLowerCase()
    .replace(/^[^a-z]+/, "")
    .match(/[a-z\d]+/g) ?? ["my"];
  const stem = words
    .map((word, at) => (at ? word[0].toUpperCase() + word.slice(1) : word))
    .join("");
  let name = stem + ending;
  for (let count = 2; new RegExp(`\\b${name}\\b`, "i").test(text); count++)
    name = stem + ending + count;
  return name;
}
