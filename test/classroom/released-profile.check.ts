// A browser profile that the first release wrote, opened by today's page at the same address.
// NY6_RELEASE names a built copy of that release; without it, one is built from Git's history.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { chromium, type Page } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { packageRoot } from "../../tools/host/package-root.ts";
import { courseFile } from "../learn/own-course.ts";
import { toneWav } from "../sound/media.ts";
import { enterFolder } from "../support/command-line.ts";
import { launchOptions } from "../web/browser.ts";
import { click, downloaded, drop, replaceText, see, showTab, started } from "../web/page.ts";
import { startServer } from "../web/site.ts";

const RELEASE = "cdbc2a9";
const HUM = toneWav(330, 100);

function buildRelease(folder: string) {
  mkdirSync(folder);
  const input = execFileSync("git", ["archive", RELEASE], {
    cwd: packageRoot(),
    maxBuffer: 2 ** 28,
  });
  execFileSync("tar", ["-x"], { cwd: folder, input });
  execFileSync("npm", ["ci", "--no-audit", "--no-fund"], { cwd: folder });
  return folder;
}

async function inProfile(url: string, locale: string, use: (page: Page) => Promise<void>) {
  const context = await chromium.launchPersistentContext("profile", { ...launchOptions(), locale });
  try {
    context.setDefaultTimeout(90_000);
    const page = await context.newPage();
    page.on("dialog", (dialog) => dialog.accept());
    await page.goto(url);
    await use(page);
  } finally {
    await context.close();
  }
}

test("work and progress from the first release open whole, in either language", async () => {
  const folder = enterFolder();
  const release = process.env.NY6_RELEASE ?? buildRelease(join(folder, "release"));
  const old = spawn(process.execPath, [join(release, "dist/ny6.js"), "web", "--port", "0"]);
  onTestFinished(() => void old.kill());
  const url = new URL(/http:\S+/.exec(`${await once(old.stdout, "data")}`)![0]);

  let edited: string[] = [];
  await inProfile(url.href, "en-GB", async (page) => {
    await started(page);
    const ids = await page
      .locator("#projects option")
      .evaluateAll((all) => all.map((each) => each.value));
    edited = ids.filter((id) => /^(lesson|own)\//.test(id));
    for (const id of edited) {
      await page.selectOption("#projects", id);
      await page.locator("#editor .cm-content").focus();
      await page.keyboard.insertText(`${id.replace("/", "_")}_kept\n`);
    }
    await page.selectOption("#projects", "lesson/lamp");
    await click(page, "Hint");
    await replaceText(page, `// lesson_lamp_kept\n${courseFile("lamp/solution.ny6.ts")}`);
    await click(page, "Check");
    await see(page, "#verdict .passed");
    await page.selectOption("#projects", "lesson/speech");
    await drop(page, "yes.wav", HUM);
    await showTab(page, "Files");
    await click(page, "Remove no.wav");
    await page.selectOption("#projects", "example/doorbell");
    await drop(page, "hum.wav", HUM);
    await click(page, "Use it in the program");
    await click(page, "Light or dark");
    await started(page);
  });
  old.kill();
  await once(old, "exit");
  expect(edited).toHaveLength(17);

  const server = await startServer(undefined, Number(url.port));
  onTestFinished(server.stop);
  for (const locale of ["zh-CN", "en-GB"])
    await inProfile(server.url, locale, async (page) => {
      await see(page, 'html[data-theme="dark"]');
      await page.selectOption("#projects", "example/doorbell");
      await see(page, "#editor", 'voice("hum.wav")');
      await see(page, "#build-status.fine");
      for (const id of edited) {
        await page.selectOption("#projects", id);
        await see(page, "#editor", `${id.replace("/", "_")}_kept`);
        expect(await page.locator("#banners .banner").allInnerTexts(), id).toEqual([]);
      }
      expect(await page.locator('option[value="lesson/lamp"]').textContent()).toContain("✓");
      if (locale === "zh-CN") return;
      await page.selectOption("#projects", "lesson/lamp");
      await see(page, "#task", "1 of 20 passed");
      await click(page, "Share");
      await page.getByLabel("Your name").fill("a");
      const work = unzipSync(await downloaded(page, "Hand in"));
      expect(JSON.parse(Buffer.from(work["ny6-progress.json"]).toString())).toEqual({
        version: 1,
        passed: ["lamp"],
        hints: { lamp: 1 },
      });
      await click(page, "Close");
      await page.selectOption("#projects", "lesson/speech");
      await showTab(page, "Files");
      expect(await page.locator("#files .name").allInnerTexts()).toEqual([
        "lesson-speech.ny6.ts",
        "yes.wav",
      ]);
      expect(await downloaded(page, "Download yes.wav")).toEqual(Buffer.from(HUM));
    });
});
