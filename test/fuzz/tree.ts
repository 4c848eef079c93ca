// A generated program, which prints both as firmware and as the reference that JavaScript runs.

/** A node may stand in for another of its sort. Any name but these four is the name of a type. */
export type Sort = "number" | "boolean" | "statement" | "list" | (string & {});
export type Dialect = "firmware" | "reference";

/** In the two texts, `$0` is the first child and so on. A list has no text of its own. */
export interface Tree {
  readonly sort: Sort;
  readonly firmware: string;
  readonly reference: string;
  readonly children: readonly Tree[];
  /** It needs brackets wherever it is an operand. */
  readonly isCompound?: boolean;
  /** The feature that made it. Failures are grouped by the features that survive reduction. */
  readonly feature?: string;
}

/** One text for both dialects, or the firmware's and then the reference's. */
export type Text = string | readonly [string, string];

export function tree(sort: Sort, text: Text, ...children: Tree[]): Tree {
  const [firmware, reference] = typeof text === "string" ? [text, text] : text;
  return { sort, firmware, reference, children };
}

export function statement(text: Text, ...children: Tree[]): Tree {
  return tree("statement", text, ...children);
}

export function list(statements: Tree[]): Tree {
  return tree("list", "", ...statements);
}

/** `$0, $1, $2`, from `first` on. */
export function slots(count: number, first = 0): string {
  return Array.from({ length: count }, (_, at) => `$${first + at}`).join(", ");
}

/** In a template, a tree becomes a child, and several are joined by commas. */
type Piece = string | number | Tree | readonly Tree[];
type Template = (texts: TemplateStringsArray, ...pieces: Piece[]) => Tree;

/** A tag for templates, as in atom("number")`${items}[${index}]`. */
export function atom(sort: Sort): Template {
  return (texts, ...pieces) => {
    const children: Tree[] = [];
    const filled = pieces.map((piece, at) => {
      if (typeof piece !== "object") return piece + texts[at + 1];
      const [first, added] = [children.length, [piece].flat()];
      children.push(...added);
      return slots(added.length, first) + texts[at + 1];
    });
    return tree(sort, texts[0] + filled.join(""), ...children);
  };
}

export function compound(sort: Sort): Template {
  return (texts, ...pieces) => ({ ...atom(sort)(texts, ...pieces), isCompound: true });
}

export const line = atom("statement");
/** Syntax that nothing else can stand in for. */
export const fragment = atom("fragment");

export function* nodesOf(node: Tree): Iterable<Tree> {
  yield node;
  for (const child of node.children) yield* nodesOf(child);
}

export function featuresOf(program: Tree): string[] {
  return [...new Set([...nodesOf(program)].flatMap(({ feature }) => feature || []))].toSorted();
}

export function print(node: Tree, dialect: Dialect): string {
  const children = node.children.map((child) => print(child, dialect));
  if (node.sort === "list") return children.join("\n");
  const text = node[dialect];
  return text.replaceAll(/\$(\d+)/g, (slot, at: string, start: number) => {
    const child = children[Number(at)];
    const isBare =
      !node.children[Number(at)].isCompound ||
      standsAlone(text.slice(0, start), child, text.slice(start + slot.length));
    return isBare ? child : `(${child})`;
  });
}

/** Needless brackets would slow the parser down. */
function standsAlone(before: string, text: string, after: string): boolean {
  if (before === "" || before.endsWith("=> ")) return !text.startsWith("{") && /^[;,)]/.test(after);
  return /([([]|(,|:|return| [-+^]?=) )$/.test(before) && /^[;,)\]]/.test(after);
}
