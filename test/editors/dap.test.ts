import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { enterFolder, ny6 } from "../support/command-line.ts";
import { buildTools } from "./built.ts";
import { Folder } from "./support.ts";

const SOURCE = `const bell = button(port.A.pin(0));
const lamp = led(port.B.pin(0));
const player = { lives: 3 as u4, notes: array<u4>(2) };
let total: u8 = 0;
function add(amount: u4): void {
  total += amount;
}
async function blink(): Promise<void> {
  lamp.on();
  await delay(500);
  lamp.off();
}
onTimer(10, () => {
  add(port.C.read() - 12);
  player.notes[total & 1] = total;
  if (total === 6) blink();
});
bell.onPress(() => {
  console.log("lives", --player.lives);
  assert(player.lives > 2 + player.notes[total & 1], "too few");
});
`;
const lineOf = (part: string, text = SOURCE) =>
  text.split("\n").findIndex((line) => line.includes(part)) + 1;

const folder = new Folder();
let tools;
beforeAll(async () => void (tools = await buildTools()));
afterAll(() => [folder, tools].forEach((each) => each.remove()));

class Client extends DebugClient {
  output = "";
  threadId = 1;

  static async start() {
    // The library gives the runtime one argument, so that is a script which names the protocol.
    const script = `require(${JSON.stringify(tools.servers)}).serve("dap");`;
    const client = new Client(
      process.execPath,
      folder.write({ "adapter.cjs": script }).path("adapter.cjs"),
      "ny6",
    );
    client.defaultTimeout = 30_000;
    client.on("output", ({ body }) => (client.output += body.output));
    await client.start();
    onTestFinished(() => client.stop());
    await Promise.all([client.waitForEvent("initialized"), client.initializeRequest()]);
    return client;
  }

  async ask(command: string, args = {}) {
    return (await this.send(command, { threadId: this.threadId, ...args })).body;
  }

  async breakAt(name: string, ...breakpoints) {
    return (await this.ask("setBreakpoints", { source: { path: folder.path(name) }, breakpoints }))
      .breakpoints;
  }

  /** Makes a request that lets the program move, and gives where it stops. */
  async stopAfter(command: string, args = {}) {
    const [{ body }] = await Promise.all([this.waitForEvent("stopped"), this.ask(command, args)]);
    this.threadId = body.threadId;
    const { stackFrames } = await this.ask("stackTrace");
    return { ...body, ...stackFrames[0], frames: stackFrames };
  }

  async value(expression: string, frameId?: number) {
    return (await this.ask("evaluate", { expression, frameId, context: "repl" })).result;
  }

  /** Goes down the Variables view by these names. */
  async rows(frameId: number, ...names: string[]) {
    let rows = (await this.ask("scopes", { frameId })).scopes;
    for (const name of names) {
      const { variablesReference } = rows.find((row) => row.name === name);
      rows = (await this.ask("variables", { variablesReference })).variables.map((row) => ({
        ...row,
        parent: variablesReference,
      }));
    }
    return rows;
  }
}

const valuesOf = (rows) => Object.fromEntries(rows.map(({ name, value }) => [name, value]));

