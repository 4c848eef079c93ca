// Handing out and handing in, between a teacher's browser and a student's.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { unzipSync, zipSync } from "fflate";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { emptyProgress } from "../../tools/learn/progress.ts";
import { zipOfWork } from "../../tools/share/work-file.ts";
import { courseFile, OWN_COURSE } from "../learn/own-course.ts";
import { enterFolder, ny6 } from "../support/command-line.ts";
import { launchChromium } from "../web/browser.ts";
import {
  click,
  downloaded,
  drop,
  hearSound,
  replaceText,
  see,
  showTab,
  started,
  visit,
} from "../web/page.ts";
import { startServer } from "../web/site.ts";

const PICTURES = new URL("../../build/classroom/", import.meta.url).pathname;

let browser: Browser;
let server: Awaited<ReturnType<typeof startServer>>;
beforeAll(async () => {
  [server, browser] = await Promise.all([startServer(), launchChromium()]);
});
afterAll(async () => {
  server?.stop();
  await browser?.close();
});

const pick = (page: Page, name: string, buffer: Uint8Array) =>
  page.setInputFiles("input[type=file]", {
    name,
    mimeType: "application/zip",
    buffer: Buffer.from(buffer),
  });

/** Answers the next question, and gives its text. */
const answer = (page: Page, isYes: boolean) =>
  page.waitForEvent("dialog").then(async (dialog) => {
    await (isYes ? dialog.accept() : dialog.dismiss());
    return dialog.message();
  });

test("a link brings an edited example, with its sound, and replaces nothing", async () => {
  const teacher = await visit(browser, server.url);
  await replaceText(
    teacher,
    '// 老师\nconst sound = voice("ding-dong.wav");\nonTimer(600, () => play(0, sound));\n',
  );
  await click(teacher, "Share");
  const link = await teacher.getByRole("textbox", { name: "A link" }).inputValue();

  const student = await visit(browser, server.url);
  await replaceText(student, "// the student's own\n");
  await student.goto(link);
  await see(student, "#editor", "老师");
  await student.locator("#device").click();
  await hearSound(student);
  await student.reload();
  await see(student, "#editor", "老师");
  await student.selectOption("#projects", "example/doorbell");
  await see(student, "#editor", "the student's own");
  await student.goto(link.slice(0, -12));
  await see(student, ".banner", "damaged or cut short");
});

test("handed-in work with a module above its folder opens as a project of its own", async () => {
  const page = await visit(browser, `${server.url}#lesson/lamp`);
  const entry = "desk/lesson-lamp.ny6.ts";
  const files = { [entry]: 'import "../shared.ny6.ts";\n', "shared.ny6.ts": "" };
  const projects = [{ id: "lesson/lamp", title: "From home", entry, files }];
  const work = zipOfWork({ student: "a", progress: emptyProgress(), projects });
  await Promise.all([answer(page, true), pick(page, "a.zip", work)]);
  await page.selectOption("#projects", { label: "From home" });
  await see(page, "#build-status.fine", entry);
});

test("a project goes out and comes in as one zip, and one that climbs out is refused", async () => {
  const page = await visit(browser, `${server.url}#example/talking-clock`);
  await click(page, "Share");
  const zip = await downloaded(page, "Download as a zip");
  expect(Buffer.from(unzipSync(zip)["main.ny6.ts"])).toEqual(
    readFileSync("examples/talking-clock/main.ny6.ts"),
  );
  await pick(page, "clock.zip", zip);
  await see(page, '#projects:has(optgroup[label="Received"])');
  await started(page);
  expect(page.url()).toContain("#received/");
  await pick(page, "odd.zip", zipSync({ "../main.ny6.ts": new Uint8Array() }));
  await see(page, ".banner", "not a path inside");
  await showTab(page, "Files");
  await Promise.all([answer(page, true), click(page, "Remove project")]);
  expect(await page.locator('optgroup[label="Received"]').count()).toBe(0);
});

