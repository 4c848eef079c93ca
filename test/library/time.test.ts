import { describe, expect, test } from "vitest";
import { expectTimes, logs, run, times } from "./support.ts";

/** Computes for about 150 ms without a wait. */
const CRUNCH = `
let x: u16 = port.A.read();
function crunch(): void { for (let i = 0; i < 6000; i++) x = x * 5 + (x >> 7) + 1; }
`;

describe("delay", () => {
  test("a chain of short waits does not drift", async () => {
    const report = await run(`for (let i = 0; i < 3000; i++) await delay(1); port.B.write(1);`);
    expectTimes(times(report, "B0"), [3000], 1.5);
    expect(report.end).toBe("asleep");
  });

  test("a time computed at run time may be zero or negative", async () => {
    const report = await run(`const n = port.A.read();
      await delay(n - 15); await delay(n - 100); port.B.write(1); await delay(n * 100); port.B.write(0);`);
    expectTimes(times(report, "B0"), [0, 1500], 1.5);
  });

  test("a stopped task does not keep the chip awake", async () => {
    const report = await run(`const long = task(() => delay(5000));
      long.start(); await delay(10); long.stop();`);
    expect(report.end).toBe("asleep");
    expect(report.ms).toBeLessThan(13);
  });
});

describe("onTimer", () => {
  test("counts from the call, stops, and starts a whole period afresh", async () => {
    const report = await run(`await delay(30);
      const timer = onTimer(100, () => port.B.pin(0).toggle());
      await delay(250); timer.stop(); await delay(100); timer.start(); await delay(150); timer.stop();`);
    expectTimes(times(report, "B0"), [130, 230, 480], 1.5);
    expect(report.end).toBe("asleep");
  });

  test("fires once after a long computation, and keeps its phase", async () => {
    const source = `${CRUNCH} onTimer(20, () => port.B.pin(0).toggle());
      crunch(); console.log(x);`;
    const report = await run(source, "--for 1s");
    const [late, ...rest] = times(report, "B0");
    expect(report.log[0].ms).toBeGreaterThan(60);
    expectTimes([late], [report.log[0].ms], 1);
    const first = Math.ceil(late / 20) * 20;
    expectTimes(rest.slice(0, 3), [first, first + 20, first + 40], 1.5);
  });

  test.each([
    ["", 2],
    [`, { whenBusy: "restart" }`, 6],
  ])("a handler that is still waiting: options '%s'", async (options, starts) => {
    const source = `onTimer(10, async () => { console.log("in"); await delay(25); }${options});`;
    expect(logs(await run(source, "--for 65ms"))).toHaveLength(starts);
  });
});

test("a stopwatch counts through a long computation, and holds its reading when stopped", async () => {
  const report = await run(`${CRUNCH} const watch = stopwatch();
    watch.start(); crunch(); watch.stop(); console.log(watch.ms(), x); await delay(20); console.log(watch.ms());`);
  const readings = logs(report).map((text) => Number.parseInt(text));
  expectTimes(readings, [report.log[0].ms, report.log[0].ms], 1.5);
  expect(report.end).toBe("asleep");
});

describe("until", () => {
  test("halts without a timeout, and is tested after a pin changes", async () => {
    const report = await run(
      `console.log(await until(() => !port.C.pin(2).read()));`,
      "--drive C2=0@2s",
    );
    expect(logs(report)).toEqual(["true"]);
    expectTimes([report.log[0].ms], [2000], 1);
    expect(report.power.haltMs).toBeGreaterThan(1995);
  });

  test("sees a change that a later task makes just before the chip would sleep", async () => {
    const report = await run(`let step = 0;
      const first = task(async () => { await until(() => step === 2); console.log("first"); });
      const second = task(async () => { await until(() => step === 1); step = 2; });
      const third = task(async () => { await delay(5); step = 1; });
      first.start(); second.start(); third.start();`);
    expect(logs(report)).toEqual(["first"]);
  });

  test("tells whether the condition or the timeout came first", async () => {
    const source = `const low = () => !port.A.pin(0).read();
      console.log(await until(low, 50)); console.log(await until(low, 500));`;
    const report = await run(source, "--drive A0=0@100ms");
    expect(logs(report)).toEqual(["false", "true"]);
    expectTimes([report.log[0].ms, report.log[1].ms, report.ms], [50, 100, 100], 2);
  });
});

