// The firmware library's names, read from its declaration files, for completion and hover help.

export interface ApiName {
  readonly name: string;
  readonly kind: "function" | "constant" | "type" | "method" | "property";
  /** Its declaration, on one line. */
  readonly signature: string;
  readonly doc: string;
  /** The name of the type that it has or returns. */
  readonly result?: string;
}

export interface Api {
  readonly globals: readonly ApiName[];
  /** By the name of the interface, with the members that it inherits. */
  readonly members: ReadonlyMap<string, readonly ApiName[]>;
}

const TOKEN = /\/\*[^]*?\*\/|\/\/.*|"[^"]*"|[^]/g;
const INTERFACE = /^interface (\w+)(?:<[^>]*>)?(?: extends (\w+))? \{([^]*)\}$/;

export function readApi(declarations: string): Api {
  const globals: ApiName[] = [];
  const members = new Map<string, ApiName[]>();
  const parents = new Map<string, string>();
  for (const { text, doc } of split(declarations)) {
    const [, name, parent, body] = INTERFACE.exec(text) ?? [];
    if (!name) {
      globals.push(describe(text, doc));
      continue;
    }
    globals.push({ name, kind: "type", signature: `interface ${name}`, doc });
    const own = split(body).map((member) => describe(member.text, member.doc));
    members.set(name, own);
    if (parent) parents.set(name, parent);
  }
  for (const [name, parent] of parents) members.get(name)!.push(...(members.get(parent) ?? []));
  return { globals, members };
}

/** Every global's and member's name. */
export const namesOf = ({ globals, members }: Api): Set<string> =>
  new Set([...globals, ...[...members.values()].flat()].map(({ name }) => name));

/** The outermost declarations, each with its doc comment. */
function split(source: string): { text: string; doc: string }[] {
  const found = [];
  let [text, doc, depth] = ["", "", 0];
  for (const [token] of source.matchAll(TOKEN)) {
    if (/^\/(\/|\*[^*])/.test(token)) continue;
    if (depth === 0 && token.startsWith("/**")) {
      doc = token.slice(3, -2).replace(/\s*\n\s*\*?\s*/g, " ");
      continue;
    }
    if ("({[".includes(token)) depth++;
    if (")}]".includes(token)) depth--;
    if (depth > 0 || token !== ";") text += token;
    if (depth === 0 && (token === ";" || (token === "}" && INTERFACE.test(text.trim())))) {
      found.push({ text: text.trim(), doc: doc.trim() });
      text = doc = "";
    }
  }
  return found;
}

function describe(text: string, doc: string): ApiName {
  const [, keyword, name, next] =
    /^(?:declare |readonly )?(?:(function|const|type) )?(\w+)(.?)/.exec(text)!;
  const kinds = { function: "function", const: "constant", type: "type" } as const;
  const kind = kinds[keyword as keyof typeof kinds] ?? (next === "(" ? "method" : "property");
  const signature = text
    .replace(/^declare /, "")
    .replace(/\/\*\*[^]*?\*\//g, "")
    .replace(/\s+/g, " ")
    .replace(/(?<=\() |, (?=\))/g, "");
  return { name, kind, signature, doc, result: /: (\w+)(?:<\w+>)?$/.exec(signature)?.[1] };
}

/** What may follow `before` and a dot, or undefined if the type of `before` is not plain to see. */
export function membersAfter(
  api: Api,
  before: string,
  program: string,
): readonly ApiName[] | undefined {
  const bare = withoutBrackets(before);
  if (/\bport\.[A-F]$/.test(bare)) return api.members.get("Port");
  if (/\bport$/.test(bare)) return [..."ABCDEF"].map((name) => describe(`${name}: Port`, ""));
  const [, dot, name] = /(\.?)(\w+)$/.exec(bare) ?? [];
  if (!name) return undefined;
  if (dot) return membersOfResult(api, [...api.members.values()].flat(), name);

  const annotated = new RegExp(`\\b${name}\\s*:\\s*(?:readonly )?([A-Z]\\w*)`).exec(program);
  if (annotated) return api.members.get(annotated[1]);
  const declared = new RegExp(`\\b(?:const|let) ${name}\\s*(?:=|of)[\\s[]*([^;]*)`).exec(program);
  if (declared) {
    const [value] = /^[\w.]*/.exec(withoutBrackets(declared[1]))!;
    // Each declaration is followed once, so a name that is defined by itself ends the search.
    return membersAfter(api, value, program.replace(declared[0], ""));
  }
  const literal = /\{(.*)\}$/.exec(api.globals.find((each) => each.name === name)?.signature ?? "");
  return literal ? [describe(literal[1].trim(), "")] : membersOfResult(api, api.globals, name);
}

function membersOfResult(api: Api, names: readonly ApiName[], name: string) {
  return api.members.get(names.find((each) => each.name === name)?.result ?? "");
}

function withoutBrackets(text: string): string {
  const shorter = text.replace(/\([^()]*\)|\[[^[\]]*\]/g, "");
  return shorter === text ? text : withoutBrackets(shorter);
}
