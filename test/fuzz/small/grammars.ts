// Three small grammars. Every program of each is valid TypeScript.

import { awaited, combined, doWhile, inBackground, loop, small } from "../oracle/monitors.ts";
import { fragment, line, list, statement, type Text, type Tree } from "../tree.ts";
import { Grammar, rule, type Rule } from "./grammar.ts";

/** A statement with no parts. */
function plain(text: Text): Rule {
  return rule(typeof text === "string" ? text : text[0], "", () => statement(text));
}

/** A choice that adds nothing to the size. */
function choice(text: string): Rule {
  return rule("", "", () => fragment`${text}`);
}

/** One or more of `item`, where `self` is the symbol that these rules are for. */
function oneOrMore(item: string, self: string): Rule[] {
  return [
    rule("", item, (only) => list([only])),
    rule("", `${item} ${self}`, (first, rest) => list([first, ...rest.children])),
  ];
}

function controlStatements(block: string): Rule[] {
  return [
    plain(["n++;", "n = (n + 1) & 15;"]),
    plain("out(n);"),
    plain(["[n, m] = [m, n + 3];", "[n, m] = [m, (n + 3) & 15];"]),
    rule("if", `test ${block}`, (test, body) => line`if (${test}) {\n${body}\n}`),
    rule(
      "if else",
      `test ${block} ${block}`,
      (test, one, other) => line`if (${test}) {\n${one}\n} else {\n${other}\n}`,
    ),
    rule("while (true)", "body", (body) => loop(fragment`while (true)`, body)),
    rule("while", "test body", (test, body) => loop(fragment`while (${test})`, body)),
    rule("do", "body test", doWhile),
    rule("for", "body", (body) => loop(fragment`for (let i = 0; i < 3; i++)`, body)),
    rule("function", "block", (body) => line`(() => {\n${body}\n})();`),
  ];
}

/** Branches, jumps and loops, many of which never end. */
export const CONTROL = new Grammar({
  program: [
    rule("", "start block", (start, body) =>
      list([line`let n: u4 = ${start}, m: u4 = 5;`, body, line`out(n);`]),
    ),
  ],
  start: [choice("0"), rule("input", "", () => fragment`zero`)],
  test: [choice("n < 2"), rule("odd", "", () => fragment`n & 1`)],
  block: oneOrMore("statement", "block"),
  statement: controlStatements("block"),
  // The same inside a loop, where a block may end with a jump.
  body: [...oneOrMore("step", "body"), plain("break;"), plain("continue;")].map((each) =>
    each.name ? rule(each.name, "", () => list([each.build()])) : each,
  ),
  step: controlStatements("body"),
});

const KINDS_OF_COUNTER = {
  literal: "function make(n: i8): T { return { n, up() { return ++this.n; } }; }",
  closure: "function make(n: i8): T { return { get n() { return n; }, up: () => ++n }; }",
  class:
    "class C { constructor(public n: i8) {} up = () => ++this.n; }\nconst make = (n: i8): T => new C(n);",
};

/** Objects and closures: who makes them, who keeps them, and which are the same one. */
export const OBJECTS = new Grammar({
  program: [
    rule("", "maker block", (maker, body) =>
      list([
        line`interface T { n: i8; up(): i8 }`,
        maker,
        line`let a = make(10), b = make(20);`,
        body,
        line`out(${small(fragment`a.up()`)}); out(b.n);`,
      ]),
    ),
  ],
  maker: Object.entries(KINDS_OF_COUNTER).map(([feature, text]) =>
    rule("", "", () => ({ ...statement(text), feature })),
  ),
  block: oneOrMore("statement", "block"),
  statement: [
    rule("a =", "object", (object) => line`a = ${object};`),
    rule("b =", "object", (object) => line`b = ${object};`),
    rule("up", "object", (object) => line`out(${small(fragment`(${object}).up()`)});`),
    rule("===", "object", (object) => line`out(b === (${object}) ? 1 : 0);`),
    rule(
      "const",
      "object block",
      (object, body) => line`{\nconst c: T = ${object};\n${body}\nout(c.n);\n}`,
    ),
    rule("for", "block", (body) => loop(fragment`for (let i = 0; i < 2; i++)`, body)),
    rule("run-time for", "block", (body) =>
      loop(fragment`for (let i = 0; i < 2 + zero; i++)`, body),
    ),
    rule("called twice", "block", (body) => line`{\nconst f = () => {\n${body}\n};\nf(); f();\n}`),
    rule("if", "block", (body) => line`if (a.n & 1) {\n${body}\n}`),
  ],
  object: [
    choice("a"),
    rule("b", "", () => fragment`b`),
    rule("make", "", () => fragment`make(a.n + 2)`),
    rule("?:", "object object", (one, other) => fragment`zero > 0 ? ${one} : ${other}`),
    rule(
      "wrapper",
      "object",
      (object) => fragment`((o: T): T => ({ n: o.n, up: () => o.up() }))(${object})`,
    ),
  ],
});

const wait = (promise: Tree): Tree => line`${awaited("fragment", promise)};`;

function waitingStatements(promise: string): Rule[] {
  return [
    rule("await", promise, (each) => line`out(${awaited("number", each)});`),
    rule("delay", "", () => wait(fragment`delay(130)`)),
    rule("background call", promise, (each) => line`${inBackground(each)};`),
    rule(
      "stored promise",
      promise,
      (each) =>
        line`{\nconst p = ${inBackground(each)};\n${wait(fragment`delay(170)`)}\nout(${awaited("number", fragment`p`)});\n}`,
    ),
    rule(
      "Promise.all",
      `${promise} ${promise}`,
      (one, other) =>
        line`out((${awaited("fragment", combined("all", fragment`[${one}, ${other}]`))})[0]);`,
    ),
  ];
}

function promises(self: string): Rule[] {
  return [
    rule("", "", () => fragment`after(++n)`),
    rule("constant wait", "", () => fragment`after(6)`),
    rule("Promise.race", `${self} ${self}`, (one, other) =>
      combined("race", fragment`[${one}, ${other}]`),
    ),
  ];
}

/** The top level and a task, which may both be inside one async function. */
export const AWAITS = new Grammar({
  program: [
    rule("", "block", (body) => list([AFTER, body])),
    rule("", "inner shared", (inner, body) =>
      list([
        AFTER,
        line`async function f(k: i8): Promise<i8> {\n${inner}\nreturn k;\n}`,
        line`const t = task(async () => { out(${awaited("number", fragment`f(50)`)}); });`,
        line`t.start();`,
        wait(fragment`delay(30)`),
        body,
      ]),
    ),
  ],
  block: oneOrMore("statement", "block"),
  statement: [
    ...waitingStatements("promise"),
    rule("for", "block", (body) => loop(fragment`for (let i = 0; i < 2; i++)`, body)),
    rule("while (true)", "block", (body) =>
      loop(fragment`while (true)`, list([body, wait(fragment`delay(290)`)])),
    ),
  ],
  promise: promises("promise"),
  inner: oneOrMore("statement", "inner"),
  shared: oneOrMore("step", "shared"),
  step: [...waitingStatements("call"), plain("t.stop();"), plain("t.start();")],
  call: [
    rule("", "", () => fragment`f(++n)`),
    rule("after", "", () => fragment`after(++n)`),
    promises("call")[2],
  ],
});

/** Each call waits for another time than the last, so that few end at once. */
const AFTER = line`let n: i8 = 0;
const MS: u12[] = [370, 230, 70, 410, 110, 530, 190, 610];
async function after(k: i8): Promise<i8> { ${wait(fragment`delay(MS[k & 7])`)} out(-k); return k; }`;
