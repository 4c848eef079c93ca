// What a user does on the playground's page.
import { readFileSync } from "node:fs";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";

/** Opens the page in a profile of its own, and notes the peak of what Web Audio is given to play. */
export async function visit(browser: Browser, url: string, options: BrowserContextOptions = {}) {
  const context = await browser.newContext({
    viewport: { width: 1366, height: 768 },
    reducedMotion: "reduce",
    locale: "en-GB",
    ...options,
  });
  const errors: string[] = [];
  context.on("weberror", (error) => errors.push(error.error().message));
  context.setDefaultTimeout(90_000);
  await context.addInitScript(`{
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function (when) {
      for (const sample of this.buffer.getChannelData(0)) self.peak = Math.max(self.peak ?? 0, sample);
      start.call(this, when);
    };
  }`);
  onTestFinished(async () => {
    await context.close();
    expect(errors).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

export const see = (page: Page, selector: string, hasText?: string | RegExp) =>
  page.locator(selector, { hasText }).first().waitFor();
export const click = (page: Page, name: string) =>
  page.getByRole("button", { name, exact: true }).click();
export const showTab = (page: Page, name: string) => page.getByRole("tab", { name }).click();
export const sourceLine = (page: Page, hasText: string) =>
  page.locator("#editor .cm-line", { hasText });
export const hearSound = (page: Page) =>
  page.waitForFunction("self.peak > 0.02", undefined, { polling: 100 });

/** Until the latest build is running on the chip. */
export async function started(page: Page) {
  await see(page, "#build-status.fine");
  await see(page, ".pill", /asleep|awake|dozing/);
}

export async function replaceText(page: Page, text: string) {
  await page.locator("#editor .cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

export async function drop(page: Page, name: string, bytes: Uint8Array) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, list]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(list)], fileName));
      return transfer;
    },
    [name, [...bytes]] as const,
  );
  await page.dispatchEvent("#editor .cm-content", "drop", { dataTransfer });
}

export async function downloaded(page: Page, name: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), click(page, name)]);
  return readFileSync(await download.path());
}
