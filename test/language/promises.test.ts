// Promises and background calls, against Node.
import { expect, test } from "vitest";
import { printedBy } from "../support/firmware.ts";
import { prints, reports } from "./cases.ts";
import { agrees, onChip } from "./node.ts";

const AFTER = "async function after(ms: u16, value: i8) { await delay(ms); return value; }";
const SHOW = "async function show(ms: u16, value: i8) { await delay(ms); out(value); }";

agrees(
  "two tasks inside one function have their own calls in its race",
  `${AFTER} async function first(ms: u16) { out(await Promise.race([after(900, 0), after(ms, ms > 200 ? 2 : 1)])); }
   task(() => first(100)).start(); task(() => first(600)).start(); await delay(300); out(5);`,
);

agrees(
  "a race names the first to finish, however late it is read",
  `${AFTER} const first = Promise.race([after(60, -1), after(10, 7)]); await delay(80); out(await first);
   const [inner] = await Promise.all([Promise.race([after(30, 1), after(10, 2)]), delay(60)]); out(inner);
   out(await Promise.race([Promise.all([after(10, 1), after(50, 2)]).then(() => 3), after(30, 4)]));`,
);

agrees(
  "the rounds of a constant loop or a `forEach` all run",
  `${SHOW} [30, 10, 20].forEach(async (ms, i) => { await delay(ms); out(i); }); await delay(50);
   const begin = (i: number) => { show(30 - i * 10, i + 10); };
   for (let i = 0; i < 3; i++) begin(i); await delay(50);
   for (const n of [20, 21]) { show(30, n); await delay(10); }`,
);

agrees(
  "a background call keeps its own round's variables",
  `async function later(note: { pitch: number }) { await delay(50); out(note.pitch); }
   for (let i = 0; i < 3; i++) { const note = { pitch: 60 + i }; if (i === 0) later(note); }`,
);

agrees(
  "promises may be chosen at run time, kept in an array, and chained",
  `${AFTER} class Up { async run() { await delay(5); return 1; } } class Down { async run() { await delay(9); return 2; } }
   const effects = [new Up(), new Down()];
   for (let i = 0; i < 2 + zero; i++) out((await Promise.all([effects[i].run(), delay(20)]))[0]);
   const pending: Promise<number>[] = []; for (let i = 0; i < 3; i++) pending.push(after(30 - i * 10, i));
   out(await Promise.race(pending)); out(await pending[0]);
   after(10, 4).then((n) => out(n)); out(await after(30, 5).then((n) => n + 1).finally(() => out(9)));`,
);

agrees(
  "`finally` runs on every way out",
  `function find(n: number) { for (let i = 0; i < 3; i++) { try { try { if (i === n) return i; if (i === 1) continue; out(10); } finally { out(20 + i); } } finally { out(30); } } return -1; }
   const early = (() => { let n = 1; try { return n; } finally { n++; } })();
   out(find(2 + zero)); out(early);
   async function wait() { try { await delay(5); out(1); } finally { out(2); } } await wait();`,
);

prints(
  "`finally` runs when its task is stopped or restarted, inner blocks first",
  `async function drive(speed: u4) { try { await delay(100); console.log("never"); } finally { console.log("brake", speed); } }
   const trip = task(async (speed: u4) => { try { await Promise.all([drive(speed), delay(200)]); } finally { console.log("park"); } });
   trip.start(1); await delay(10); trip.start(2); await delay(10); trip.stop(); console.log("stopped"); trip.stop();`,
  "brake 1",
  "park",
  "brake 2",
  "park",
  "stopped",
);

prints(
  "a task that stops itself cleans up when it comes to its end",
  `const self: Task = task(async () => { try { await delay(5); self.stop(); console.log("on"); await delay(5); console.log("never"); } finally { console.log("off"); } });
   self.start();`,
  "on",
  "off",
);

prints(
  "a handler that is restarted cleans up first",
  `let n: u4 = 0;
   const timer = onTimer(10, async () => { const mine = ++n; try { await delay(15); } finally { console.log(mine); } }, { whenBusy: "restart" });
   await delay(25); timer.stop();`,
  "1",
  "2",
);

prints(
  "a timer's period may come from the run, and change",
  `const clock = stopwatch(); clock.start(); let period = 20 + zero;
   const timer: Timer = onTimer(period, () => { console.log(Math.round(clock.ms() / 10)); if (period > 20) { timer.stop(); clock.stop(); } else timer.start((period = 50)); });`,
  "2",
  "7",
);

reports(
  "a call that one event can make twice gets a warning",
  `async function flash(n: number) { await delay(5); console.log(n); }
   function twice(n: number) { flash(n); } // restarted-call: restarts \`flash\`
   twice(1); twice(2);
   for (let i = 0; i < 3 + zero; i++) flash(i); // restarted-call: await
   for (let i = 0; i < 3 + zero; i++) { flash(i); await delay(1); }
   const lamp = led(port.B.pin(0)); for (let i = 0; i < 3 + zero; i++) lamp.fade(i, 10);`,
);

agrees(
  "a call is not lost if a loop waits before the next, or if it is on another object",
  `${SHOW} class Timer { async run(ms: number) { await delay(ms); out(ms); } } const timers = [new Timer(), new Timer()];
   for (let n = 0; n < 2 + zero; n++) { show(5, n); for (const ms of [4, 6]) await delay(ms); }
   for (let i = 0; i < 2 + zero; i++) timers[i].run(20 + i * 10);`,
);

test("a call on the same chosen object twice gets a run warning", async () => {
  const source = `class Timer { async run() { await delay(5); this.n++; } n = 0; } const timers = [new Timer(), new Timer()];
    for (let i = 0; i < 2 + zero; i++) timers[zero].run();`;
  expect((await onChip(source, false)).said).toEqual([expect.stringMatching(/restarts the call/)]);
});

agrees(
  "a resolved promise is a promise",
  `const ready = Promise.resolve(zero); ready.then((n) => out(n + 3)); await delay(5); out(await ready);`,
);

test("a long loop that waits shares its call, and says so if that loses one", async () => {
  const loop = (ms: number) =>
    `${SHOW} for (let i = 0; i < 20; i++) { show(${ms}, i); await delay(10); }`;
  expect((await onChip(loop(5), false)).said).toEqual([]);
  expect((await onChip(loop(15), false)).said).toEqual([
    expect.stringMatching(/restarts the call of `show`/),
  ]);
});

test("a loop whose tasks do not fit still builds", async () => {
  const source = `async function keep(n: u4) { const list = array<u8>(30); list[n] = n; await delay(1); console.log(list[port.A.read()]); }
    for (let i = 0; i < 8; i++) { keep(i); await delay(5); }`;
  expect(await printedBy(source)).toHaveLength(8);
});

reports(
  "what a `finally` block cannot do",
  `async function a() { try { await delay(1); } finally { await delay(1); } } // cannot-wait: stopped
   function b() { try { return 1; } finally { return 2; } } // unsupported: left early
   await a(); b();`,
);
