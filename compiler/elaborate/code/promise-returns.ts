import type { Expression, FunctionNode, Statement } from "../../../lang/syntax/ast.ts";

const returnsCalls = new WeakMap<FunctionNode, boolean>();

/** Whether a function that is not async may still hand back the promise of a call, as `() => play(0, v)` does. */
export function mayReturnCall(node: FunctionNode): boolean {
  const declared = node.result?.type.kind ?? "unknown";
  if (declared !== "unknown") return declared === "promise";
  if (!returnsCalls.has(node)) returnsCalls.set(node, endsInCall(node.body));
  return returnsCalls.get(node) ?? false;
}

/** Not inside a `try`, whose `finally` block runs before the promise is awaited. */
function endsInCall(node: Statement | Expression | undefined): boolean {
  switch (node?.kind) {
    case "Call":
      return true;
    case "Conditional":
    case "If":
      return endsInCall(node.consequent) || endsInCall(node.alternate);
    case "Logical":
      return endsInCall(node.right);
    case "Sequence":
      return endsInCall(node.expressions.at(-1));
    case "Return":
      return endsInCall(node.value);
    case "Block":
      return node.body.some(endsInCall);
    case "Switch":
      return node.cases.some(({ body }) => body.some(endsInCall));
    case "While":
    case "For":
    case "ForOf":
    case "Labelled":
      return endsInCall(node.body);
    default:
      return false;
  }
}
