import { expect, test } from "vitest";
import { PARTS } from "../../chip/parts.ts";
import { formatMap } from "../../compiler/link/map-text.ts";
import { Machine } from "../../runtime/machine.ts";
import { runFirmware } from "../../runtime/run.ts";
import { compileText, OPAQUE, tryCompile } from "../support/firmware.ts";

const printed = (build) => {
  const { log, faults, resets } = runFirmware(build);
  expect([faults, resets]).toEqual([[], []]);
  return log.map(({ text }) => text);
};

test.each(PARTS.map(({ name }) => name))(
  "deep calls, a table and an interrupt run on the %s",
  async (chip) => {
    let source = `${OPAQUE}const table: readonly u8[] = [3, 9, 200, 77];
let ticks: u8 = 0;
onInterrupt("256us", () => { ticks = table[ticks & 3]; });
function f0(x: u8): u8 { return x + table[x & 3]; }\n`;
    for (let i = 1; i < 10; i++)
      source += `function f${i}(x: u8): u8 { return f${i - 1}(f${i - 1}(x) + ${i}) ^ x; }\n`;
    const f = (i, x) =>
      i ? f(i - 1, (f(i - 1, x) + i) & 255) ^ x : (x + [3, 9, 200, 77][x & 3]) & 255;
    const build = await compileText(`${source}console.log(f9(zero));\n`, { chip });
    expect(build.map.stack.slotless.length).toBeGreaterThan(0);
    expect(printed(build).at(0)).toBe(String(f(9, 0)));
  },
);

test("the local arrays of two functions share RAM that could not hold both", async () => {
  const user = (name, step) => `function ${name}(): u16 {
  const cells = array<u8>(96);
  for (let i = 0; i < 96; i++) cells[i] += i * ${step} + zero;
  let sum: u16 = 0;
  for (const cell of cells) sum += cell;
  return sum;
}\n`;
  const build = await compileText(
    `${OPAQUE}${user("f", 1)}${user("g", 2)}for (let n = 0; n < 2; n++) console.log(f(), g());\n`,
  );
  expect(printed(build)).toEqual(["4560 9120", "4560 9120"]);
});

test("arrays that cannot share pages whole are cut up, so that RAM can be filled", async () => {
  const names = Array.from({ length: 10 }, (_, at) => `a${at}`);
  const fills = names.map(
    (name, at) =>
      `const ${name} = array<u4>(30);\nfor (let i = 0; i < 30; i++) ${name}[i] = i + ${at} + zero;\n`,
  );
  const build = await compileText(
    `${OPAQUE}${fills.join("")}console.log(${names.map((name) => `${name}[(29 + zero) % 30]`).join()});\n`,
  );
  expect(printed(build)).toEqual(["13 14 15 0 1 2 3 4 5 6"]);
  expect(build.usage.ram.used).toBeGreaterThanOrEqual(300);
});

test("the error for too little RAM points at the largest user", async () => {
  const { diagnostics } = await tryCompile(`let small: u4 = 1;
const history = array<u16>(100);
for (let i = 0; i < 100; i++) history[i] = random(60000) + small++;
console.log(history[random(100)]);
`);
  const [{ code, message, span }] = diagnostics;
  expect([code, span.file.position(span.start).line]).toEqual(["out-of-ram", 2]);
  expect(message).toMatch(
    /more than the chip's 336\. The largest users are history \(400 nibbles\)/,
  );
});

const SCORER = `${OPAQUE}let score: u8 = zero;
const steps: readonly u8[] = [1, 20, 30];
function add(index: u4): void {
  const bonus: u8 = steps[index] + zero;
  score += bonus;
  port.B.write(1);
}
function double(): void {
  const before: u8 = score;
  score = before + before;
  port.B.write(2);
}
add(zero + 1);
double();
add(zero + 2);
double();
await delay(10);
`;

test("wherever the debugger is told that an overlaid local is valid, it holds its value", async () => {
  const build = await compileText(SCORER);
  const machine = new Machine(build);
  const seen = { bonus: new Set(), before: new Set() };
  const locals = build.debugInfo.variables.filter(({ name }) => name in seen);
  while (machine.run(machine.clock.now + 1, true) === "time") {
    const { registers, memory } = machine.cpu;
    for (const { name, validIn, places } of locals)
      if (validIn.some(([start, end]) => start <= registers.pc && registers.pc < end))
        seen[name].add(
          places[0].nibbles.reduceRight((value, at) => value * 16 + memory.cells[at], 0),
        );
  }
  expect([[...seen.bonus], [...seen.before]]).toEqual([
    [20, 30],
    [20, 70],
  ]);
});

test("the debug information covers every word of code, and says what a task waits for", async () => {
  const { debugInfo, usage } = await compileText(SCORER);
  expect(debugInfo.lines.reduce((sum, { words }) => sum + words, 0)).toBe(usage.rom.code);
  expect(debugInfo.files[0].path).toBe("main.ny6.ts");
  expect(debugInfo.tasks.flatMap(({ waits }) => waits)).toContainEqual({
    file: 0,
    line: 18,
    what: "delay(10)",
    calledAt: [],
  });
});

test("a wait inside a function names the call that led to it", async () => {
  const { debugInfo } = await compileText(
    "async function rest() {\n  await delay(10);\n}\nawait rest();\n",
  );
  expect(debugInfo.tasks.flatMap(({ waits }) => waits)).toMatchObject([
    { line: 2, what: "delay(10)", calledAt: [{ line: 4 }] },
  ]);
});

test("the map has variables, functions, tables, the deepest chain and the smallest part", async () => {
  const map = formatMap(await compileText(SCORER));
  for (const line of [
    /score: u8 +2 nibbles +page 0: 0x/,
    /bonus: u8 in add .*\(overlaid\)/,
    /0x\w{6} +\d+ words +code +double/,
    /0x\w{6} +\d+ words +table +steps/,
    /deepest chain: reset > .*add/,
    /smallest part that holds it is the NY6B011A/,
  ])
    expect(map).toMatch(line);
  expect(formatMap(await compileText("port.F.write(1);\n"))).toContain("holds it is the NY6C");
});
