import { beforeAll, describe, expect, test } from "vitest";
import { MOST_SNAPSHOTS, SNAPSHOT_INTERVAL } from "../../runtime/debug/history.ts";
import { EVENTS_KEPT } from "../../runtime/debug/timeline.ts";
import { formatScenario, parseScenario } from "../../runtime/inputs/scenario.ts";
import { runFirmware } from "../../runtime/run.ts";
import { Session } from "../../runtime/session.ts";
import { compileText } from "../support/firmware.ts";
import * as support from "./support.ts";

const { data, firmwareOf, pcmWords, play, rpt, set, sine, OUTPUT_B, SPIN, TOGGLE } = support;
const SECOND = 2_000_000;

const SOURCE = `const bell = button(port.A.pin(0));
const lamp = led(port.B.pin(0));
let score: u8 = 0;
function add(n: u4): void {
  score += n;
}
async function blink(): Promise<void> {
  lamp.on();
  await delay(50);
  lamp.off();
}
bell.onPress(async () => {
  add(port.C.read());
  add(port.D.read());
  await blink();
  await delay(30);
  console.log("score", score);
});
onTimer(10, () => port.B.pin(1).toggle());
`;

let toy;
beforeAll(async () => void (toy = await compileText(SOURCE)));

const lineOf = (session) => session.view.location().line;
const state = (session) => [session.cycle, session.view.registers(), session.report()];

/** The toy, pressed and stopped at this line. */
function stoppedAt(line) {
  const session = new Session(toy);
  const place = session.breakpoints.add({ file: "MAIN.ny6.ts", line });
  session.input({ action: "press", target: "bell", cycles: 100_000 }, 5000);
  expect(session.run(SECOND).reason).toBe("breakpoint");
  session.breakpoints.remove(place);
  return session;
}

/** The lines that the steps stop at, leaving out the ends of functions. */
function linesOf(session, step, last) {
  const lines = [];
  while (lines.at(-1) !== last && lines.length < 20) {
    step();
    lines.push(lineOf(session));
  }
  return lines.filter((line) => ![6, 7, 11].includes(line));
}

describe("stepping by line", () => {
  test("over stays in its task across calls and awaits", () => {
    const session = stoppedAt(13);
    expect(linesOf(session, () => session.step("over"), 17)).toEqual([14, 15, 16, 17]);
  });

  test("into enters real and inlined calls, and never the library", () => {
    const session = stoppedAt(14);
    const lines = linesOf(session, () => session.step("into"), 16);
    expect(lines.filter((line) => line !== 14 && line !== 15)).toEqual([5, 8, 9, 10, 16]);
  });

  test("no step or breakpoint stops before a parameter has its value", async () => {
    const program = await compileText(`let total: u8 = 0;
      function count(n: u4): void {
        while (n > 0) { n--; total++; }
      }
      const twice = (n: u4): u8 => n + n + total;
      onTimer(10, () => {
        count(port.A.read());
        total = twice(port.B.read());
        count(port.C.read());
        port.F.write(twice(port.D.read()));
      });`);
    const stopAt = (line) => {
      const session = new Session(program);
      session.breakpoints.add({ file: "main.ny6.ts", line });
      session.run(SECOND);
      return session;
    };
    const shown = (session) => [
      lineOf(session),
      session.view.variables().find(({ name }) => name === "n")?.value,
    ];
    for (const [call, body] of [
      [7, 3],
      [8, 5],
    ]) {
      const session = stopAt(call);
      session.step("into");
      expect(shown(session)).toEqual([body, 15]);
      session.stepBack("line");
      expect(lineOf(session)).toBe(call);
    }
    expect([shown(stopAt(2))[0], shown(stopAt(5))]).toEqual([3, [5, 15]]);
  });

  test("out returns to the caller", () => {
    const session = stoppedAt(8);
    expect(session.view.stack().map(({ line }) => line)).toEqual([8, 15]);
    expect(session.step("out").reason).toBe("step");
    expect(lineOf(session)).toBeOneOf([15, 16]);
  });

  test("a step that waits goes on in the next run", () => {
    const session = stoppedAt(16);
    expect([session.step("over", 2000).reason, session.isStepping]).toEqual(["time", true]);
    expect([session.run(SECOND).reason, lineOf(session)]).toEqual(["step", 17]);
  });

  test("a program of one line stops each time round, both ways", async () => {
    const session = new Session(await compileText("onTimer(100, () => port.B.pin(0).toggle());"));
    session.run(50_000);
    session.step("over");
    const first = session.cycle;
    expect(session.step("over").reason).toBe("step");
    expect((session.cycle - first) / 2000).toBeCloseTo(100, -1);
    expect([session.stepBack("line"), session.cycle]).toEqual([true, first]);
  });

  test("back returns to the very state that the last line began in", () => {
    const session = stoppedAt(16);
    const before = state(session);
    session.step("over");
    while (lineOf(session) !== 16) expect(session.stepBack("line")).toBe(true);
    expect(state(session)).toEqual(before);
  });
});