describe("task", () => {
  test("runs from the next turn on, and restarts from its beginning", async () => {
    const report =
      await run(`const t = task(async () => { console.log("a"); await delay(20); console.log("b"); });
      console.log(t.isRunning()); t.start(); console.log(t.isRunning());
      await delay(10); t.start(); await delay(30); console.log(t.isRunning());`);
    expect(logs(report)).toEqual(["false", "true", "a", "a", "b", "false"]);
  });

  test("may restart and stop itself", async () => {
    const report = await run(`let n = 0;
      const t: Task = task(async () => {
        console.log(++n);
        if (n < 3) t.start(); else t.stop();
        await delay(0);
        console.log("never");
      });
      t.start();`);
    expect(logs(report)).toEqual(["1", "2", "3"]);
  });
});

describe("doze", () => {
  test.each([50, 1000, 60_000])("%i ms pass in slow mode", async (ms) => {
    const report = await run(`await doze(${ms}); port.B.write(1);`, `--for ${ms + 100}ms`);
    expectTimes(times(report, "B0"), [ms], 15 + ms * 0.003);
    expect(report.power.slowMs).toBeGreaterThan(0.95 * ms);
  });

  test("a button is served meanwhile, and does not end it", async () => {
    const source = `const key = button(port.A.pin(0)); key.onPress(() => port.B.pin(1).toggle());
      await doze(5000); port.B.pin(0).write(true);`;
    const report = await run(source, "--press key@1s --press key@3100ms");
    expectTimes(times(report, "B1"), [1016, 3116], 2);
    expectTimes(times(report, "B0"), [5000], 150);
    expect(report.end).toBe("asleep");
  });

  test("counts on while a delay keeps the chip running", async () => {
    const report = await run(`delay(700); await doze(1000); port.B.write(1);`);
    expectTimes([...times(report, "B0"), report.power.runMs], [1000, 700], 15);
  });

  test("onInactive counts from the last touch, and fires once", async () => {
    const source = `const key = button(port.A.pin(0)); onInactive(2000, () => port.B.pin(0).toggle());`;
    const report = await run(source, "--for 20s --press key@1s --press key@10s");
    expectTimes(times(report, "B0"), [3096, 12_096], 20);
    expect(report.power.haltMs).toBeGreaterThan(14_000);
  });
});

describe("onInterrupt", () => {
  test("each base-timer source keeps its period beside the clock", async () => {
    const source = ["256us", "512us", "1024us", "16384us"]
      .map((name, bit) => `onInterrupt("${name}", () => port.B.pin(${bit}).toggle());`)
      .join("\n");
    const report = await run(`${source} await delay(90); port.C.write(1);`, "--for 100ms");
    expect([0, 1, 2, 3].map((bit) => times(report, `B${bit}`).length)).toEqual([390, 195, 97, 6]);
    expectTimes(times(report, "C0"), [90], 1.5);
  });

  test("a routine that shares the clock's source starts at its own line", async () => {
    const source = `await delay(10); let n = 0; onInterrupt("512us", () => { n++; });
      await delay(10); console.log(n >= 19 && n <= 20);`;
    expect(logs(await run(source, "--for 30ms"))).toEqual(["true"]);
  });

  test("the timer's interrupt keeps the chip running until the timer stops", async () => {
    const report = await run(`let n = 0;
      onInterrupt("timer", () => { port.B.pin(0).toggle(); if (++n === 3) sfr.ONOFF = 0; });
      sfr.TMCS = 3; sfr.RTM0 = 6; sfr.RTM1 = 0; sfr.ONOFF = 1;`);
    expectTimes(times(report, "B0"), [1, 2, 3], 0.1);
    expect(report.end).toBe("asleep");
  });

  test("the SPI's and the comparator's", async () => {
    const source = `const level = comparator(); level.start();
      onInterrupt("comparator", () => { port.C.pin(0).write(true); level.stop(); });
      onInterrupt("spi", () => port.C.pin(1).write(true));
      sfr.SPIV = 2; sfr.SPIC = 1; sfr.SPID0 = 0; sfr.SPID1 = 0;`;
    const report = await run(
      source,
      "--set level.minus=1@0ms --set level.plus=0@0ms --set level.plus=2@30ms",
    );
    expectTimes([...times(report, "C1"), ...times(report, "C0")], [0, 30], 0.5);
  });

  test("a pin write is not undone by one that it interrupts", async () => {
    const source = `onInterrupt("256us", () => port.B.pin(0).toggle());
      for (;;) port.B.pin(1).toggle();`;
    expect(times(await run(source, "--for 50ms"), "B0")).toHaveLength(195);
  });
});

test("a timer that is stopped forgets a tick that came during a computation", async () => {
  const report = await run(`const timer = onTimer(5, () => console.log("tick"));
    const watch = stopwatch(); watch.start(); while (watch.ms() < 8) {}
    watch.stop(); timer.stop(); await delay(20); console.log("end");`);
  expect(logs(report)).toEqual(["end"]);
});
