import { expect, test } from "vitest";
import { parseInput } from "../../runtime/inputs/parse-input.ts";
import { runFirmware } from "../../runtime/run.ts";
import { wavOf } from "../sound/media.ts";
import { sine } from "../sound/signals.ts";
import { compileText, printedBy } from "../support/firmware.ts";
import { prints } from "./cases.ts";

const AFTER =
  "async function after(ms: u16, value: u8): Promise<u8> { await delay(ms); return value; }";
const TICK = "async function tick(name: u4) { for (;;) { await delay(10); console.log(name); } }";

prints(
  "promises give their results",
  `${AFTER} const [a, b] = await Promise.all([after(30, 1), after(10, 2)]);
   console.log(a, b, await Promise.race([after(30, 3), after(10, 4)]), (await after(1, 5)) + (await after(1, 6)));
   const later = after(5, 9); console.log("started"); console.log(await later);`,
  "1 2 4 11",
  "started",
  "9",
);

prints(
  "stopping a task ends the calls that it awaits",
  `${TICK} const both = task(async () => { await Promise.all([tick(1), tick(2)]); });
   both.start(); await delay(15); both.stop(); await delay(50); console.log("end");`,
  "1",
  "2",
  "end",
);

prints(
  "the loser of a race goes on after its task is stopped",
  `async function slow() { await delay(30); console.log("loser"); }
   const racer = task(async () => { await Promise.race([slow(), delay(5)]); await delay(100); console.log("never"); });
   racer.start(); await delay(15); racer.stop();`,
  "loser",
);

prints(
  "a background call restarts from the same place, and not from another",
  `async function say(what: u4) { await delay(20); console.log(what); }
   async function begin(what: u4) { say(what); }
   await begin(1); const other = task(() => begin(2)); other.start(); await delay(5); say(3);`,
  "2",
  "3",
);

const pressing = (...presses: string[]) => ({
  inputs: presses.map((text) => parseInput("press", text)),
});

test("handlers are attached in constant loops, callbacks and async functions", async () => {
  const source = `const keys = [0, 1].map((bit) => button(port.A.pin(bit)));
    for (let i = 0; i < keys.length; i++) keys[i].onPress(() => console.log("for", i));
    keys.forEach((key, i) => key.onRelease(() => console.log("each", i)));
    async function main() { const go = button(port.A.pin(2)); await go.pressed(); console.log("go"); }
    main();`;
  expect(await printedBy(source, pressing("keys[1]@10ms", "go@300ms"))).toEqual([
    "for 1",
    "each 1",
    "go",
  ]);
});

test("a choice of strings is a choice of the sounds that they name", async () => {
  const [win, lose] = [440, 220].map((hertz) => wavOf(sine(hertz, 0.02, 8000), 8000));
  const main = `const phrase = (name: string) => voice(\`\${name}.wav\`);
    for (let i = 0; i < port.A.read() - 13; i++) await say(0, [phrase(i > 0 ? "win" : "lose")]);`;
  const build = await compileText({ "main.ny6.ts": main, "win.wav": win, "lose.wav": lose });
  const started = runFirmware(build, {}).sounds.filter(({ event }) => event === "start");
  expect(started.map(({ name }) => name)).toEqual(["lose.wav", "win.wav"]);
});

test("a part is named after what holds it", async () => {
  const { debugInfo } =
    await compileText(`function lampOn(bit: u4): Led { const made = led(port.B.pin(bit)); return made; }
    class Car { readonly light = lampOn(0); }
    const car = new Car(); const row = [lampOn(1), lampOn(2)]; car.light.on(); row[0].on(); led(port.C.pin(3)).on();`);
  expect(debugInfo.parts.map(({ name }) => name)).toEqual([
    "car.light",
    "row[0]",
    "row[1]",
    "ledC3",
  ]);
});