test("a breakpoint on an await stops once, not at each look", () => {
  const session = stoppedAt(9);
  session.breakpoints.add({ file: "main.ny6.ts", line: 9 });
  expect(session.run(SECOND).reason).toBe("time");
  session.input({ action: "press", target: "bell" });
  expect(session.run(SECOND).reason).toBe("breakpoint");
});

test("a breakpoint stops in hot code, moves to the next line with code, and names a wrong file", () => {
  const session = new Session(firmwareOf("MVLA 0 / again: / INCA / JMP again"));
  session.run(50_000);
  expect(session.breakpoints.toggle({ file: "main.asm", line: 3 })).toEqual({
    file: "main.asm",
    line: 4,
  });
  session.run(SECOND);
  const { cycle } = session;
  expect([session.run(SECOND).reason, session.cycle - cycle]).toEqual(["breakpoint", 3]);
  expect(() => session.breakpoints.add({ file: "mian.asm", line: 1 })).toThrow(
    /no file 'mian.asm'/,
  );
});

test("a watch stops with the whole old and new values", () => {
  const session = stoppedAt(13);
  session.watches.add("score");
  expect(session.run(SECOND)).toEqual({ reason: "watch", name: "score", before: "0", after: "15" });
  expect(session.run(SECOND)).toEqual({
    reason: "watch",
    name: "score",
    before: "15",
    after: "30",
  });
  expect(() => session.watches.add("scor")).toThrow(/no variable 'scor'/);
});

test("the views show variables, tasks, parts, RAM and power", () => {
  const session = stoppedAt(14);
  session.run(20_000);
  const { view } = session;
  expect(view.variable("score")).toMatchObject({ type: "u8", value: 30, text: "30" });
  expect(view.tasks()).toContainEqual({
    name: "bell.onPress",
    state: "waiting",
    waitsOn: { file: "main.ny6.ts", line: 9, what: "delay(50)" },
  });
  expect(view.parts().map(({ name, text }) => `${name} ${text}`)).toEqual(["bell down", "lamp on"]);
  const score = view.ram().flat().filter(({ owner }) => owner === "score"); // prettier-ignore
  expect(score).toMatchObject([
    { value: 14, isRecent: true },
    { value: 1, isRecent: true },
  ]);
  expect(view.pins()[4]).toEqual({ name: "B0", level: 1, isOutput: true, part: "lamp" });
  expect(view.power(1800).batteryHours).toBeCloseTo(1000, -1);
});

test("the views show slots, code and channels", () => {
  const start = `${set("CHARC", 11)} / ${set("VOL", 15)} / ${play(1, "wave", 1024)} / ${rpt("wave")} / LDPR`;
  const body = `${start} / CALL inner / inner: JMP inner / ${data("wave", pcmWords(sine(200, 20, 256)))}`;
  const session = new Session(firmwareOf(body));
  session.run(6400);
  const { view } = session;
  expect(
    view
      .slots()
      .map(({ use }) => use[0])
      .join(""),
  ).toBe("fpfffffr");
  expect(view.code(2, 5).map(({ text }) => text)).toEqual(["LDPR", "CALL inner", "JMP inner"]);
  expect(view.sound()).toMatchObject({
    output: "pwm",
    level: 0.5,
    channels: [{ sound: undefined }, { rate: 31_250 }],
  });
});

