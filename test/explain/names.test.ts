import { expect, test } from "vitest";
import { DIRECTIVES } from "../../compiler/assembler/names.ts";
import { SELECTORS } from "../../compiler/assembler/statement.ts";
import { explainDirective } from "../../tools/explain/directives.ts";
import { explainLibraryName, libraryEntries } from "../../tools/explain/library.ts";
import { LIBRARY_NOTES } from "../../tools/explain/library-notes.ts";
import { libraryDeclarations } from "../../tools/host/declarations.ts";
import { loadProgram } from "../../tools/host/load.ts";
import { memoryFiles } from "../../tools/host/memory-files.ts";
import { readApi } from "../../tools/web/api-names.ts";
import { toneWav } from "../sound/media.ts";
import { enterFolder, ny6 } from "../support/command-line.ts";

const declarations = libraryDeclarations();
const entries = libraryEntries(readApi(declarations));

test("every declared name and member is explained", () => {
  const names = declarations.match(/(?<=^(?:declare \w+|type|interface) )\w+/gm)!;
  const members = declarations.match(/(?<=^ {2}(?:readonly )?)\w+(?=[(?:])/gm)!;
  const parameters = declarations.match(/^declare function \w+\(\n[^]*?^\)/gm)!.join();
  const unknown = [...names, ...members.filter((name) => !parameters.includes(`  ${name}`))].filter(
    (name) => explainLibraryName(entries, name).length === 0,
  );
  expect(unknown).toEqual([]);
  const silent = entries.filter(({ summary }) => !summary);
  expect(
    silent.map(({ name }) => name),
    "Give each a comment in stdlib/*-api.d.ts, or a note in tools/explain/library-notes.ts",
  ).toEqual([]);
  expect(
    Object.keys(LIBRARY_NOTES).filter((key) => !entries.some(({ name }) => name === key)),
  ).toEqual([]);
});

test.each([...DIRECTIVES, ...Object.keys(SELECTORS)])(
  "%s has an example that assembles",
  async (name) => {
    const example = explainDirective(name)!.example.join("\n");
    expect(example).toContain(name);
    const text = `#INCLUDE "NY6.h"\nORG 0\nJMP 0x400\nORG 0x400\n${example}\n`;
    const files = memoryFiles({ "a.asm": text, "hello.wav": toneWav(440, 20) });
    const { diagnostics } = await loadProgram("a.asm", { files });
    expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  },
);

test.each([
  ["delay", /^function delay\(ms: number\).*The chip stays awake/s],
  ["button", /debounceMs.*Button\.onPress/s],
  ["lamp.toggle()", /Pin\.toggle.*Led\.toggle/s],
  ["port.A.read", /^Port\.read[^]*worth 8\.\n$/],
  ["console.log", /Shown by the simulator/],
  ["Math.min", /As in JavaScript/],
  ["i8", /from -128 to 127/],
  ["play", /^function play.*\nPLAY/s],
  ["#includata", /multiple of 16/],
  ["Low1", /Low1\(0x12345\) ; 0x4/],
])("ny6 explain %s", async (topic, pattern) => {
  expect((await ny6("explain", topic)).stdout).toMatch(pattern);
});

test("a project's folder comes before a library name", async () => {
  enterFolder({ "keypad/main.asm": "ORG 0\nHALT\n" });
  expect((await ny6("explain", "keypad")).stdout).toContain("HALT");
});

test("a misspelt library name gets the right one", async () => {
  expect((await ny6("explain", "onPres")).stderr).toContain("`onPress`");
});
