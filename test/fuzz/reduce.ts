// Shrinks a failing program for as long as it keeps failing in the same way.

import { list, nodesOf, print, type Tree, tree } from "./tree.ts";

/** The simplest nodes of each sort, in the program's own dialects. */
export type Leaves = Readonly<Record<string, readonly Tree[] | undefined>>;

export function leaves(suffix = ""): Leaves {
  return {
    number: ["0", "1"].map((text) => tree("number", [text, text + suffix])),
    boolean: ["true", "false"].map((text) => tree("boolean", text)),
  };
}

export async function reduce(
  program: Tree,
  simplest: Leaves,
  stillFails: (program: Tree) => Promise<boolean>,
): Promise<Tree> {
  const sizeOf = (candidate: Tree): number => print(candidate, "firmware").length;

  /** `within` gives the whole program with a node in this one's place. */
  const shrink = async (node: Tree, within: (node: Tree) => Tree): Promise<Tree> => {
    const attempt = async (candidate: Tree): Promise<boolean> => {
      const isBetter = sizeOf(candidate) < sizeOf(node) && (await stillFails(within(candidate)));
      if (isBetter) node = candidate;
      return isBetter;
    };
    for (const candidate of simpler(node, simplest))
      if (await attempt(candidate)) return shrink(node, within);
    // Whole statements go first, so that no time is spent inside one that is not needed.
    if (node.sort === "list")
      for (let at = node.children.length - 1; at >= 0; at--)
        await attempt({ ...node, children: node.children.toSpliced(at, 1) });
    for (let at = node.children.length - 1; at >= 0; at--) {
      const parent = node;
      const withChild = (child: Tree): Tree => ({
        ...parent,
        children: parent.children.with(at, child),
      });
      node = withChild(await shrink(parent.children[at], (child) => within(withChild(child))));
    }
    return node;
  };

  for (let before = Infinity; sizeOf(program) < before;) {
    before = sizeOf(program);
    program = await shrink(program, (whole) => whole);
  }
  return program;
}

function simpler(node: Tree, simplest: Leaves): Tree[] {
  const { sort, children } = node;
  if (sort === "list" || sort === "fragment") return [];
  if (sort === "statement")
    return children.flatMap((child) => {
      if (child.sort === "statement") return list([child]);
      return child.sort === "list" && child.children.every(isStatement) ? child : [];
    });
  const inside = [...nodesOf(node)].slice(1).filter((each) => each.sort === sort);
  return [...(simplest[sort] ?? []), ...inside.slice(0, 4)];
}

const isStatement = ({ sort }: Tree): boolean => sort === "statement" || sort === "list";
