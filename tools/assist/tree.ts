import type * as Ast from "../../lang/syntax/ast.ts";

/** The nodes that editors look at. The walk meets other kinds too. */
export type TreeNode =
  Ast.Statement | Ast.Expression | Ast.Declarator | Ast.Property | Ast.ClassMember;

/** These hold types, or the checker's links to other parts of the tree. */
const NOT_CHILDREN = new Set([
  "span",
  "nameSpan",
  "binding",
  "bindings",
  "functions",
  "type",
  "syntax",
  "definition",
  "typeParameters",
]);

/** Visits each node before its children. `ancestors` has the outermost first, and is reused. */
export function walkTree(
  roots: readonly Ast.Statement[],
  visit: (node: TreeNode, ancestors: readonly TreeNode[]) => void,
): void {
  const ancestors: TreeNode[] = [];
  function walk(value: unknown): void {
    if (typeof value !== "object" || value === null) return;
    const node = "kind" in value && "span" in value ? (value as TreeNode) : undefined;
    if (node) visit(node, ancestors);
    // A jump's target is the loop around it.
    if (node?.kind === "Break" || node?.kind === "Continue") return;
    if (node) ancestors.push(node);
    for (const [key, child] of Object.entries(value)) if (!NOT_CHILDREN.has(key)) walk(child);
    if (node) ancestors.pop();
  }
  walk(roots);
}
