// Passes that are broken on purpose, to see each invariant of the IR catch one.

import { describe, expect, test } from "vitest";
import { constant } from "../../compiler/ir/visit.ts";
import { Workpiece } from "../../compiler/optimise/workpiece.ts";
import { Passes } from "../../compiler/passes.ts";
import { SourceFile } from "../../lang/source.ts";
import { firstWrongPass, NO_OPTIONAL_PASS } from "../support/blame.ts";
import { compileText } from "../support/firmware.ts";
import { INPUTS, outputInNode, outputOnChip } from "./beside-node.ts";

const span = { file: new SourceFile("main.ny6.ts", "\n"), start: 0, end: 1 };
const U4 = { bits: 4, signed: false };
const step = (fields) => ({ ...fields, origin: { span } });
const variable = (name) => ({ kind: "variable", name, type: U4 });
const block = (hint, instructions, exit) => ({ hint, instructions, terminator: step(exit) });
const routine = (name, kind, blocks, more) => ({
  name,
  kind,
  parameters: [],
  blocks,
  span,
  ...more,
});

/** An endless loop that walks a table and calls `add`, with a task and an interrupt routine. */
function sample() {
  const [n, element, a, b, sum, ticks] = ["n", "element", "a", "b", "sum", "ticks"].map(variable);
  const table = { kind: "table", name: "notes", type: U4, values: [constant(1), constant(2)] };
  const adding = step({ op: "add", dest: sum, a, b });
  const add = routine("add", "plain", [block("entry", [adding], { op: "return", value: sum })], {
    parameters: [a, b],
    result: U4,
  });
  const done = block("done", [], { op: "return" });
  const job = routine("job", "task", [block("entry", [], { op: "suspend", resume: done }), done]);
  const tick = step({ op: "copy", dest: ticks, a: constant(1) });
  const interrupt = routine("tick", "interrupt", [block("entry", [tick], { op: "return" })]);

  const call = step({ op: "call", dest: n, callee: add, args: [n, element] });
  const loop = block("loop", [step({ op: "loadNext", dest: element, table }), call], {
    op: "jump",
  });
  loop.terminator.target = loop;
  const setUp = [
    step({ op: "startTask", task: job }),
    step({ op: "copy", dest: n, a: constant(0) }),
    step({ op: "seek", table, index: constant(0) }),
  ];
  const entry = block("entry", setUp, { op: "jump", target: loop });
  const reset = routine("reset", "reset", [entry, loop]);
  const program = { reset, interrupt, functions: [reset, interrupt, add, job] };
  const code = new Workpiece(program, true, new Passes({ verify: true }));
  return { code, program, entry, loop, call, add, job, interrupt, table, n, a, ticks };
}

