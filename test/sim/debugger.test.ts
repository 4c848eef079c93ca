import { describe, expect, test } from "vitest";
import { Bench, KEY, load, programOf } from "./terminal.ts";

const SOURCE = `const go = button(port.A.pin(0));
const crash = button(port.A.pin(1));
let total: u8 = 0;
function add(amount: u8): void {
  const before = total;
  total = before + amount;
}
async function slowly(): Promise<void> {
  for (let round: u4 = 0; round < port.B.read() - 13; round++) {
    await delay(50);
  }
}
go.onPress(async () => {
  add(port.B.read());
  await slowly();
  add(port.C.read());
  console.log("total", total);
});
crash.onPress(() => {
  total = 99;
  assert(port.B.read() > total, "too many");
});
`;
const program = await programOf(SOURCE);
const at = (line: number) => ({ breakpoints: [{ file: "main.ny6.ts", line }] });

describe("stepping", () => {
  test("goes into a call, over lines, out, and over an await", async () => {
    const toy = await Bench.open(program, at(14));
    expect(await toy.type("1", 100)).toContain("Stopped at the breakpoint at main.ny6.ts:14.");
    expect(toy.text).toMatch(/●14► +add\(port\.B\.read\(\)\);/);
    expect(toy.text).toMatch(/[\dA-F]{4}►[A-Z]+/);
    expect(toy.text).not.toContain("before:");
    await toy.type("s");
    expect(toy.markedLine).toBe(5);
    expect(toy.text).toContain("called from line 14");
    expect(toy.text).toContain("go.onPress is running");
    expect(await toy.type("n")).toContain("amount: u8 = 15");
    await toy.type("o");
    expect(toy.text).toContain("total: u8 = 15");
    expect(toy.text).not.toContain("amount: u8 =");
    if (toy.markedLine === 14) await toy.type("n");
    expect(toy.markedLine).toBe(15);
    expect(await toy.type("n", 60)).toContain("stepping");
    expect(toy.text).toMatch(/go\.onPress awaits delay\(50\)/);
    expect(toy.text).toMatch(/slowly, in go\.onPress.*\n +round: u4 = 1/);
    await toy.wait(100);
    expect(toy.markedLine).toBe(16);
  });

  test("goes back by line and by instruction, and undoes what was done", async () => {
    const toy = await Bench.open(program, at(17));
    const stopped = await toy.type("1", 300);
    expect(stopped).toContain("total: u8 = 30");
    const registers = () => toy.lines.find((line) => line.startsWith(" PC"));
    const before = registers();
    await toy.type("i");
    expect(registers()).not.toBe(before);
    await toy.type("I");
    expect(registers()).toBe(before);
    expect(await toy.type("NNN")).toContain("total: u8 = 15");
    expect(await toy.type(" ", 100)).toContain("total: u8 = 30");
    expect(toy.markedLine).toBe(17);
  });

  test("a function that waits, and is called twice, knows which call it is in", async () => {
    const twice = await programOf(`async function blink(): Promise<void> {
        port.B.write(port.C.read());
        await delay(10);
        port.B.write(0);
      }
      button(port.A.pin(0)).onPress(async () => {
        const first: u4 = port.D.read();
        await blink();
        await blink();
        console.log(first);
      });`);
    const toy = await Bench.open(twice, at(4));
    expect(await toy.type("1", 100)).toContain("called from line 8");
    expect(await toy.type(" ", 5)).toContain("first: u4 = 15");
    expect(await toy.wait(50)).toContain("called from line 9");
    const over = await Bench.open(twice, at(7));
    await over.type("1", 100);
    for (const line of [8, 9, 10]) {
      await over.type("n", 50);
      expect(over.markedLine).toBe(line);
    }
  });

  test("a step while the chip is halted ends when a button wakes it", async () => {
    const toy = await Bench.open(program);
    expect(await toy.type("n", 500)).toContain("The chip is halted.");
    expect(await toy.type("1", 100)).toContain("paused");
    expect([13, 14]).toContain(toy.markedLine);
  });

  test("there is nothing before power-on", async () => {
    const toy = await Bench.open(program, { startsPaused: true });
    expect(await toy.type("I")).toContain("There is no earlier instruction");
  });
});

test("breakpoints are set at the cursor, by name and by mouse, and removed", async () => {
  const toy = await Bench.open(program, { rows: 40 });
  expect(await toy.type(`\t${KEY.down.repeat(5)}b`)).toMatch(/● 6 +total =/);
  expect(await toy.type("Bmain.ny6.ts:16\r")).toContain("●16");
  expect(await toy.click(" 6   total")).toContain("Breakpoint removed.");
  expect(await toy.type("Bmian.ny6.ts:3\r")).toContain("Did you mean `main.ny6.ts`?");
  await toy.type("1", 300);
  expect(toy.markedLine).toBe(16);
  expect(await toy.type(KEY.up.repeat(10))).toMatch(/MVAM 0x\w\w total/);
});