test("it stops by a rule, shows threads, variables, registers and RAM, and steps both ways", async () => {
  const name = "steps/main.ny6.ts";
  const client = await Client.start();
  await client.ask("launch", { program: folder.write({ [name]: SOURCE }).path(name) });
  const set = await client.breakAt(
    name,
    { line: lineOf("total += amount"), condition: "total > 0", hitCondition: "% 2" },
    { line: lineOf("player.notes[total"), logMessage: "now {total}" },
    { line: lineOf("lamp.on"), condition: "totl" },
  );
  expect(set.map(({ verified }) => verified)).toEqual([true, true, false]);
  expect(set[2].message).toContain("Did you mean `total`?");
  expect(await client.breakAt("other/main.ny6.ts", { line: 6 })).toMatchObject([
    { verified: false },
  ]);

  const { id, frames, reason } = await client.stopAfter("configurationDone");
  expect([reason, client.output]).toEqual(["breakpoint", "now 3\nnow 6\n"]);
  expect(frames.map((frame) => [frame.name, frame.line, frame.source.path])).toEqual([
    ["add", lineOf("total += amount"), folder.path(name)],
    ["onTimer callback", lineOf("add(port"), folder.path(name)],
  ]);
  expect(valuesOf(await client.rows(id, "Locals"))).toEqual({ amount: "3" });
  expect(valuesOf(await client.rows(id, "Globals"))).toEqual({
    total: "6",
    player: "{ lives: 3, notes: [6, 3] }",
  });
  expect(await client.rows(id, "Globals", "player", "notes")).toMatchObject([
    { evaluateName: "player.notes[0]", type: "u4" },
    { value: "3" },
  ]);
  expect(valuesOf(await client.rows(id, "Toy"))).toMatchObject({ lamp: "on" });
  expect(valuesOf(await client.rows(id, "Registers")).PC).toBe(
    frames[0].instructionPointerReference,
  );
  expect((await client.rows(id, "RAM", "page 0")).map(({ value }) => value)).toContain("6 (total)");
  const { memoryReference } = (await client.rows(id, "Globals")).find(
    (row) => row.name === "total",
  );
  expect((await client.ask("readMemory", { memoryReference, count: 1 })).data).toBe(btoa("\x06"));
  await expect(client.value("amount", frames[1].id)).rejects.toThrow("no value at this point");

  const waiting = (await client.ask("threads")).threads.find(
    (thread) => thread.name === "blink (awaits delay(500))",
  );
  expect((await client.ask("stackTrace", { threadId: waiting.id })).stackFrames).toMatchObject([
    { name: "blink", line: lineOf("await") },
  ]);

  const { instructions } = await client.ask("disassemble", {
    memoryReference: frames[0].instructionPointerReference,
    instructionOffset: -5000,
    instructionCount: 5002,
  });
  expect([instructions.length, instructions[0].presentationHint]).toEqual([5002, "invalid"]);
  const addresses = instructions.map(({ address }) => Number(address));
  expect(addresses.filter((address, at) => address <= addresses[at - 1])).toEqual([]);
  const [here, next] = instructions.slice(-2);
  expect(here).toMatchObject({
    address: frames[0].instructionPointerReference,
    line: frames[0].line,
  });
  expect(
    (await client.stopAfter("next", { granularity: "instruction" })).instructionPointerReference,
  ).toBe(next.address);
  expect(
    (await client.stopAfter("stepBack", { granularity: "instruction" }))
      .instructionPointerReference,
  ).toBe(here.address);

  expect((await client.stopAfter("stepOut")).line).toBe(lineOf("player.notes[total"));
  expect((await client.stopAfter("next")).line).toBe(lineOf("if (total"));
  await client.stopAfter("continue");
  expect(await client.value("total")).toBe("12");
  expect([(await client.stopAfter("reverseContinue")).reason, await client.value("total")]).toEqual(
    ["breakpoint", "6"],
  );

  await client.breakAt(name);
  await client.ask("setInstructionBreakpoints", {
    breakpoints: [{ instructionReference: next.address }],
  });
  expect((await client.stopAfter("continue")).instructionPointerReference).toBe(next.address);
  await client.ask("setInstructionBreakpoints", { breakpoints: [] });
  expect(await client.stopAfter("next", { threadId: waiting.id })).toMatchObject({
    threadId: waiting.id,
    line: lineOf("lamp.off"),
  });
});

test("a scenario plays, a data breakpoint stops, and a fault is an exception that can be left backwards", async () => {
  folder.write({
    "fault/main.ny6.ts": SOURCE,
    "fault/ring.scenario": "ny6 scenario 1\n20s press bell\n",
  });
  const client = await Client.start();
  await client.ask("launch", {
    cwd: folder.path("fault"),
    program: "main.ny6.ts",
    scenario: "ring.scenario",
    stopOnEntry: true,
    fastest: true,
  });
  expect((await client.stopAfter("configurationDone")).reason).toBe("entry");
  await client.breakAt("fault/main.ny6.ts", { line: lineOf("if (total"), hitCondition: "1" });
  const { id } = await client.stopAfter("continue");
  const [{ parent, name }] = await client.rows(id, "Globals", "player");
  const { dataId } = await client.ask("dataBreakpointInfo", { variablesReference: parent, name });
  await client.breakAt("fault/main.ny6.ts", { line: lineOf("console.log") });
  await client.stopAfter("continue");
  await client.ask("setDataBreakpoints", { breakpoints: [{ dataId }] });
  expect(await client.stopAfter("continue")).toMatchObject({
    reason: "data breakpoint",
    description: "player.lives changed from 3 to 2",
  });

  expect(await client.stopAfter("continue")).toMatchObject({
    reason: "exception",
    line: lineOf("assert"),
  });
  expect(await client.ask("exceptionInfo")).toMatchObject({
    description: expect.stringContaining("too few"),
    breakMode: "always",
  });
  expect(client.output).toMatch(/^lives 2\nerror.*too few/);
  expect((await client.stopAfter("continue")).reason).toBe("exception");
  expect((await client.stopAfter("stepBack")).reason).toBe("step");
  await expect(client.ask("exceptionInfo")).rejects.toThrow("has not faulted");
});

test("a breakpoint follows its statement through an edit, in the running build and in the next", async () => {
  const name = "edits/main.ny6.ts";
  const edited = `// one\n// two\n${SOURCE.replace("total += amount", "total += amount + 1")}`;
  const client = await Client.start();
  folder.write({ [name]: SOURCE });
  const [early] = await client.breakAt(name, { line: 6 });
  const [verified] = await Promise.all([
    client.waitForEvent("breakpoint"),
    client.ask("launch", { program: folder.path(name) }),
  ]);
  expect([early.verified, verified.body.breakpoint]).toEqual([
    false,
    { id: early.id, verified: true, line: 6 },
  ]);
  await client.stopAfter("configurationDone");

  folder.write({ [name]: edited });
  expect((await client.stopAfter("continue")).line).toBe(8);
  const [moved, stop] = await Promise.all([
    client.waitForEvent("breakpoint"),
    client.stopAfter("restart"),
  ]);
  expect([moved.body.breakpoint.line, stop.line]).toEqual([8, 8]);

  folder.write({ [name]: `wrong;\n${edited}` });
  await expect(client.ask("restart")).rejects.toThrow("The program has 1 error.");
  await client.breakAt(name, { line: lineOf("console.log") + 3 });
  await client.value("press bell");
  expect(await client.stopAfter("continue")).toMatchObject({
    name: "bell.onPress callback",
    line: lineOf("console.log") + 3,
  });
  expect(Number(await client.value("total")) % 4).toBe(0);
});

