// Shrinks a failing program for as long as it keeps failing in the same way.

import { literal } from "./expressions.ts";
import { print, type Tree, tree } from "./tree.ts";

export async function reduce(
  program: Tree,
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
    for (const candidate of simpler(node))
      if (await attempt(candidate)) return shrink(node, within);
    for (let at = node.children.length - 1; at >= 0; at--) {
      if (
        node.sort === "list" &&
        (await attempt({ ...node, children: node.children.toSpliced(at, 1) }))
      )
        continue;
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

function simpler({ sort, children }: Tree): Tree[] {
  if (sort === "list") return [];
  if (sort === "statement") return children.filter((child) => child.sort === "list");
  const leaves =
    sort === "number" ? [literal(0), literal(1)] : [tree(sort, "true"), tree(sort, "false")];
  return [...leaves, ...children.filter((child) => child.sort === sort)];
}
