import { expect, test } from "vitest";
import { explainProgram } from "../../tools/explain/program.ts";
import { enterFolder, ny6 } from "../support/command-line.ts";
import { compileText } from "../support/firmware.ts";

const SOURCE = `const low = array<u4>(50);
const high = array<u4>(50);
// Nothing to see here.
for (let i = 0; i < 50; i++) low[i] = high[i] = port.A.read();
let score: u8 = low[port.A.read()];
if (score > 3) score += high[port.B.read()] + low[port.C.read()];
console.log(score);
`;

test("the lines and the library's share add up to all of the code", async () => {
  const build = await compileText(SOURCE);
  const { lines, library } = explainProgram(build);
  expect([...lines, ...library].reduce((sum, { words }) => sum + words, 0)).toBe(
    build.usage.rom.code,
  );
  expect(lines.map(({ line }) => line)).toEqual([1, 2, 4, 5, 6, 7]);
  expect(lines.flatMap(({ instructions }) => instructions).filter(({ reason }) => !reason)).toEqual(
    [],
  );
});

test("one line shows its cost, why MPG and a skip are there, and where its variables live", async () => {
  enterFolder({ "main.ny6.ts": SOURCE });
  const { status, stdout } = await ny6("explain", "main.ny6.ts:6");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^main\.ny6\.ts:6 {2}if \(score > 3\).*\n {2}\d+ words, \d+ cycles/);
  expect(stdout).toMatch(/MPG \d +\w+ is on page \d/);
  expect(stdout).toMatch(/skip the \w+ if/);
  expect(stdout).toMatch(/score: u8 lives on page \d: 0x/);
  expect(stdout).not.toContain("main.ny6.ts:5");
});

test("a line without code says so, and one past the end is refused", async () => {
  enterFolder({ "main.ny6.ts": SOURCE });
  expect((await ny6("explain", "main.ny6.ts:3")).stdout).toContain("No code of its own");
  const { status, stderr } = await ny6("explain", "main.ny6.ts:8");
  expect([status, stderr]).toEqual([2, expect.stringContaining("1 to 7")]);
});

test("--emit shows each stage", async () => {
  enterFolder({ "main.ny6.ts": "port.B.write(port.A.read() + 1);\n" });
  const texts = [];
  for (const stage of ["ir", "optimised", "machine", "asm"])
    texts.push((await ny6("explain", "main.ny6.ts", "--emit", stage, "--json")).json.emit);
  expect(texts.map((text) => /MVAT +PB\b/.test(text))).toEqual([false, false, true, true]);
  expect(new Set(texts).size).toBe(4);
});

test("assembly is explained line by line, with a macro's code at its call", async () => {
  enterFolder({
    "main.asm": `#INCLUDE "NY6.h"\nset MACRO v\nMVLA v\nMVAT VOL\nENDM\nORG 0\nset 7\nJMP $\n`,
  });
  const [line] = (await ny6("explain", "main.asm:7", "--json")).json.lines;
  expect(line.instructions.map(({ text, reason }) => [text, reason])).toEqual([
    ["MVLA 7", "A = 7"],
    ["MVAT VOL", expect.stringContaining("master volume")],
  ]);
});
