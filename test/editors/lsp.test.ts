import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { wavOf } from "../sound/media.ts";
import { sine } from "../sound/signals.ts";
import { buildTools } from "./built.ts";
import { Editor, Folder } from "./support.ts";

const folder = new Folder();
const WAV = wavOf(sine(440, 0.25, 8000), 8000);
const some = (found) => found.length > 0;
const none = (found) => found.length === 0;
let tools, editor: Editor;

beforeAll(async () => {
  tools = await buildTools();
  editor = await new Editor([tools.servers, "lsp"], folder).start({ programs: ["named.ts"] });
});
afterEach(() => editor.closeAll());
afterAll(async () => {
  expect(await editor.stop()).toBe(0);
  folder.remove();
  tools.remove();
});

const marked = (name: string, found) => found.map(({ range }) => editor.text(name, range));

describe("in source", () => {
  test("a mistake in unsaved text has its exact place, related places, an explanation and a fix", async () => {
    const name = "first/main.ny6.ts";
    editor.open(
      name,
      "const limit = 3;\r\n/* 玩具😀 */ limit = port.A.read();\r\nport.B.write(limit);\r\n",
    );
    const [found] = await editor.diagnostics(name, some);
    expect(found).toMatchObject({
      code: "assign-to-constant",
      severity: 1,
      range: { start: { line: 1, character: 11 }, end: { line: 1, character: 16 } },
      relatedInformation: [
        { location: { uri: folder.uri(name), range: editor.find(name, "limit") } },
      ],
    });
    expect(readFileSync(new URL(found.codeDescription.href), "utf8")).toMatch(
      /assign-to-constant[^]*Mended/,
    );

    const [fix] = await editor.ask("codeAction", name, "lim|it = port", {
      context: { diagnostics: [] },
    });
    editor.edit(name, fix.edit.changes[folder.uri(name)]);
    await editor.diagnostics(name, none);
    expect(editor.text(name)).toMatch(/^let limit/);
    expect((await editor.built(name)).usage).toMatchObject({ chip: "NY6C", ram: { size: 336 } });
  });

  test("a broken statement hides neither the other mistakes nor the help, and is not blamed on others", async () => {
    const name = "broken/main.ny6.ts";
    editor.open(
      name,
      `let score: u8 = 0;
let divisor: u4 = 0;
const half = (;
function twice(n: u4): u8 {
  return n * ;
}
onTimer(10, () => {
  divisor = port.A.read( + ;
  port.C.write(100 / divisor + half);
  port.D.write(twice(port.A.read()) + 1);
  port.B.write(++score >> 4);
});
led(port.E.pin(7));
`,
    );
    await editor.built(name);
    const found = await editor.diagnostics(name);
    expect(found.map(({ code, range }) => [range.start.line + 1, code === "syntax"])).toEqual([
      [3, true],
      [5, true],
      [8, true],
      [13, false],
    ]);
    expect(await editor.hover(name, "++sc|ore")).toMatch(
      /2 nibbles[^]*without the statements that have errors/,
    );
  });

  test("help and hints follow their lines while a brace is left open above them", async () => {
    const name = "typing/main.ny6.ts";
    editor.open(name, "let score: u8 = 0;\nonTimer(10, () => port.B.write(++score >> 4));\n");
    await editor.built(name);
    editor.replace(name, "|let", "if (true) {\n\n");
    await editor.diagnostics(name, some);
    expect(await editor.hover(name, "let sc|ore")).toMatch(
      /0 to 255, 2 nibbles, page 0[^]*last build that had no errors/,
    );
    const hints = await editor.ask("inlayHint", name, "let score: u8 = 0;");
    expect(hints).toEqual([
      {
        position: { line: 2, character: 18 },
        label: " 0 to 255, 2 nibbles, page 0",
        paddingLeft: true,
      },
    ]);
  });

  test("a module is checked as part of each program that imports it, on disk or not", async () => {
    const module = "export function lampOn(pin: number) {\n  return led(port.B.pin(pin));\n}\n";
    const using = (pin: number) =>
      `import { lampOn } from "../parts/lamps";\nlampOn(${pin}).on();\n`;
    folder.write({
      "parts/lamps.ts": "",
      "good/main.ny6.ts": using(1),
      "bad/toy.ny6.ts": using(9),
    });
    editor.open("parts/lamps.ts", module);
    const programs = await editor.connection.sendRequest("ny6/programs", {
      uri: folder.uri("parts/lamps.ts"),
    });
    expect(programs).toEqual([folder.uri("bad/toy.ny6.ts"), folder.uri("good/main.ny6.ts")]);
    for (const name of ["bad/toy.ny6.ts", "good/main.ny6.ts"]) await editor.built(name);
    const [found] = await editor.diagnostics("parts/lamps.ts", some);
    expect(found.message).toContain("9");
    expect(found.relatedInformation.at(-1).message).toBe("as part of toy.ny6.ts");

    editor.replace("parts/lamps.ts", "export ", "");
    const [missing] = await editor.diagnostics("good/main.ny6.ts", some);
    expect(missing.range.start).toEqual({ line: 0, character: 9 });
    editor.close("parts/lamps.ts");
    await editor.diagnostics("good/main.ny6.ts", none);
  });

  test("TypeScript that is not firmware is left alone, unless it is named as a program", async () => {
    for (const name of ["main.test.ts", "named.ts"])
      editor.open(name, 'let n: u4 = 16;\nport.B.write(n);\nvoice("');
    expect(
      marked("named.ts", await editor.diagnostics("named.ts", (found) => found.length > 1)),
    ).toContain("16");
    expect(
      await editor.connection.sendRequest("ny6/programs", { uri: folder.uri("main.test.ts") }),
    ).toEqual([]);
    for (const method of ["hover", "completion"])
      expect(await editor.ask(method, "main.test.ts", 'voice("|')).toBeNull();
    for (const method of ["completion", "definition", "references", "documentSymbol"])
      expect(await editor.ask(method, "named.ts", "write(|n")).toBeNull();
  });

  test("a sound's path is completed, and its coming on disk is noticed", async () => {
    const name = "sound/main.ny6.ts";
    folder.write({
      "sound/clips/one two.wav": WAV,
      "sound/clips/notes.txt": "",
      "sound/clips/song.mid": "",
      "sound/clips/more/x.wav": WAV,
    });
    editor.open(name, 'const hello = voice("clips/hello.wav");\nplay(0, hello);\n');
    await editor.diagnostics(name, some);
    const items = await editor.ask("completion", name, "clips/hel|lo");
    expect(items.map(({ label }) => label)).toEqual(["more/", "one two.wav"]);
    expect(editor.text(name, items[1].textEdit.range)).toBe("hello.wav");
    folder.write({ "sound/clips/hello.wav": WAV });
    await editor.diagnostics(name, none);
    expect(await editor.hover(name, "0, hel|lo")).toMatch(/0\.25 s, [\d,]+ words of ROM/);
  });

  test("of a burst of edits only the last is reported, and requests are answered during the build", async () => {
    const name = "burst/main.ny6.ts";
    editor.open(name, "let n: u4 = 1;\nport.B.write(n);\n");
    await editor.built(name);
    for (let value = 1; value < 40; value++) editor.replace(name, `= ${value};`, `= ${value + 1};`);
    expect(await editor.ask("completion", name, "port|")).toBeNull();
    expect(editor.usage.has(folder.uri(name))).toBe(false);
    expect((await editor.diagnostics(name)).map(({ message }) => message)).toEqual([
      expect.stringMatching(/^40 does not fit/),
    ]);
  });

  test("a mistake that only the linker finds is reported too", async () => {
    const name = "large/main.ny6.ts";
    const arrays = ["a", "b"].map(
      (each) =>
        `const ${each} = array<u8>(100);\nonTimer(10, () => (${each}[random(100)] += random(200)));\nonTimer(20, () => console.log(${each}[random(100)]));\n`,
    );
    editor.open(name, arrays.join(""));
    expect(await editor.diagnostics(name, some)).toMatchObject([{ code: "out-of-ram" }]);
  });
});

