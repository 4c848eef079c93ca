import { describe, expect, test } from "vitest";
import { checkLibrary } from "../../lang/check/check-program.ts";
import { libraryFromSources } from "../../lang/library.ts";
import { STANDARD_LIBRARY } from "../../lang/standard-library.ts";
import { check, checked, nodesOf } from "./check.ts";

const paths = ({ modules }) => modules.map(({ file }) => file.path);
const userPaths = (program) => paths(program).filter((path) => !path.startsWith("stdlib/"));

describe("imports", () => {
  test.each([
    "./parts/counter",
    "./parts/counter.ny6",
    "./parts/counter.ny6.ts",
    "./parts/counter.ny6.js",
    ".\\\\Parts\\\\Counter",
  ])("%s finds the file", (specifier) => {
    const files = { "main.ny6.ts": `import "${specifier}";`, "parts/counter.ny6.ts": "" };
    expect(userPaths(checked(files))).toEqual(["parts/counter.ny6.ts", "main.ny6.ts"]);
  });

  test("every form leads to the exporter's own binding", () => {
    const program = checked({
      "main.ny6.ts": `
        import five, { count as a, renamed, passed, all, type Width } from "./hub";
        import * as hub from "./hub";
        let wide: Width, wider: hub.all.Width;
        [a, renamed, passed, five, all, hub];`,
      "hub.ts": `
        import { count as passed } from "./counter";
        export { passed };
        export * from "./counter";
        export * as all from "./counter";
        export { count as renamed, default } from "./counter";`,
      "counter.ts": `export let count = 0; export type Width = u12; export default 5;`,
    });
    expect(userPaths(program)).toEqual(["counter.ts", "hub.ts", "main.ny6.ts"]);
    const [count, five] = program.modules.at(-3).bindings;
    const uses = nodesOf(program.entry.body.at(-1), "Identifier").map(({ binding }) => binding);
    expect(uses.slice(0, 4).map((use) => [count, five].indexOf(use))).toEqual([0, 0, 0, 1]);
    expect(uses[4].members.get("default")).toBe(five);
    expect(uses[5].members.get("count")).toBe(count);
    expect(program.entry.bindings.map(({ annotation }) => annotation.type.name)).toEqual([
      "u12",
      "u12",
    ]);
  });

  test("files may need each other's types", () => {
    const program = checked({
      "main.ny6.ts": `import { Player } from "./player"; export class Game { player = new Player(); }`,
      "player.ts": `import { Game } from "./main"; import type { T } from "./types";
        export class Player { join(game: Game, t: T) {} }`,
      "types.ts": `export type T = u8; delay(1);`,
    });
    expect(userPaths(program)).toEqual(["player.ts", "main.ny6.ts"]);
  });

  test.each([
    [`import { count } from "./countr";`, /Cannot find.*Did you mean `.\/counter`/],
    [`import { count } from "counter";`, /package.*Write ".\/counter"/],
    [`import { button } from "ny6";`, /need no import/],
    [`import bell from "./bell.wav";`, /voice\(/],
    [`import { coutn } from "./counter";`, /no export `coutn`.*Did you mean `count`/],
    [`import { hidden } from "./counter";`, /Put `export` before/],
    [`import count from "./counter";`, /no default export.*\{ count \}/],
    [`import { count } from "./counter"; count++;`, /imported.*through a function/],
    [`import * as all from "./counter"; all.count = 1;`, /is a module/],
    [`import type { count } from "./counter"; delay(count);`, /Remove `type`/],
    [`import { count } from "./counter"; let count;`, /declared twice/],
    [`import "./counter"; delay(count);`, /Import it from counter.ts/],
    [`export { missing };`, /Unknown name `missing`/],
    [
      `import { back } from "./ring"; export const x = back;`,
      /cycle: main.ny6.ts -> ring.ts -> main.ny6.ts/,
    ],
    [`import "./main";`, /cycle/],
    [`import "./sound.ts";`, /sound.ts is not a text file/],
  ])("%s", (source, expected) => {
    const { errors } = check({
      "main.ny6.ts": source,
      "counter.ts": `export let count = 0; const hidden = 1;`,
      "ring.ts": `import { x } from "./main"; export const back = x;`,
      "sound.ts": Uint8Array.from({ length: 400 }, (_, i) => i % 7),
    });
    expect(errors.map(({ message, help }) => `${message} ${help}`)).toEqual([
      expect.stringMatching(expected),
    ]);
  });

  test("a missing entry file is named", () => {
    const [{ message, help }] = check({ "mian.ny6.ts": "" }).errors;
    expect(`${message} ${help}`).toMatch(/main.ny6.ts.*mian.ny6.ts/);
  });
});

describe("the library", () => {
  test("only the modules behind the names that a program mentions are loaded", () => {
    const always = ["stdlib/boot.ts", "stdlib/array-methods.ts"];
    expect(paths(checked(`let pin: Pin;`))).toEqual([...always, "main.ny6.ts"]);
    const program = checked(`led(1);`);
    expect(paths(program)).toEqual([
      ...always,
      "stdlib/time.ts",
      "stdlib/parts/led.ts",
      "main.ny6.ts",
    ]);
    expect([program.boot, program.arrayMethods]).toEqual(program.modules.slice(0, 2));
    const names = nodesOf(program.modules[3].body, "Identifier");
    expect(names.at(-1).binding).toMatchObject({ kind: "intrinsic", name: "constant" });
  });

  test("a module with errors harms only the programs that use it", () => {
    const library = libraryFromSources({
      "index.ts": `export { good } from "./good"; export { bad } from "./bad";`,
      "good.ts": `export const good = 1;`,
      "bad.ts": `export const bad = good;\nlet = 1;`,
    });
    expect(check(`good;`, library).errors).toEqual([]);
    const expected = ["unknown-name", "syntax"];
    expect(check(`bad;`, library).errors.map(({ code }) => code)).toEqual(expected);
    expect(checkLibrary(library).map(({ code }) => code)).toEqual(expected);
  });

  test("only changed modules are parsed again", () => {
    const before = libraryFromSources({ "a.ts": "1", "b.ts": "2" });
    const after = libraryFromSources({ "a.ts": "1", "b.ts": "3" }, before);
    expect(after.modules["a.ts"]).toBe(before.modules["a.ts"]);
    expect(after.modules["b.ts"].tree).not.toBe(before.modules["b.ts"].tree);
  });

  test("the standard one has no errors, and is parsed ahead", () => {
    expect(checkLibrary(STANDARD_LIBRARY).map(({ message }) => message)).toEqual([]);
    expect(STANDARD_LIBRARY.modules["boot.ts"].tree).toBeDefined();
  });
});
