// A name of the firmware library: its declaration, what it does, and what goes with it.
import { joinSections, wrapped } from "../../lang/plain-text.ts";
import type { Api, ApiName } from "../web/api-names.ts";
import { LIBRARY_NOTES } from "./library-notes.ts";

export interface LibraryExplanation {
  /** Such as `delay` or `Led.toggle`. */
  readonly name: string;
  readonly signature: string;
  readonly summary: string;
  /** The members of its type, and of the options that it takes. */
  readonly members: readonly { name: string; signature: string; summary: string }[];
}

/** What JavaScript has too. */
// prettier-ignore
const BUILT_IN: Readonly<Record<string, readonly string[]>> = {
  Math: ["min", "max", "abs", "sign", "pow", "imul", "trunc", "floor", "ceil", "round"],
  Promise: ["all", "race"],
  Array: [
    "length", "fill", "indexOf", "lastIndexOf", "includes", "at", "forEach", "some", "every", "find",
    "findLast", "findIndex", "findLastIndex", "reduce", "reverse", "sort", "map", "slice", "concat",
    "join", "keys", "entries", "from",
  ],
};
const AS_IN_JAVASCRIPT =
  "As in JavaScript, on whole numbers and arrays of fixed length. docs/language.md has the differences.";

function membersOf(api: Api, owner: string): LibraryExplanation["members"] {
  return (api.members.get(owner) ?? []).map((member) => {
    // An inherited member has its note under the interface that declares it.
    const notes = [...api.members]
      .filter(([, members]) => members.includes(member))
      .map(([name]) => LIBRARY_NOTES[`${name}.${member.name}`]);
    const summary = member.doc || (notes.find(Boolean) ?? "");
    return { name: `${owner}.${member.name}`, signature: member.signature, summary };
  });
}

function explainGlobal(
  api: Api,
  { name, kind, signature, doc, result }: ApiName,
): LibraryExplanation {
  const users = api.globals.filter(
    (other) => other.kind !== "type" && new RegExp(`\\b${name}\\b`).test(other.signature),
  );
  const uses = users.map((user) => `\`${user.name}\``).join(", ");
  const kindNote = kind === "type" ? `A type of the library${uses && `, used by ${uses}`}.` : "";
  const options = signature.match(/\w+(?:Options|Words)\b|Configuration|\bPort\b/g) ?? [];
  const types = api.members.has(name) ? [name] : [...options, result ?? ""];
  return {
    name,
    signature,
    summary: [LIBRARY_NOTES[name] ?? kindNote, doc].join(" ").trim(),
    members: types.flatMap((type) => membersOf(api, type)),
  };
}

export function libraryEntries(api: Api): LibraryExplanation[] {
  const members = [...api.members.keys()].flatMap((owner) => membersOf(api, owner));
  // Those of an object type that is written out in a declaration, such as `console.log`.
  const inline = api.globals.flatMap(({ name, signature, doc }) =>
    Array.from(/\{.*\}/.exec(signature)?.[0].matchAll(/(?<=[{;] )\w+/g) ?? [], ([member]) => ({
      name: `${name}.${member}`,
      signature,
      summary: doc,
    })),
  );
  const builtIn = Object.entries(BUILT_IN).flatMap(([owner, names]) => [
    { name: owner, signature: `${owner}: ${names.join(", ")}`, summary: AS_IN_JAVASCRIPT },
    ...names
      .map((name) => `${owner}.${name}`)
      .map((name) => ({ name, signature: name, summary: AS_IN_JAVASCRIPT })),
  ]);
  return [
    ...api.globals.map((global) => explainGlobal(api, global)),
    ...[...members, ...inline, ...builtIn].map((entry) => ({ ...entry, members: [] })),
  ];
}

/** Takes `toggle`, `Led.toggle`, `led.toggle` or, as a program has it, `lamp.toggle()`. */
export function explainLibraryName(
  entries: readonly LibraryExplanation[],
  written: string,
): LibraryExplanation[] {
  const topic = written.replace(/\([^()]*\)/g, "").replace(/^port\.[A-F]\b/, "port");
  const last = topic.split(".").at(-1);
  const lastTwo = topic.split(".").slice(-2).join(".").toLowerCase();
  const ways: ((name: string) => boolean)[] = [
    (name) => topic.includes(".") && name.toLowerCase() === lastTwo,
    (name) => name === topic || name.endsWith(`.${last}`),
  ];
  const found = ways.map((way) => entries.filter(({ name }) => way(name))).find((all) => all[0]);
  const isRepeat = (entry: LibraryExplanation, at: number): boolean =>
    found!.slice(0, at).some((e) => e.signature === entry.signature && e.summary === entry.summary);
  return found?.filter((entry, at) => !isRepeat(entry, at)) ?? [];
}

export function formatLibraryExplanation(entry: LibraryExplanation): string {
  const { name, signature, summary, members } = entry;
  return joinSections([
    [signature.startsWith(name) || !name.includes(".") ? signature : `${name}: ${signature}`],
    wrapped(summary, "  "),
    members.flatMap((member) => [
      `  ${member.name.split(".")[0]}.${member.signature}`,
      ...wrapped(member.summary, "      "),
    ]),
  ]);
}
