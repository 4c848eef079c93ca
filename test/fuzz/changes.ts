// Changes that must not matter. Each is made at one random place in a program.

import { Dice } from "../support/dice.ts";
import { awaited, loop } from "./oracle/monitors.ts";
import { atom, compound, fragment, line, list, nodesOf, print, type Tree } from "./tree.ts";

/** Gives what takes a node's place, if the change applies to it. */
type Change = (node: Tree, isWhole: boolean) => Tree | undefined;

const textOf = (node: Tree): string => print(node, "firmware");
const waits = (node: Tree): boolean => /\bawait\b/.test(textOf(node));
const isNumber = (node: Tree): boolean => node.sort === "number" && !waits(node);

/** A statement that declares nothing and does not jump, so it can be put inside another. */
function isMovable(node: Tree): boolean {
  if (node.sort !== "statement") return false;
  return !/^(const|let|class|function|async|enum|interface|onTimer)\b|\b(return|break|continue)\b/.test(
    textOf(node),
  );
}

function inFunction(body: Tree): Tree {
  if (!waits(body)) return line`(() => {\n${body}\n})();`;
  return line`${awaited("fragment", fragment`(async () => {\n${body}\n})()`)};`;
}

function neverRun(times: number): Change {
  return (node) => {
    if (!isMovable(node) || !/^[^\n]*\b[fmvp]\d+\(/.test(textOf(node))) return undefined;
    return list([node, line`if (zero > 0) {\n${list(new Array(times).fill(node))}\n}`]);
  };
}

const CHANGES: Readonly<Record<string, Change>> = {
  "one more call": neverRun(1),
  "four more calls": neverRun(4),
  "the program in a function": (node, isWhole) => (isWhole ? inFunction(node) : undefined),
  "a statement in a function": (node) =>
    isMovable(node) && !waits(node) ? inFunction(list([node])) : undefined,
  "a number from a function": (node) =>
    isNumber(node) ? atom("number")`(() => ${node})()` : undefined,
  "a number through an array": (node) =>
    isNumber(node) ? atom("number")`[${node}, 0][zero]` : undefined,
  "a number through an object": (node) =>
    isNumber(node) ? compound("number")`{ it: ${node} }.it` : undefined,
  "a constant for every input": (node, isWhole) =>
    isWhole && /\bzero\b/.test(textOf(node)) ? withoutInput(node) : undefined,
  "an input for a constant": (node) =>
    isNumber(node) && /^\d+$/.test(node.firmware) ? compound("number")`${node} + zero` : undefined,
  "a condition that holds": (node) =>
    isMovable(node) ? line`if (zero <= 0) {\n${list([node])}\n}` : undefined,
  "a loop of one round": (node) =>
    isMovable(node)
      ? loop(fragment`for (let once = 0; once < 1 + zero; once++)`, list([node]))
      : undefined,
  "let for const": (node) =>
    node.sort === "statement" && node.firmware.startsWith("const v")
      ? respelled(node, /^const/, "let")
      : undefined,
  "wider numbers": (node, isWhole) => (isWhole ? respelled(node, /\bi8\b/g, "i16") : undefined),
  "a wait before it all": (node, isWhole) =>
    isWhole ? list([line`${awaited("fragment", fragment`delay(20)`)};`, node]) : undefined,
};

export const CHANGE_NAMES = Object.keys(CHANGES);

function withoutInput(program: Tree): Tree {
  return respelled(program, /\bzero\b/g, "0");
}

function respelled(node: Tree, pattern: RegExp, text: string): Tree {
  const [firmware, reference] = [node.firmware, node.reference].map((each) =>
    each.replace(pattern, text),
  );
  const children = pattern.global
    ? node.children.map((child) => respelled(child, pattern, text))
    : node.children;
  return { ...node, firmware, reference, children };
}

function replaced(node: Tree, old: Tree, made: Tree): Tree {
  return node === old
    ? made
    : { ...node, children: node.children.map((child) => replaced(child, old, made)) };
}

export function change(program: Tree, seed: number): { name: string; changed: Tree } {
  const dice = new Dice(seed);
  const nodes = [...nodesOf(program)];
  for (;;) {
    const name = dice.pick(CHANGE_NAMES);
    const places = nodes.flatMap((node) => {
      const made = CHANGES[name](node, node === program);
      return made ? [[node, made]] : [];
    });
    if (places.length === 0) continue;
    const [old, made] = dice.pick(places);
    return { name, changed: replaced(program, old, { ...made, feature: name }) };
  }
}
