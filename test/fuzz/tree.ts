// A generated program, which prints both as firmware and as JavaScript over BigInt.

export type Sort = "number" | "boolean" | "statement" | "list";
export type Dialect = "firmware" | "reference";

/** In the two texts, `$0` is the first child and so on. A list has no text of its own. */
export interface Tree {
  readonly sort: Sort;
  readonly firmware: string;
  readonly reference: string;
  readonly children: readonly Tree[];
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

export function print(node: Tree, dialect: Dialect): string {
  const children = node.children.map((child) => print(child, dialect));
  if (node.sort === "list") return children.join("\n");
  return node[dialect].replaceAll(/\$(\d+)/g, (_, at: string) => children[Number(at)]);
}
