// Names for stack frames. The debug information has none for a function that was merged into its task.
import type { CheckedProgram } from "../../lang/check/program.ts";
import type { Location } from "../../runtime/debug/source-map.ts";
import { type TreeNode, walkTree } from "../assist/tree.ts";

const LONGEST_NAME = 40;

const textOf = ({ span: { file, start, end } }: TreeNode): string =>
  file.text.slice(start, end).replace(/\s+/g, "").slice(-LONGEST_NAME);

function nameOf(node: TreeNode & { kind: "Function" }, parent: TreeNode | undefined): string {
  if (node.id) return node.id.name;
  if (parent?.kind === "Declarator" && parent.target.kind === "Identifier")
    return parent.target.name;
  if (parent && "key" in parent) return textOf(parent.key);
  return parent?.kind === "Call" ? `${textOf(parent.callee)} callback` : "function";
}

/** Gives the name of the innermost function that a line is in. */
export function functionNames({ modules }: CheckedProgram): (at: Location) => string {
  const functions: { file: string; first: number; last: number; name: string }[] = [];
  for (const { file, body } of modules.filter((module) => !module.file.isLibrary))
    walkTree(body, (node, ancestors) => {
      if (node.kind !== "Function") return;
      const [first, last] = [node.span.start, node.span.end].map(
        (offset) => file.position(offset).line,
      );
      functions.push({ file: file.path, first, last, name: nameOf(node, ancestors.at(-1)) });
    });
  return ({ file, line }) =>
    functions.findLast((each) => each.file === file && each.first <= line && line <= each.last)
      ?.name ?? "top level";
}
