// The standard library in parsed form, so that no build has to parse it.
import { Diagnostics } from "./diagnostics.ts";
import { SourceFile } from "./source.ts";
import { packTree, unpackTree } from "./syntax/pack.ts";
import { parse, type Parsed } from "./syntax/parse.ts";

export interface PackedModule {
  readonly text: string;
  /** Its syntax tree. Absent if the text has errors, which a build that needs it reports. */
  readonly tree?: string;
}

/** Plain data, so that it can be written to a file. */
export interface Library {
  /** By path inside the library, such as "sound/play.ts". */
  readonly modules: Readonly<Record<string, PackedModule>>;
  /** The types and interfaces that its `.d.ts` files give to every program. */
  readonly globalTypes: readonly string[];
  /** Every field and method that they declare. The library's objects show no others. */
  readonly publicMembers: readonly string[];
  /** The fields of those that are lists of options, so that a misspelt option is noticed. */
  readonly optionNames: Readonly<Record<string, readonly string[] | undefined>>;
}

/** Library files go by this folder's name in diagnostics and debug information. */
export const LIBRARY_FOLDER = "stdlib/";

/** Parses sources given by path. Modules whose text is the same in `previous` are taken from it. */
export function libraryFromSources(
  sources: Readonly<Record<string, string>>,
  previous?: Library,
): Library {
  const modules: Record<string, PackedModule> = {};
  const globalTypes: string[] = [];
  for (const [path, source] of Object.entries(sources)) {
    const text = source.replace(/\r\n?/g, "\n");
    if (path.endsWith(".d.ts")) globalTypes.push(...declaredTypes(text));
    else
      modules[path] = previous?.modules[path]?.text === text ? previous.modules[path] : pack(text);
  }
  const declarations = Object.entries(sources)
    .flatMap(([path, text]) => (path.endsWith("api.d.ts") ? [text] : []))
    .join("\n");
  const members = Array.from(declarations.matchAll(/^ +(?:readonly )?(\w+)\??[(:<]|"([A-Z])"/gm));
  const publicMembers = [...new Set(members.map(([, name, port]) => name ?? port))];
  return { modules, globalTypes, publicMembers, optionNames: optionNamesIn(declarations) };
}

/** A fresh tree for each build, because the checker writes into it. */
export function unpack(
  path: string,
  { text, tree }: PackedModule,
  diagnostics: Diagnostics,
): { file: SourceFile; parsed?: Parsed } {
  const file = new SourceFile(LIBRARY_FOLDER + path, text, true);
  if (tree === undefined) return { file, parsed: parse(file, diagnostics) };
  return { file, parsed: { syntax: unpackTree(tree, file), isComplete: true } };
}

function declaredTypes(text: string): string[] {
  const declarations = text.matchAll(/(?:^|; )(?:declare )?(?:interface|type) (\w+)/gm);
  return Array.from(declarations, ([, name]) => name);
}

/** A list of options is an interface whose members are all optional fields, one to a line. */
function optionNamesIn(text: string): Library["optionNames"] {
  const lists: Record<string, string[]> = {};
  const interfaces = text.matchAll(/^interface (\w+)(?: extends (\w+))? \{\r?\n(.*?)^\}/gms);
  const found = Array.from(interfaces, ([, name, parent, body]) => {
    const members = Array.from(body.matchAll(/^ {2}(?:readonly )?(\w+)(\?:)?/gm));
    return { name, parent, members };
  });
  const namesOf = (wanted: string | undefined): string[] =>
    found
      .filter(({ name }) => name === wanted)
      .flatMap(({ parent, members }) => [...members.map(([, field]) => field), ...namesOf(parent)]);
  for (const { name, members } of found)
    if (members.every(([, , mark]) => mark)) lists[name] = namesOf(name);
  return lists;
}

function pack(text: string): PackedModule {
  const diagnostics = new Diagnostics();
  const parsed = parse(new SourceFile("", text, true), diagnostics);
  return parsed && !diagnostics.hasErrors ? { text, tree: packTree(parsed.syntax) } : { text };
}