test.each([
  ["drops a write", (it) => it.entry.instructions.splice(1, 1), /n may now be read before/],
  ["drops a block", (it) => it.program.reset.blocks.pop(), /block that is not in the function/],
  ["loops to the entry", (it) => (it.loop.terminator.target = it.entry), /back to the entry/],
  ["shares a step", (it) => it.entry.instructions.push(it.call), /call of .* listed twice/],
  ["drops an argument", (it) => it.call.args.pop(), /1 arguments for 2 parameters/],
  ["passes a parameter on", (it) => (it.call.args[1] = it.a), /earlier argument overwrites/],
  ["drops a result", (it) => (it.add.result = undefined), /result of add is used/],
  ["drops a callee", (it) => it.program.functions.splice(2, 1), /add is called, but is not in/],
  ["calls a task", (it) => (it.call.callee = it.job), /job is called, but is no plain/],
  ["makes a task plain", (it) => (it.job.kind = "plain"), /startTask names job, which is no task/],
  ["returns from reset", (it) => (it.loop.terminator = step({ op: "return" })), /nowhere to/],
  ["narrows to nothing", (it) => (it.n.type = { bits: 0 }), /n has a type of 0 bits/],
  ["overstates a range", (it) => (it.n.range = { min: 0n, max: 16n }), /range of n/],
  ["drops a seek", (it) => it.entry.instructions.pop(), /cursor may not point into notes/],
  [
    "reads ROM in a walk's callee",
    (it) => it.add.blocks[0].instructions.push(step({ op: "readRom", dest: it.a, address: it.a })),
    /cursor may not point into notes/,
  ],
  [
    "makes a function call itself",
    (it) => it.add.blocks[0].instructions.push({ ...it.call, dest: undefined }),
    /a call leads back/,
  ],
  [
    "shares a function with the interrupt routine",
    (it) => it.interrupt.blocks[0].instructions.push({ ...it.call }),
    /In add, both the main program and the interrupt/,
  ],
  ["shares a variable unmarked", (it) => (it.call.dest = it.ticks), /ticks .* not marked shared/],
  [
    "waits outside a task",
    (it) => (it.entry.terminator = step({ op: "suspend", resume: it.loop })),
    /In reset, code waits outside any task/,
  ],
  [
    "repeats a case",
    ({ loop, n }) => {
      const cases = [1n, 1n].map((value) => ({ value, target: loop }));
      loop.terminator = step({ op: "switch", value: n, cases, otherwise: loop });
    },
    /one value twice/,
  ],
  ["leaves tasks unlowered", (it) => it.code.enterStage("lowered"), /startTask is left/],
])("a pass that %s is named", (_, breakIt, problem) => {
  const it = sample();
  const run = () => it.code.attempt("broken", () => void breakIt(it));
  expect(run).toThrow(new RegExp(`^The pass "broken" broke an invariant: .*${problem.source}`));
});

describe("analyses", () => {
  test("are kept until a pass changes something", () => {
    const { code } = sample();
    const { usage, ranges } = code;
    code.attempt("idle", () => false);
    expect([code.usage === usage, code.ranges === ranges]).toEqual([true, true]);
    code.attempt("keeper", () => {}, "values");
    expect([code.usage === usage, code.ranges === ranges]).toEqual([false, true]);
    code.attempt("changer", () => {});
    expect(code.ranges === ranges).toBe(false);
  });

  test("are checked where a pass claims to keep them", () => {
    const { code, entry } = sample();
    const reorder = () => {
      expect(code.ranges).toBeDefined();
      entry.instructions.unshift(...entry.instructions.splice(1, 1));
    };
    expect(() => code.attempt("broken", reorder, "values")).toThrow(/no longer matches/);
  });

  test("are checked for a phi at a loop's head", () => {
    const { code, program } = sample();
    const dropPhis = () => {
      for (const each of code.ranges.graph.functions.get(program.reset).blocks)
        each.phis.length = 0;
    };
    expect(() => code.attempt("broken", dropPhis, "values")).toThrow(/no phi for it/);
  });
});

describe("leaving passes out", () => {
  const source = `${INPUTS}const steps: readonly u8[] = [3, 9, 200, 77];
    async function beep(n: u8) { port.E.write(n); await delay(2); port.F.write(n >> 4); }
    let sum = 0;
    for (const step of steps) await beep((sum += step * nibble));
    await beep((byte * byte * byte * byte * byte * byte * byte * byte * byte * zero) & 255);`;
  const values = { nibble: 6, byte: 181 };

  test.each([0, 3, 8, 25, 45, 70])("changes no result, with a limit of %i", async (passLimit) => {
    const names = [];
    const onPass = (name) => names.push(name);
    const build = await compileText(source, { release: true, passLimit, onPass });
    expect(names.length).toBe(passLimit);
    expect(outputOnChip(build, values)).toEqual(await outputInNode(source, values, true));
  });

  test("finds the pass that first does what the judge rejects", async () => {
    const program = "function blink() { port.E.write(1); port.E.write(0); } blink();";
    const keepsBlink = ({ map }) => map.rom.some(({ name }) => name === "blink");
    expect(await firstWrongPass(program, true, keepsBlink)).toMatch(/^inline \(pass \d\)$/);
    expect(await firstWrongPass(program, false, keepsBlink)).toBeUndefined();
    expect(await firstWrongPass(program, false, () => false)).toBe(NO_OPTIONAL_PASS);
  });
});
