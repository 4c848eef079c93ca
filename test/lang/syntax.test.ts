import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Diagnostics } from "../../lang/diagnostics.ts";
import { SourceFile } from "../../lang/source.ts";
import { packTree, unpackTree } from "../../lang/syntax/pack.ts";
import { MAX_SOURCE_LENGTH, parse } from "../../lang/syntax/parse.ts";
import { check, lineOf, textOf } from "./check.ts";

function parsed(text) {
  const diagnostics = new Diagnostics();
  const result = parse(new SourceFile("main.ts", text), diagnostics);
  expect(diagnostics.all.map(({ message }) => message)).toEqual([]);
  return result.syntax;
}
const expression = (text) => parsed(`${text};`).body[0].expression;
const statements = (text) => parsed(text).body.map(({ span }) => textOf(span));

/** With every operation in parentheses. */
function bracketed(node) {
  const [a, b, c] = ["left", "right", "operand", "test", "consequent", "alternate", "expression"]
    .filter((key) => node[key])
    .map((key) => bracketed(node[key]));
  if (node.kind === "Binary" || node.kind === "Logical") return `(${a} ${node.operator} ${b})`;
  if (node.kind === "Unary") return `(${node.operator}${a})`;
  if (node.kind === "Conditional") return `(${a} ? ${b} : ${c})`;
  return node.kind === "Cast" ? `(${a} as)` : textOf(node.span);
}

describe("expressions", () => {
  test("operators group as they do in JavaScript", () => {
    const operator = fc.constantFrom(
      ..."+ - * / % & | ^ << >> >>> < <= > >= == != && ||".split(" "),
      "? 3 :",
      "+ 2 ** 2 **",
    );
    const operand = fc.tuple(
      fc.constantFrom("", "", "-", "~", "!"),
      fc.integer({ min: 1, max: 9 }),
    );
    const steps = fc.array(fc.tuple(operator, operand), { minLength: 2, maxLength: 7 });
    const evaluate = (text) => new Function(`return ${text}`)();
    const property = fc.property(steps, (list) => {
      const parts = list.map(
        ([op, [sign, value]]) => `${op} ${op.endsWith("**") ? "" : sign}${value}`,
      );
      const text = `7 ${parts.join(" ")}`;
      expect(evaluate(bracketed(expression(text)))).toBe(evaluate(text));
    });
    fc.assert(property, { seed: 6, numRuns: 300 });
  });

  test.each([
    ["a + b as u8", "((a + b) as)"],
    ["-a as u8", "((-a) as)"],
    ["a as u8 + 1", "((a as) + 1)"],
    ["a === b as u8", "(a == (b as))"],
    ["a as u8 < b && c > d", "(((a as) < b) && (c > d))"],
    ["<u8>a + b", "((a as) + b)"],
    ["a < b || c > (d)", "((a < b) || (c > d))"],
    ["a! !== b", "(a != b)"],
    ["a ? (b) : c => d", "(a ? b : c => d)"],
  ])("%s", (text, expected) => expect(bracketed(expression(text))).toBe(expected));

  test("numbers are exact", () => {
    const values = [
      "0xFFFF_FFFF_FFFF_FFFF",
      "0b11",
      "0O17",
      "1.50e2",
      "100e-2",
      "0.5",
      ".25",
      "1e-1",
    ];
    const expected = [2n ** 64n - 1n, 3n, 15n, 150n, 1n, 0.5, 0.25, 0.1];
    expect(values.map((text) => expression(text).value)).toEqual(expected);
  });

  test("strings and templates keep their spaces and lose their escapes", () => {
    expect(expression(String.raw`" a\t\x41\u{1F514}\" // b	"`).value).toBe(' a\tA🔔" // b\t');
    const { texts, expressions } = expression("` a ${ x /* } */ } \\` ${y}`");
    expect(texts.map(({ value }) => value)).toEqual([" a ", " ` ", ""]);
    expect(expressions.map(({ span }) => textOf(span))).toEqual(["x", "y"]);
  });

  test("a span covers parentheses round an operand, and no spaces", () => {
    expect(textOf(expression("  (a + b) * (c) /* note */ ").span)).toBe("(a + b) * (c)");
    expect(textOf(expression("(a).b(1 , ) ").span)).toBe("(a).b(1 , )");
  });
});