test("a dropped file of nonsense is never said to be built", async () => {
  const page = await visit(browser, `${server.url}#lesson/lamp`);
  await drop(page, "junk.ny6.ts", new TextEncoder().encode("not a program"));
  await see(page, ".banner", "is still lesson-lamp.ny6.ts");
  await see(page, "#editor", "green.on()");
  await showTab(page, "junk.ny6.ts");
  await see(page, "#unbuilt", "junk.ny6.ts is not built");
  await see(page, "#build-status", "Built lesson-lamp.ny6.ts");
  await page.screenshot({ path: `${PICTURES}laptop-unbuilt.png` });
  await page.locator("#unbuilt button").click();
  await see(page, "#build-status.error", "junk.ny6.ts");
});

test("a voice is recorded over a lesson's, or the page says why not", async () => {
  const page = await visit(browser, `${server.url}#lesson/speech`, { permissions: [] });
  await showTab(page, "Files");
  await click(page, "Record");
  const record = page.locator("dialog").getByRole("button", { name: "Record" });
  await record.click();
  await see(page, "dialog", "microphone cannot be used");
  await page.context().grantPermissions(["microphone"]);
  await click(page, "no.wav");
  await record.click();
  await see(page, "dialog", "Speak now");
  await page.waitForTimeout(2500);
  await click(page, "Stop");
  await see(page, "dialog", /Recorded [12]\.\d s/);
  await page.screenshot({ path: `${PICTURES}laptop-record.png` });
  await Promise.all([answer(page, true), click(page, "Keep")]);
  const wav = await downloaded(page, "Download no.wav");
  expect([wav.toString("latin1", 8, 12), wav.readUInt32LE(24)]).toEqual(["WAVE", 16_000]);
  await replaceText(page, 'const no = voice("no.wav");\nonTimer(3000, () => play(0, no));\n');
  await hearSound(page);
});

test("the last lesson ends in the factory's files", async () => {
  const page = await visit(browser, `${server.url}#lesson/project`);
  await replaceText(page, courseFile("project/solution.ny6.ts"));
  await click(page, "Check");
  await see(page, "#verdict .passed", "Factory files");
  await click(page, "Share");
  const files = unzipSync(await downloaded(page, "Factory files"));
  expect(Buffer.from(files["FACTORY.txt"]).toString()).toContain("for the NY6A");
});

test("a teacher's course runs from a disk; its work is marked, and restored only after asking", async () => {
  enterFolder(OWN_COURSE);
  await ny6("web", "--course", "mine", "--out", "site");
  const site = pathToFileURL("site/index.html").href;
  const page = await visit(browser, site);
  await see(page, "#lesson h2", "Echo <b>it</b>");
  expect(await page.locator("#lesson a").allInnerTexts()).toEqual(["the club"]);
  await replaceText(page, OWN_COURSE["mine/lamp/solution.asm"]);
  await click(page, "Check");
  await see(page, "#verdict .passed");
  await click(page, "Share");
  await page.getByLabel("Your name").fill("学生一");
  const work = await downloaded(page, "Hand in");
  mkdirSync("class");
  writeFileSync("class/work.zip", work);
  const { students } = (await ny6("learn", "--course", "mine", "--mark", "class", "--json")).json;
  expect(students).toMatchObject([{ student: "学生一", marks: [{ result: "pass" }], notes: [] }]);

  const other = await visit(browser, site);
  await replaceText(other, "; precious\n");
  const [question] = await Promise.all([answer(other, false), pick(other, "work.zip", work)]);
  expect(question).toMatch(/学生一.*replaces your saved work in: 1\. Echo/s);
  await see(other, "#editor", "precious");
  await Promise.all([answer(other, true), pick(other, "again.zip", work)]);
  await see(other, "#editor", "MVTA PA");
  await see(other, "#task", "1 of 1 passed");

  await click(other, "简体中文");
  await see(other, "#task .primary", "检查");
  await see(other, "#editor", "MVTA PA");
  const [manual] = await Promise.all([
    other.waitForEvent("popup"),
    other.getByText("手册").click(),
  ]);
  await manual.locator("main").getByRole("link", { name: "每条事实都标有等级" }).click();
  await see(manual, "article:target h1", /chip|NY6/);
  await manual.screenshot({ path: `${PICTURES}laptop-manual.png` });
});