test("a watch stops where its variable changes", async () => {
  const toy = await Bench.open(program);
  expect(await toy.type("wtotl\r")).toContain("Did you mean `total`?");
  expect(await toy.type("wtotal\r1", 100)).toContain("total changed from 0 to 15.");
  expect(await toy.type(" ", 200)).toContain("total changed from 15 to 30.");
  expect(await toy.click("total: u8 = 30")).toContain("No longer watching total.");
});

test("memory shows the stack, each nibble's owner, and what the last step wrote", async () => {
  const toy = await Bench.open(program, { ...at(6), hasColour: false });
  await toy.type("1", 100);
  expect(await toy.type("\tn")).toMatch(/7 ret [\dA-F]{4} \w+/);
  expect(toy.text).toMatch(/page 5 (·{8} ?){7}/);
  const [, page, m] = /(\d):(\w\w)(?:-\w\w| {3})\*total/.exec(toy.text)!;
  const index = parseInt(m, 16) - 8;
  const cell = toy.cell(8 + index + (index >> 3), toy.find("page 5 ").y - 5 + Number(page));
  expect([cell.getChars(), cell.isInverse() !== 0]).toEqual(["F", true]);
  await toy.type(KEY.right.repeat(index) + KEY.down.repeat(Number(page)));
  expect(toy.text).toContain(`page ${page}, 0x${m}: total`);
});

test("a failed assert stops at its line with the explanation, and can be stepped back from", async () => {
  const toy = await Bench.open(program);
  expect(await toy.type("2", 100)).toMatch(/fault\[assertion-failed\]: .*too many.*\n.*assert/);
  expect(toy.markedLine).toBe(21);
  expect(await toy.type(" ", 100)).toContain("Stopped by a fault.");
  expect(await toy.type("NN")).not.toContain("assertion-failed");
  expect(toy.text).toContain("total: u8 = 0");
  await toy.type(" ", 100);
  expect(await toy.type("r", 100)).toContain("Restarted.");
});

test("a failed build shows in place while the last good ROM runs, and a good one keeps breakpoints", async () => {
  const toy = await Bench.open(program, at(21));
  toy.sim.load(await load({ "main.ny6.ts": SOURCE.replace("total = 99", "totl = 99") }));
  expect(await toy.type("1", 300)).toMatch(
    /error\[unknown-name\][^]*20 \| {3}totl = 99;\n +\| {3}\^{4}/,
  );
  expect(await toy.type("e")).toContain("total 30");
  toy.sim.load(await load({ "main.ny6.ts": SOURCE.replace("99", "42") }));
  expect(await toy.wait(20)).toContain("Rebuilt and restarted.");
  expect(await toy.type("2", 100)).toContain("total: u8 = 42");
  toy.sim.load(await load({ "main.ny6.ts": "console.log(1);" }));
  expect(await toy.wait(20)).toContain("Dropped the breakpoint at main.ny6.ts:21, whose");
});

test("a breakpoint keeps its rule and follows its statement through an edit, and p prints", async () => {
  const toy = await Bench.open(program);
  expect(await toy.type("B6 if amont > 0\r")).toContain("Did you mean `amount`?");
  expect(await toy.type("B6 if before > 0\r")).toMatch(/◆ ?6/);
  const edited = `// one\n// two\n${SOURCE.replace("before + amount", "amount + before")}`;
  toy.sim.load(await load({ "main.ny6.ts": edited }));
  await toy.type("1", 400);
  expect(toy.markedLine).toBe(8);
  expect(await toy.type("ptotal * 2 + amount\r")).toContain("total * 2 + amount is 45");
});

test("assembly is stepped by its own lines, and a bare ROM by instruction", async () => {
  const assembly = await programOf({
    "main.asm": "ORG 0\nJMP start\nORG 0x400\nstart: MVLA 5\nINCA\nstop: JMP stop\n",
  });
  const toy = await Bench.open(assembly, { startsPaused: true });
  expect(await toy.type("nnn")).toContain("A 6");
  expect(toy.markedLine).toBe(6);
  const bare = await Bench.open({ path: "main.rom", rom: assembly.rom }, { startsPaused: true });
  expect(await bare.type("nn")).toMatch(/0401►INCA[^]*A 5/);
  expect(await bare.type("b3\r")).toContain("It has no debug information.");
});