test.each([
  ["a\n++b", ["a", "++b"]],
  ["a\n(b)\n[c]\n.d\n+ e", ["a\n(b)\n[c]\n.d\n+ e"]],
  ["a\n!b", ["a", "!b"]],
  ["return\na", ["return", "a"]],
  ["return /*\n*/ a", ["return", "a"]],
  ["break\nlabel", ["break", "label"]],
  ["let a: u8\n[b] = c", ["let a: u8", "[b] = c"]],
  ["a\nas(b)", ["a", "as(b)"]],
  ["type\nT\n= 1", ["type", "T\n= 1"]],
  ["if (a) b\nelse c\nd", ["if (a) b\nelse c", "d"]],
  ["do a; while (b) c", ["do a; while (b)", "c"]],
])("semicolons are optional: %j", (text, expected) => expect(statements(text)).toEqual(expected));

test("a packed tree comes back the same", () => {
  const syntax = parsed(readFileSync(new URL("cases/accepted.ny6", import.meta.url), "utf8"));
  expect(unpackTree(packTree(syntax), syntax.body[0].span.file)).toEqual(syntax);
});

describe("long text is parsed in pieces", () => {
  const COUNT = 400;
  const padding = " ".repeat(20);
  const repeat = (make, between) =>
    Array.from({ length: COUNT }, (_, i) => make(i) + between + padding);
  const statement = (i) => (i % 2 ? `if (a)\nb(${i})\nelse\nc()` : `do\nb(${i})\nwhile (a)`);

  test.each([
    ["a file", "", statement, "\n", "", (body) => body],
    ["a block", "{", statement, "\n", "}", ([node]) => node.body],
    ["a class", "class A {", (i) => `static f${i} = 1`, "\n", "}", ([node]) => node.class.members],
    ["a switch", "switch (a) {", (i) => `case ${i}: b(); c();`, "", "}", ([node]) => node.cases],
    ["an enum", "enum E {", (i) => `Member${i}`, ",", "}", ([node]) => node.members],
    ["an array", "[", (i) => `f<a, b>(${i})`, ",", "]", ([node]) => node.expression.elements],
    ["an object", "({", (i) => `k${i}: [1]`, ",", "})", ([node]) => node.expression.properties],
  ])("%s", (_, before, make, between, after, itemsOf) => {
    const { body } = parsed(before + repeat(make, between).join("") + after);
    const expected = Array.from({ length: COUNT }, (_, i) => make(i));
    expect(itemsOf(body).map(({ span }) => textOf(span))).toEqual(expected);
  });

  test("errors inside keep their lines", () => {
    const lines = repeat((i) => (i === 300 ? "1 2" : "1000000"), ",\n");
    const { errors } = check(`function f() {\nreturn [\n${lines.join("")}];\nlet = 1;\n}`);
    expect(errors.map(lineOf)).toEqual([303, COUNT + 4]);
  });
});

test.each([
  ["function f() {\n  if (a) {\n    b();\n}\nfunction g() {}", /`\{` is never closed/, 2],
  ["\n/* note", /comment is never closed/, 2],
  ["\nconsole.log(`a);", /template string is never closed/, 2],
  [`\ndelay(${"(".repeat(5000)}1${")".repeat(5000)});`, /nested more than 100/, 2],
  [`let a;\n${"a = ".repeat(5000)}1;`, /nested too deeply/, 2],
  [`\ndelay(${"1+".repeat(1001)}1);`, /More than 1000 operators/, 2],
  [`\ndelay("${"x".repeat(200_001)}");`, /statement is longer/, 2],
  [" ".repeat(MAX_SOURCE_LENGTH), /file is longer/, 1],
])("past mending or past a limit, case %#", (source, message, line) => {
  const { errors } = check(source);
  expect(errors.map((error) => [error.message, lineOf(error)])).toEqual([
    [expect.stringMatching(message), line],
  ]);
});

test("the deepest nesting that is allowed is parsed", () => {
  const source = `${"onTimer(1, () => {".repeat(50)}${"})".repeat(50)}`;
  expect(check(source).errors).toEqual([]);
});
