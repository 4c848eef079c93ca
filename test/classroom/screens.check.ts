// The page on a laptop, a tablet and a phone. It leaves screenshots in build/classroom/.
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readCourse } from "../../tools/learn/course.ts";
import { readCourseFolder } from "../../tools/learn/host/course-folder.ts";
import { courseFile } from "../learn/own-course.ts";
import { launchChromium } from "../web/browser.ts";
import { click, replaceText, see, started, visit } from "../web/page.ts";
import { startServer } from "../web/site.ts";

const SCREENS = {
  laptop: { viewport: { width: 1366, height: 680 } },
  tablet: { viewport: { width: 768, height: 950 }, hasTouch: true, isMobile: true },
  phone: { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true },
};
const { lessons } = readCourse(readCourseFolder());

let browser: Browser;
let server: Awaited<ReturnType<typeof startServer>>;
beforeAll(async () => {
  [server, browser] = await Promise.all([startServer(), launchChromium()]);
});
afterAll(async () => {
  server?.stop();
  await browser?.close();
});

/** Whether all of it is inside the window, with nothing over its middle. */
const isInView = (page: Page, selector: string) =>
  page
    .locator(selector)
    .first()
    .evaluate((element) => {
      const { top, bottom, left, right } = element.getBoundingClientRect();
      const front = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
      return top >= 0 && bottom <= innerHeight && right <= innerWidth && element.contains(front);
    });

describe.each(Object.entries(SCREENS))("on a %s", (screen, options) => {
  const shoot = (page: Page, name: string) =>
    page.screenshot({ path: `build/classroom/${screen}-${name}.png` });
  const press = (page: Page, name: string) => {
    const button = page.getByRole("button", { name, exact: true });
    return "hasTouch" in options ? button.tap() : button.click();
  };

  test.each(["en-GB", "zh-CN"])("every task is in view, in %s", async (locale) => {
    const page = await visit(browser, server.url, { ...options, locale });
    await see(page, "#build-status.fine");
    await see(page, ".pill[data-state]");
    await shoot(page, `${locale}-doorbell`);
    for (const { id } of lessons) {
      await page.selectOption("#projects", `lesson/${id}`);
      for (const end of [0, 9999]) {
        await page.evaluate((y) => scrollTo(0, y), end);
        expect(await isInView(page, "#task > .prose"), id).toBe(true);
        expect(await isInView(page, "#task .primary"), id).toBe(true);
      }
      const width = await page.evaluate(() => document.documentElement.scrollWidth);
      expect(width, id).toBe(options.viewport.width);
      const hidden = await page
        .locator("#task > .prose")
        .evaluate((e) => e.scrollHeight - e.clientHeight);
      if (screen !== "phone") expect(hidden, id).toBe(0);
    }
    await page.selectOption("#projects", "lesson/timer");
    await see(page, "#toy .keypad");
    await page.evaluate(() => scrollTo(0, 0));
    await shoot(page, `${locale}-lesson`);
    await page.locator("#task .primary").click();
    await see(page, "#verdict .comparison", locale === "zh-CN" ? "B 预期" : "B expected");
    await shoot(page, `${locale}-failure`);
    await page.getByRole("button", { name: locale === "zh-CN" ? "分享" : "Share" }).click();
    await shoot(page, `${locale}-share`);
  });

  test("a failure replays, a pin is latched, and a pane is resized", async () => {
    const page = await visit(browser, `${server.url}#lesson/lamp`, options);
    await started(page);
    expect(await page.locator("#toy .bare-pin figcaption").allInnerTexts()).toEqual(["A0"]);
    await replaceText(page, courseFile("lamp/wrong/2-both-for-a-moment.ny6.ts"));
    await started(page);
    await press(page, "Check");
    await see(page, "#task .broken", "Never light both");
    await press(page, "Replay in the toy");
    await see(page, '.lamp[aria-label="red: on"]');
    await shoot(page, "replay");
    expect(await isInView(page, "#toy .lamp")).toBe(true);
    await press(page, "End");
    await see(page, '.lamp[aria-label="green: on"]');

    await press(page, "Latch");
    await press(page, "A0");
    await see(page, '#toy [aria-pressed="true"]');
    await page.waitForTimeout(300);
    await press(page, "Restart");
    await see(page, '.lamp[aria-label="red: on"]');

    await replaceText(page, courseFile("lamp/solution.ny6.ts"));
    await click(page, "Check");
    await see(page, "#verdict .passed");
    await shoot(page, "passed");

    await page.reload();
    const area = async () => {
      const { width, height } = (await page.locator("#beside").boundingBox())!;
      return Math.round(width * height);
    };
    const [before, handle] = [
      await area(),
      page.getByRole("separator", { name: "resize" }).first(),
    ];
    await handle.hover();
    const { x, y, width, height } = (await handle.boundingBox())!;
    await page.mouse.down();
    await page.mouse.move(x + width / 2 - 60, y + height / 2 - 60);
    await page.mouse.up();
    const after = await area();
    expect(after).toBeLessThan(before * 0.95);
    await page.reload();
    expect(await area()).toBe(after);
  });
});
