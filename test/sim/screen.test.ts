import fc from "fast-check";
import { expect, test } from "vitest";
import { BINDINGS } from "../../tools/sim/bindings.ts";
import { KeyDecoder } from "../../tools/sim/screen/keys.ts";
import { Bench, KEY, programOf } from "./terminal.ts";

const program = await programOf({
  "玩具\x1b[2J.ny6.ts": `const 按钮 = button(port.A.pin(0));
    const lamp = led(port.B.pin(0));
    let count: u8 = 0;
    按钮.onPress(async () => {
      lamp.toggle();
      await delay(10);
      console.log("\\x1b]0;title\\x07 ${"宽".repeat(50)}", ++count);
    });`,
});

test("wide characters line up, and are cut whole", async () => {
  const toy = await Bench.open(program);
  const { y } = toy.find("按钮");
  const edges = [y - 1, y, y + 1].map((row) => toy.cell(8, row).getChars());
  expect(edges).toEqual(["╮", "│", "╯"]);
  expect(await toy.type("1", 100)).toMatch(/宽 ?…$/m);
});

test("control characters in the log and in a file's name are shown as text", async () => {
  const toy = await Bench.open(program);
  const titles: string[] = [];
  toy.terminal.onTitleChange((title) => titles.push(title));
  expect(await toy.type("1", 100)).toContain("<U+001B>]0;title<U+0007>");
  expect(toy.lines[0]).toContain("玩具<U+001B>[2J.ny6.ts");
  expect(titles).toEqual([]);
});

test("without colour, no view has any", async () => {
  const isColoured = (toy: Bench) =>
    toy.cells.some((cell) => !cell.isFgDefault() || !cell.isBgDefault());
  expect(isColoured(await Bench.open(program))).toBe(true);
  const toy = await Bench.open(program, { hasColour: false });
  for (const keys of ["1", " \t", "\t", "\t", "?"]) {
    await toy.type(keys, 50);
    expect(isColoured(toy)).toBe(false);
  }
});

test("only what changed is sent", async () => {
  const toy = await Bench.open(program);
  await toy.type(" ");
  await toy.wait(1000);
  expect(toy.sent).toBe("");
  await toy.type("+");
  expect(toy.sent).toContain("2");
  expect(toy.sent.length).toBeLessThan(30);
});

test("it follows the terminal's size", async () => {
  const toy = await Bench.open(program);
  expect(toy.text).not.toContain("Assembly");
  expect(await toy.resize(180, 50)).toMatch(/Speaker[^]*Variables[^]*RAM/);
  expect(toy.lines[49]).toContain("q quit");
  expect(await toy.resize(20, 5)).toContain("Too small.");
  await toy.resize(80, 24);
  expect(toy.text).toBe((await Bench.open(program)).text);
});

test("help has every key at 80x24, and q quits except in an answer", async () => {
  const toy = await Bench.open(program);
  await toy.type("?");
  for (const { help } of Object.values(BINDINGS).flat()) expect(toy.text).toContain(help);
  expect(await toy.type(KEY.escape)).toContain("Speaker");
  await toy.type("\x1b[200~q\x1b[201~wq");
  expect(toy.requests).toEqual([]);
  await toy.type(`\x03${KEY.escape}q`);
  expect(toy.requests).toEqual(["interrupt", "quit"]);
});

test("the waves can be zoomed to show the debouncing time", async () => {
  const toy = await Bench.open(program);
  await toy.click("Waves");
  expect(await toy.type("1>>>", 40)).toContain("last 50ms");
  const sinceEdge = (label: string) =>
    /([▔▁])\1*$/.exec(toy.lines[toy.find(label).y].trimEnd())![0].length;
  expect(sinceEdge("A0")).toBeGreaterThan(45);
  expect(sinceEdge("B0")).toBeLessThan(40);
});

test("a sequence is understood when it comes in pieces", () => {
  const decoder = new KeyDecoder();
  const events = ["\x1b[<0;1", "2;3M\x1bO", "A\x1b[15~é\x1b"].flatMap((piece) =>
    decoder.decode(piece),
  );
  expect(events).toEqual([
    { mouse: "left", x: 11, y: 2 },
    { key: "up" },
    { key: "é" },
    { key: "escape" },
  ]);
});

test("after any keys, clicks and sizes, the screen is what a fresh draw gives", async () => {
  const keys = fc.constantFrom(..."12lv:wbBfaenNsoiIrR?<>[]- \t\r\x7f宽", ...Object.values(KEY));
  const mouse = fc
    .tuple(fc.constantFrom(0, 2, 64, 65), fc.nat(80), fc.nat(24), fc.constantFrom("M", "m"))
    .map(([button, x, y, end]) => `\x1b[<${button};${x};${y}${end}`);
  const size = fc.oneof(
    fc.constant([80, 24]),
    fc.tuple(fc.integer({ min: 30, max: 170 }), fc.integer({ min: 8, max: 45 })),
  );
  const inputs = fc.array(fc.oneof(keys, keys, mouse), { minLength: 20, maxLength: 20 });
  const property = fc.asyncProperty(size, inputs, async ([columns, rows], typed) => {
    const toy = await Bench.open(program, { columns, rows });
    for (const input of typed) await toy.type(input, 10);
    const shown = toy.lines.map((line) => line.trimEnd());
    await toy.type("\x0c");
    expect(toy.lines.map((line) => line.trimEnd())).toEqual(shown);
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.NY6_FUZZ_RUNS ?? 10) });
});
