// The playground as a user meets it, in real Chromium.
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { courseFile } from "../learn/own-course.ts";
import { mpegTone, toneWav } from "../sound/media.ts";
import { enterFolder, ny6 } from "../support/command-line.ts";
import { findChromium, launchChromium } from "./browser.ts";
import {
  click,
  downloaded,
  drop,
  hearSound,
  replaceText,
  see,
  showTab,
  sourceLine,
  started,
  visit,
} from "./page.ts";
import { startServer } from "./site.ts";

const isSkipped = !findChromium() && !process.env.CI;
if (isSkipped)
  process.stderr.write(
    "Skipped the playground's browser tests: no Chromium on the PATH or in NY6_CHROMIUM.\n",
  );

const COUNTER = `const key = button(port.A.pin(0));
const lamp = led(port.B.pin(0));
let presses: u8 = 0;
key.onPress(() => {
  presses++;
  lamp.toggle();
  console.log("<b>press</b>", presses);
});
`;

const PARTS = `const pad = keypad({ rows: [port.C.pin(0), port.C.pin(1)], columns: [port.C.pin(2), port.C.pin(3)], labels: ["1", "2", "3", "go"] });
const digit = sevenSegment([port.D.pin(0), port.D.pin(1), port.D.pin(2), port.D.pin(3), port.E.pin(0), port.E.pin(1), port.E.pin(2)]);
const mode = slideSwitch([port.B.pin(0)], { labels: ["stop", "spin"] });
const wheel = motor(port.B.pin(1), port.B.pin(2));
const eye = irReceiver(port.F.pin(0));
const line = serial(port.F.pin(1));
const sensor = comparator();
pad.onPress((key) => digit.show(key));
mode.onChange((position) => (position ? wheel.forward() : wheel.stop()));
eye.onCommand((command) => line.printLine(command));
sensor.onChange((isHigh) => assert(!isHigh, "too bright"));
eye.onCommand(() => port.F.pin(0).output());
`;

let browser: Browser;
let server: Awaited<ReturnType<typeof startServer>>;

/** Puts `value`, if given, into the playground's database, and gives what is there. */
const stored = (page: Page, key: string, value?: unknown) =>
  page.evaluate(`new Promise((resolve) => {
    indexedDB.open("ny6-playground").onsuccess = ({ target: { result } }) => {
      const store = result.transaction("files", "readwrite").objectStore("files");
      const [key, value] = ${JSON.stringify([key, value])};
      if (value) store.put(value, key);
      const reading = store.get(key);
      store.transaction.oncomplete = () => resolve(reading.result);
    };
  })`);

/** Works every kind of part, the last into a fault, which is shown at its line. */
async function workEveryPart(page: Page) {
  await replaceText(page, PARTS);
  await page.getByRole("button", { name: "pad.go" }).press("Space");
  await see(page, '.digit[aria-label="digit: 3"]');
  await click(page, "spin");
  await see(page, ".motor", "forward");
  await page.getByLabel("Code to send").fill("0x10:42");
  await click(page, "Send");
  await see(page, ".serial .readout", "42");
  await see(page, "#problems .warning", /Pin F0 drives low.*first happened at/);
  await page.getByRole("slider", { name: "sensor.plus" }).fill("1");
  await page.getByRole("slider", { name: "sensor.minus" }).fill("2");
  await page.getByRole("slider", { name: "sensor.plus" }).fill("2.5");
  await see(page, "#problems .error", "too bright");
  await see(page, "#editor .current-line", "assert");
}