describe("in assembly", () => {
  const INCLUDED = `; How many times to blink.
BLINKS EQU 2+1
nibble MACRO name,at
name EQU at
  ENDM
wait MACRO count
  LOCAL again
again: MVLA count
  JMP again
  ENDM
`;
  const MAIN = `#INCLUDE "NY6.h"
#INCLUDE "lib/Macros.inc"
  nibble count,0x08
  ORG 0
  JMP again
  ORG 0x400
again:
  MVMA Count
  wait blinks
  SUBL 2 ; not BLINKS
  MVAT PB
`;
  const [main, included] = ["asm/main.asm", "asm/lib/macros.inc"];
  const places = (locations) =>
    locations.map(({ uri, range }) => `${uri.split("/").at(-1)}:${range.start.line + 1}`);
  const references = (name, place) =>
    editor.ask("references", name, place, { context: { includeDeclaration: true } });
  beforeAll(() => void folder.write({ [main]: MAIN, [included]: INCLUDED }));

  test("names lead through includes and macros, in any letter case, also beside a wrong line", async () => {
    editor.open(main, `${MAIN}  MVLA (\n`);
    editor.open(included, INCLUDED);
    expect(places(await editor.ask("definition", main, "wait bli|nks"))).toEqual(["macros.inc:2"]);
    expect(places(await editor.ask("definition", main, "MVMA C|ount"))).toEqual(["main.asm:3"]);
    expect(places(await editor.ask("definition", main, "lib/M|acros"))).toEqual(["macros.inc:1"]);
    expect(places(await editor.ask("definition", included, "JMP ag|ain"))).toEqual([
      "macros.inc:8",
    ]);
    expect(places(await references(main, "JMP ag|ain"))).toEqual(["main.asm:5", "main.asm:7"]);
    expect(places(await references(included, "MVLA co|unt"))).toEqual([
      "macros.inc:6",
      "macros.inc:8",
    ]);
    expect(places(await references(included, "BLI|NKS"))).toEqual(["macros.inc:2", "main.asm:9"]);
    const outline = await editor.ask("documentSymbol", included);
    expect(
      outline.map(({ name, children }) => [name, children?.map((child) => child.name)]),
    ).toEqual([
      ["BLINKS", undefined],
      ["nibble", []],
      ["wait", ["again"]],
    ]);
    expect((await editor.diagnostics(main, some))[0].range.start.line).toBe(11);
  });

  test("hover gives effects, grades, values and a macro call's cost; completion fits its place", async () => {
    editor.open(main, MAIN);
    expect(await editor.hover(main, "SU|BL")).toMatch(/borrow[^]*Grade: D/);
    expect(await editor.hover(main, "wait bli|nks")).toMatch(
      /How many times to blink[^]*constant of 3[^]*3 words/,
    );
    expect(await editor.hover(main, "JMP ag|ain")).toContain("label at 0x0400");
    expect(await editor.hover(main, "not BLI|NKS")).toBeUndefined();
    const labels = async (place) =>
      (await editor.ask("completion", main, place)).map(({ label }) => label);
    const [operations, operands] = [await labels("  SU|BL"), await labels("MVAT |PB")];
    const wanted = ["SUBL", "wait", "ORG", "BLINKS", "count", "PB", "name"];
    expect(wanted.filter((name) => operations.includes(name))).toEqual(["SUBL", "wait", "ORG"]);
    expect(wanted.filter((name) => operands.includes(name))).toEqual(["BLINKS", "count", "PB"]);
    expect(await labels('"lib/|')).toEqual(["macros.inc"]);
  });
});
