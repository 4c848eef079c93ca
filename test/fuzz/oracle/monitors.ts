// The reference is the firmware's own text with calls of the monitors in world.ts around some nodes.
// They bound the run, and notice where the chip may differ from JavaScript without a word.

import { atom, compound, type Sort, type Tree, tree } from "../tree.ts";

function around(node: Tree, before: string, after: string): Tree {
  return { ...node, reference: before + node.reference + after };
}

/** A number that is read or worked out. It must be there, and fit an `i8`, so that none wraps. */
export function small(node: Tree): Tree {
  return around(node, "fits(", ")");
}

/** `head` is all that comes before the body. */
export function loop(head: Tree, body: Tree): Tree {
  return tree("statement", ["$0 {\n$1\n}", "$0 { round();\n$1\n}"], head, body);
}

export function doWhile(body: Tree, test: Tree): Tree {
  const text = ["do {\n$0\n} while ($1);", "do { round();\n$0\n} while ($1);"] as const;
  return tree("statement", text, body, test);
}

export function tryFinally(body: Tree, last: Tree): Tree {
  const text = [
    "try {\n$0\n} finally {\n$1\n}",
    "{ const leave = cleanUp(() => {\n$1\n}); try {\n$0\n} finally { leave(); } }",
  ] as const;
  return tree("statement", text, body, last);
}

export function awaited(sort: Sort, promise: Tree): Tree {
  return around(compound(sort)`await ${promise}`, "resume(suspend(), ", ")");
}

/** A call of an async function that is not awaited where it is made. */
export function inBackground(call: Tree): Tree {
  return around(atom("fragment")`${call}`, "background(() => ", ")");
}

/** An async function that is called back by something that drops its promise. */
export function dropped(callback: Tree): Tree {
  const text = ["$0", "(...given) => background(() => ($0)(...given))"] as const;
  return tree("fragment", text, callback);
}

/** `promises` is an array, and must hold no `await`. */
export function combined(how: "all" | "race", promises: Tree): Tree {
  const text = [`Promise.${how}($0)`, `${how}(() => $0)`] as const;
  // If a later call throws, the earlier ones never reach `Promise.all`, which would handle theirs.
  const isList = promises.firmware.startsWith("[");
  const reference = isList
    ? promises.reference.replaceAll(/\$\d+/g, "watch($&)")
    : promises.reference;
  return tree("fragment", text, { ...promises, reference });
}