describe.skipIf(isSkipped)("in Chromium", { timeout: 240_000 }, () => {
  beforeAll(async () => {
    [server, browser] = await Promise.all([startServer(), launchChromium()]);
  }, 240_000);
  afterAll(async () => {
    server?.stop();
    await browser?.close();
  });

  test("a mistake is shown and mended, and toys are played with and debugged", async () => {
    const page = await visit(browser, `${server.url}#own/toy`);
    await replaceText(page, COUNTER.replace("toggle", "togle"));
    await see(page, "#problems .error", "togle");
    await see(page, ".cm-lintRange-error");

    await click(page, "main.ny6.ts:6");
    await page.keyboard.press("End");
    for (const _ of "le();") await page.keyboard.press("Backspace");
    await page.keyboard.press("Control+Space");
    await see(page, ".cm-completionLabel", "toggle");
    await page.keyboard.type("gle();");
    await started(page);

    await sourceLine(page, "presses++").click();
    await see(page, "#assembly .linked-line", "presses++");
    await see(page, "#assembly .note", /main.ny6.ts:5.*words/);
    await page.locator("#assembly .cm-line", { hasText: "lamp.toggle" }).first().click();
    await see(page, "#editor .linked-line", "lamp.toggle");

    await click(page, "key");
    await see(page, '.lamp[aria-label="lamp: on"]');
    await showTab(page, "Log");
    await see(page, "#log", "<b>press</b> 1");

    await sourceLine(page, "presses++").click();
    for (const key of ["F9", "F2", "1"]) await page.keyboard.press(key);
    await see(page, "#editor .current-line", "presses++");
    await showTab(page, "Registers and RAM");
    await click(page, "Step a line");
    await see(page, "#editor .current-line", "lamp.toggle");
    await see(page, '.pages .changed[title*="presses"]', "2");
    await see(page, "#assembly .current-line");
    await showTab(page, "Variables");
    await see(page, "#variables li", "presses: u8 = 2");
    await click(page, "Step back a line");
    await see(page, "#variables li", "presses: u8 = 1");

    await page.getByLabel("Add an expression").fill("presses * 7");
    await page.keyboard.press("Enter");
    await see(page, "#variables li", "presses * 7 = 7");
    await sourceLine(page, "presses++").click();
    await page.keyboard.press("Shift+F9");
    await page.getByLabel("Breakpoint at line 5").fill("log seen {presses + 40}");
    await page.keyboard.press("Enter");
    await see(page, "#editor .breakpoint.ruled", "5");
    await page.keyboard.press("Control+Home");
    await page.keyboard.press("Enter");
    await see(page, "#editor .breakpoint.ruled", "6");
    await see(page, "#variables li", "presses * 7 = 0");
    await click(page, "key");
    await showTab(page, "Log");
    await see(page, "#log", "seen 40");
    await showTab(page, "Variables");

    await sourceLine(page, "presses++").click();
    await page.keyboard.press("F9");
    await replaceText(page, "const n: u8 = 0;\nwhile (true) port.B.write(n++);");
    await see(page, "#problems", "cannot be assigned");
    await page.keyboard.press("Control+.");
    await see(page, "#editor .cm-line", "let n: u8");
    await see(page, ".pill", "awake");
    await see(page, "#variables li", "n: u8");
    await sourceLine(page, "let n").getByText("n", { exact: true }).hover();
    await see(page, ".help-card", "n: 0 to 255, 2 nibbles");
    await click(page, "Pause");
    await see(page, ".pill", "paused");

    await workEveryPart(page);
  });

  test("a dropped MP3 is heard, and work survives a switch and is shared with another tab", async () => {
    const page = await visit(browser, server.url);
    await started(page);
    await drop(page, "notes.txt", new Uint8Array(1));
    await see(page, ".banner", "notes.txt is not a WAV");
    await drop(page, "<i>hum.mp3", mpegTone(40));
    await click(page, "Use it in the program");
    await see(page, "#editor", 'const iHumSound = voice("<i>hum.mp3");');
    await replaceText(
      page,
      'const hum = voice("<i>hum.mp3");\nonTimer(600, () => play(0, hum));\n',
    );
    await hearSound(page);
    await see(page, "#speaker", "<i>hum.mp3");

    await page.selectOption("#projects", "own/assembly");
    await see(page, "#editor", "NY6.h");

    const other = await page.context().newPage();
    await other.goto(`${server.url}#example/doorbell`);
    await see(other, "#speaker", "<i>hum.mp3");
    await page.selectOption("#projects", "example/doorbell");
    await see(page, "#editor", "onTimer(600");
    await replaceText(other, "// from the other tab\n");
    await see(page, "#editor", "from the other tab");
  });

  test("a lesson fails, gives a hint and passes; newer saved work is left alone", async () => {
    const page = await visit(browser, `${server.url}#lesson/lamp`);
    await click(page, "Check");
    await see(page, "#verdict .failed", /Expected:.*Instead:.*Given: pin A0 low/);
    await click(page, "Hint");
    await replaceText(page, courseFile("lamp/solution.ny6.ts"));
    await click(page, "Check");
    await see(page, "#verdict .passed", /lesson-lamp.ny6.ts passed.*model answer/);
    await page.locator("#editor .cm-content").press("Enter");
    await see(page, "#verdict", "changed since the last check");
    await started(page);
    await page.getByRole("button", { name: "A0", exact: true }).click({ button: "right" });
    await click(page, "Restart");
    await see(page, '.lamp[aria-label="red: on"]');

    const [key, newer] = ["own/assembly:main.asm", { version: 2, text: "precious" }];
    await stored(page, key, newer);
    await page.reload();
    await click(page, "Hint");
    await see(page, "#task", /Hint 1 of.*1 of \d+ passed/);
    await see(page, ".banner", "newer release");
    await page.selectOption("#projects", "own/assembly");
    await replaceText(page, "        MVLX 1\n");
    await see(page, "#problems .error", "MVLX");
    expect(await stored(page, key)).toEqual(newer);
    await click(page, "Discard it");
    expect(await stored(page, key)).toMatchObject({ version: 1, contents: "        MVLX 1\n" });
  });

  test("the static site works from file://, and downloads what ny6 build makes", async () => {
    const text = 'const tone = voice("tone.wav");\nonTimer(600, () => play(0, tone));\n';
    enterFolder({ "beep.ny6.ts": text, "tone.wav": toneWav(440, 300) });
    await ny6("web", "beep.ny6.ts", "--out", "site");
    await ny6("build", "beep.ny6.ts", "-o", "build");
    const page = await visit(browser, pathToFileURL("site/index.html").href);
    await started(page);
    const rom = readFileSync("build/beep.rom");
    expect(await downloaded(page, "Download ROM")).toEqual(rom);
    writeFileSync("again.asm", await downloaded(page, "Download Assembly"));
    await ny6("build", "again.asm", "-o", "build");
    expect(readFileSync("build/again.rom")).toEqual(rom);
    await hearSound(page);

    await replaceText(page, "// edited in the page\n");
    writeFileSync("beep.ny6.ts", "// edited on the disk\n");
    await ny6("web", "beep.ny6.ts", "--out", "site");
    await page.reload();
    await see(page, "#editor", "edited in the page");
    await click(page, "Use the new original");
    await see(page, "#editor", "edited on the disk");
  });
});