test("a ROM file is debugged by the sources beside its folder, and `watch` restarts it when it is built again", async () => {
  const root = enterFolder({
    "main.asm": "ORG 0\nJMP start\nORG 0x400\nstart: MVLA 5\nstop: JMP stop\n",
  });
  await ny6("build", "main.asm");
  const client = await Client.start();
  const source = { path: join(root, "main.asm") };
  await client.ask("launch", { program: join(root, "build", "main.rom"), watch: true });
  await client.ask("setBreakpoints", { source, breakpoints: [{ line: 5 }] });
  expect(await client.stopAfter("configurationDone")).toMatchObject({ source, line: 5 });
  writeFileSync(source.path, "ORG 0\nJMP start\nORG 0x400\nstart: MVLA 5\nINCA\nstop: JMP stop\n");
  await Promise.all([client.waitForEvent("stopped"), ny6("build", "main.asm")]);
  expect(await client.value("$a")).toBe("6");
});

test("a wrong launch says why; assembly runs by its lines; a panel gets frames and works the toy", async () => {
  folder.write({
    "main.asm": "ORG 0\nJMP start\nORG 0x400\nstart: MVLA 5\nstop: NOP\nJMP stop\n",
    "bad.scenario": "ny6 scenario 1\n1s press nothing\n",
  });
  const program = folder.path("main.asm");
  const client = await Client.start();
  await expect(client.ask("launch")).rejects.toThrow("has no `program`");
  await expect(client.ask("launch", { program: folder.path("mian.asm") })).rejects.toThrow(
    "Cannot find",
  );
  await expect(
    client.ask("launch", { program, scenario: folder.path("bad.scenario") }),
  ).rejects.toThrow(/line 2.*'nothing'/);
  await expect(client.ask("next")).rejects.toThrow("No program is running");

  await client.ask("launch", { program, stopOnEntry: true });
  expect((await client.stopAfter("configurationDone")).line).toBe(2);
  await client.stopAfter("next");
  expect([(await client.stopAfter("next")).line, await client.value("$a")]).toEqual([5, "5"]);
  await client.ask("ny6/panel", { kind: "hold", target: "A1" });
  const [{ body }] = await Promise.all([
    client.waitForEvent("ny6/panel"),
    client.ask("ny6/panel", { kind: "drawn" }),
  ]);
  expect(body.frame.pins.filter(({ isDown }) => isDown)).toMatchObject([{ name: "A1", level: 0 }]);
});

test("a data breakpoint keeps its count of hits when other breakpoints change", async () => {
  const name = "hits/main.ny6.ts";
  const client = await Client.start();
  await client.ask("launch", { program: folder.write({ [name]: SOURCE }).path(name) });
  await client.breakAt(name, { line: lineOf("player.notes[total") });
  await client.stopAfter("configurationDone");
  await client.ask("setDataBreakpoints", { breakpoints: [{ dataId: "total", hitCondition: "3" }] });
  await client.stopAfter("continue");
  await client.breakAt(name);
  expect((await client.stopAfter("continue")).description).toBe("total changed from 9 to 12");
});

test("variables of one name in two modules are told apart", async () => {
  const counter = (name: string, start: number) =>
    `let count: u8 = ${start};\nexport function ${name}(): void {\n  count++;\n  port.B.write(count >> 2);\n}\n`;
  const program = folder
    .write({
      "twins/left.ts": counter("left", 10),
      "twins/parts/count.ts": counter("right", 100),
      "twins/main.ny6.ts": `import { left } from "./left";\nimport { right } from "./parts/count";\nonTimer(10, () => {\n  left();\n  right();\n});\n`,
    })
    .path("twins/main.ny6.ts");
  const client = await Client.start();
  await client.ask("launch", { program });
  await client.breakAt("twins/parts/count.ts", { line: 4, condition: "count % 10 === 2" });
  const { id, frames } = await client.stopAfter("configurationDone");
  expect([await client.value("count", id), await client.value("@left.count", id)]).toEqual([
    "102",
    "12",
  ]);
  expect(valuesOf(await client.rows(id, "Globals"))).toEqual({
    "@left": "{ count: 12 }",
    "@parts_count": "{ count: 102 }",
  });
  await expect(client.value("count", frames[1].id)).rejects.toThrow("`@left.count`");
  const { dataId } = await client.ask("dataBreakpointInfo", { name: "count", frameId: id });
  await client.ask("setDataBreakpoints", { breakpoints: [{ dataId }] });
  expect((await client.stopAfter("continue")).description).toContain("from 102 to 103");
});