test("stepping back by instruction undoes each step, through sleep and inputs", () => {
  const session = new Session(
    firmwareOf(`${OUTPUT_B} / again: MVTA PA / MVAT PA / HALT / ${TOGGLE} / JMP again`),
  );
  session.input({ action: "press", target: "A0", cycles: SECOND }, SECOND);
  const seen = [];
  for (let steps = 0; steps < 25; steps++) {
    const isAboutToRun = session.machine.cpu.registers.sleepsIn === "running";
    if (isAboutToRun && session.view.power().mode === "running") seen.push(state(session));
    session.step("instruction", 5 * SECOND);
  }
  expect(seen.length).toBeGreaterThan(15);
  for (const expected of seen.toReversed()) {
    expect(session.stepBack("instruction")).toBe(true);
    expect(state(session)).toEqual(expected);
  }
  expect(session.stepBack("instruction")).toBe(false);
});

test("after a step back the same future comes again, unless a new input changes it", () => {
  const future = (change) => {
    const session = new Session(firmwareOf(`${OUTPUT_B} / again: MVTA PA / MVAT PB / JMP again`));
    session.run(100);
    session.input({ action: "drive", target: "A", value: 3 });
    session.stepBack("instruction");
    if (change) session.input({ action: "drive", target: "A0", value: 0 });
    session.run(100);
    return session.view.registers().a;
  };
  expect([future(false), future(true)]).toEqual([3, 14]);
});

test("a fault stops the session, and a step back leaves it", () => {
  const session = new Session(firmwareOf("MVLA 3 / NOP / MPG 7"));
  expect(session.run(100)).toMatchObject({
    reason: "fault",
    fault: { code: "missing-page", line: 4 },
  });
  expect(session.run(100).reason).toBe("fault");
  expect([session.stepBack("line"), session.fault, lineOf(session)]).toEqual([true, undefined, 3]);
});

test("a played session replays exactly from its scenario file, with the same sound", () => {
  const session = new Session(toy, { seed: 5 });
  let heard = 0;
  session.setAudio((samples) => (heard += samples.length));
  const actions = [
    { action: "press", target: "bell", cycles: 70_001 },
    { action: "drive", target: "C", value: 2 },
    { action: "vdd", volts: 2.5 },
    { action: "press", target: "bell" },
    { action: "release", target: "bell" },
    { action: "reset" },
  ];
  for (const action of actions) {
    session.input(action);
    for (let frame = 0; frame < 7; frame++) session.run(33_333);
  }
  const { seed, inputs, end } = parseScenario(formatScenario(session.scenario()));
  expect(session.report().log).toHaveLength(2);
  expect(runFirmware(toy, { seed, inputs, cycles: end })).toEqual(session.report());
  expect(heard / 44.1).toBeCloseTo(end / 2000, 0);
});

test("it runs until something holds, or the chip sleeps", () => {
  const session = stoppedAt(13);
  const until = () => session.timeline.events("log").length > 0;
  expect(session.run(SECOND, { until }).reason).toBe("condition");
  expect(session.cycle - session.timeline.events("log")[0].cycle).toBeLessThanOrEqual(1002);
  expect(new Session(firmwareOf("HALT")).run(SECOND, { stopsAsleep: true }).reason).toBe("asleep");
});

test("the timeline has columns for a waveform", () => {
  const session = new Session(firmwareOf(`HALT / ${SPIN}`));
  session.input({ action: "press", target: "A0", cycles: 1000 }, 1500);
  session.run(4000);
  const columns = session.timeline.columns(4000, 4);
  expect(columns.map(({ high, low }) => `${high & 1}${low & 1}`)).toEqual(["10", "11", "11", "10"]);
  expect(columns.every(({ mode }) => mode === "running")).toBe(true);
});

test("history and timeline stay bounded", () => {
  const body = `${OUTPUT_B} / INTSB 0,2 / SEI / ${SPIN}`;
  const session = new Session(firmwareOf(body, { interrupt: `INTCB 2,2 / ${TOGGLE} / IRET` }));
  session.run(2 * MOST_SNAPSHOTS * SNAPSHOT_INTERVAL);
  expect(session.history.snapshots).toHaveLength(MOST_SNAPSHOTS);
  expect(session.timeline.events("output").length).toBeLessThan(2 * EVENTS_KEPT);
  expect(session.stepBack("instruction")).toBe(true);
});
