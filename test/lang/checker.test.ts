import { describe, expect, test } from "vitest";
import { check, checked, nodesOf, textOf } from "./check.ts";

describe("bindings", () => {
  test("each use points to the innermost declaration", () => {
    const { entry } = checked(`
      let n = 1;
      function f(n) { { const n = 2; delay(n); } return () => n; }
      n++;`);
    const [outer, parameter, block, ...uses] = nodesOf(entry.body, "Identifier")
      .filter(({ name }) => name === "n")
      .map(({ binding }) => binding);
    expect(uses.map((use) => [block, parameter, outer].indexOf(use))).toEqual([0, 1, 2]);
    expect([outer, parameter, block].map((b) => [b.kind, b.isReassigned, b.isCaptured])).toEqual([
      ["let", true, false],
      ["param", false, true],
      ["const", false, false],
    ]);
    expect(block.owner).toBe(entry.functions[0]);
    expect(outer.owner).toBeUndefined();
  });

  test("a scope lists its functions and bindings", () => {
    const { entry } = checked(`f(); let a; function f() { function g() {} } class C {}`);
    expect(entry.bindings.map(({ name }) => name)).toEqual(["a", "f", "C"]);
    expect(entry.functions[0].body.functions.map(({ id }) => id.name)).toEqual(["g"]);
    expect(entry.body[0].expression.callee.binding.function).toBe(entry.functions[0]);
  });

  test("`this` marks arrow functions up to the method that owns it", () => {
    const { entry } = checked(`function f() { return { m() { return () => this.x; }, n() {} }; }`);
    const functions = nodesOf(entry.body, "Function");
    expect(functions.map(({ usesThis }) => usesThis)).toEqual([false, true, true, false]);
  });

  test("jumps know their statements", () => {
    const { entry } = checked(`
      a: b: for (;;) switch (1) { case 1: break; case 2: continue; case 3: break a; }
      c: { break c; }`);
    expect(nodesOf(entry.body, "Break").map(({ target }) => target.kind)).toEqual([
      "Switch",
      "For",
      "Labelled",
    ]);
    expect(nodesOf(entry.body, "Continue")[0].target.kind).toBe("For");
  });

  test("a program's own names hide the built-in ones", () => {
    const { entry, modules } = checked(
      `const led = 1, array = 2, Map = 3; Math.max(led, array, Map);`,
    );
    const kinds = nodesOf(entry.body[1], "Identifier").map(({ binding }) => binding.kind);
    expect(kinds).toEqual(["intrinsic", "const", "const", "const"]);
    expect(modules).toHaveLength(3);
  });

  test("a program comes back after a name error, but not after a skipped statement", () => {
    const { program } = check(`missing(1);`);
    expect(program.entry.body[0].expression.callee.binding).toBeUndefined();
    expect(check(`let = 1;`).program).toBeUndefined();
  });

  test("the note of a duplicate shows the first declaration", () => {
    const [{ span, notes }] = check(`let a; let a;`).errors;
    expect([textOf(span), span.start, notes[0].span.start]).toEqual(["a", 11, 4]);
  });
});

describe("annotations", () => {
  const DECLARATIONS = `
    enum Mode { Idle }
    type Byte = u8;
    type Pair<T, U = T> = [T, U];
    type Loop = Loop[];
    interface Base { id: u4 }
    interface Item extends Base { readonly next: Item | undefined; run(by: u8): void }
    interface Item { merged: boolean }
    class Box<T> { item: T; constructor(readonly size: u12, plain: u8) {} }
    class Crate extends Box<i8> { count = 0 }
    const table: u20[] = [];`;

  function show(type, depth = 0) {
    const inner = (part) => show(part, depth + 1);
    if (type.kind === "array")
      return `${type.isReadonly ? "readonly " : ""}${type.tuple ? `[${type.tuple.map(inner)}]` : `${inner(type.element)}[]`}`;
    if (type.kind === "function") return `(${type.params.map(inner)}) => ${inner(type.result)}`;
    if (type.kind === "promise") return `Promise<${inner(type.result)}>`;
    if (type.kind !== "object" || depth > 0) return type.name ?? type.parameter?.name ?? type.kind;
    const fields = [...type.fields].map(
      ([name, field]) => `${field.isReadonly ? "readonly " : ""}${name}: ${inner(field.type)}`,
    );
    return `{${[...fields, ...(type.otherFields ? [`...: ${inner(type.otherFields)}`] : [])].join("; ")}}`;
  }

  test.each([
    ["Byte", "u8"],
    ["number | undefined", "number"],
    ["0 | 1 | 200", "u8"],
    ["-1 | 0 | 1", "i4"],
    ["u8 | i8", "i12"],
    ["true | false", "boolean"],
    ['"a" | "b"', "string"],
    ["u8 | boolean", "unknown"],
    ["u8 & { brand: 1 }", "u8"],
    ["Mode.Idle", "Mode"],
    ["Colour", "Colour"],
    ["Pin[]", "unknown[]"],
    ["readonly Byte[][]", "readonly u8[][]"],
    ["Readonly<Array<i4>>", "readonly i4[]"],
    ["Pair<u4>", "[u4,u4]"],
    ["Pair<Pair<u4>, u8>", "[[u4,u4],u8]"],
    ["Loop", "unknown[]"],
    ["<T>(a: T, b: u8) => Promise<u4>", "(T,u8) => Promise<u4>"],
    ["Item | null", "{id: u4; readonly next: Item; run: (u8) => void; merged: boolean}"],
    ["Base & { more: u8 }", "{id: u4; more: u8}"],
    ["Record<Mode, u8>", "{...: u8}"],
    ["Box<u16>", "{item: u16; readonly size: u12}"],
    ["Crate", "{item: i8; readonly size: u12; count: unknown}"],
    ['Item["id"]', "u4"],
    ["(typeof table)[number]", "u20"],
  ])("%s is %s", (written, expected) => {
    const { entry } = checked(`${DECLARATIONS}\nlet value: ${written};`);
    expect(show(entry.bindings.at(-1).annotation.type)).toBe(expected);
  });

  test("aliases that double at each level are cut short", () => {
    const levels = Array.from({ length: 40 }, (_, i) => `type A${i + 1}<T> = A${i}<A${i}<T>>;`);
    const { errors } = check(`type A0<T> = T[];\n${levels.join("\n")}`);
    expect(new Set(errors.map(({ code }) => code))).toEqual(new Set(["too-complex"]));
  });
});
