// VS Code, as the npm package code-server has it, in Chromium. It is installed on first use into
// NY6_CODE_SERVER, or else node_modules/.cache/code-server.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Page } from "playwright-core";
import { launchChromium } from "../../web/browser.ts";
import type { Folder } from "../support.ts";

const CODE_SERVER = "code-server@4.100.3";
const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": false,
  "editor.autoClosingBrackets": "never",
  "files.autoSave": "off",
  "typescript.disableAutomaticTypeAcquisition": true,
};

function installVsCode(): string {
  const home = resolve(process.env.NY6_CODE_SERVER ?? "node_modules/.cache/code-server");
  const vscode = join(home, "node_modules/code-server/lib/vscode");
  if (!existsSync(join(vscode, "extensions/node_modules"))) {
    const install = (cwd: string, what: string) =>
      execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund", what], {
        cwd,
        stdio: "inherit",
      });
    mkdirSync(home, { recursive: true });
    writeFileSync(join(home, "package.json"), "{}");
    install(home, CODE_SERVER);
    for (const folder of [vscode, join(vscode, "extensions")]) install(folder, "--omit=dev");
  }
  return join(vscode, "out/server-main.js");
}

export async function tryVsCode(scratch: Folder, shots: string): Promise<void> {
  const command = [
    installVsCode(),
    "--extensions-dir",
    scratch.path("extensions"),
    "--server-data-dir",
    scratch.path("data"),
  ];
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}" };
  scratch.write({
    code: `#!/bin/sh\nexec ${[process.execPath, ...command].map((word) => `"${word}"`).join(" ")} "$@"\n`,
    "doorbell/.vscode/settings.json": JSON.stringify(SETTINGS),
  });
  chmodSync(scratch.path("code"), 0o755);
  execFileSync(process.execPath, ["dist/ny6.js", "vscode", "--editor", scratch.path("code")], {
    env,
    stdio: "inherit",
  });

  const flags =
    "--host 127.0.0.1 --port 0 --without-connection-token --accept-server-license-terms --telemetry-level off --disable-workspace-trust";
  const server = spawn(process.execPath, [...command, ...flags.split(" ")], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const browser = await launchChromium();
  try {
    let said = "";
    server.stdout.on("data", (text) => (said += text));
    while (!/listening on \d+/.test(said)) await once(server.stdout, "data");
    const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
    page.setDefaultTimeout(Number(process.env.NY6_TRIAL_PATIENCE_MS ?? 120_000));
    await page.goto(
      `http://localhost:${/listening on (\d+)/.exec(said)![1]}/?folder=${encodeURIComponent(scratch.path("doorbell"))}`,
    );
    const shoot = async (name: string) => {
      await page.screenshot({ path: join(shots, `vscode-${name}.png`) });
      console.log(`vscode: ${name}`);
    };
    await useIt(page, shoot).catch(async (error) => {
      await shoot("failure");
      throw error;
    });
  } finally {
    await browser.close();
    // The whole group, with the extension host and the language servers.
    process.kill(-server.pid!);
  }
}

async function useIt(page: Page, shoot: (name: string) => Promise<void>): Promise<void> {
  const { keyboard } = page;
  const see = (selector: string, hasText?: string | RegExp) =>
    page.locator(selector, { hasText }).first().waitFor();
  const gone = (selector: string) => page.locator(selector).first().waitFor({ state: "detached" });
  const open = (name: string) => page.locator(".explorer-item", { hasText: name }).dblclick();
  async function goTo(line: number, column: number) {
    await keyboard.press("Control+g");
    await see(".quick-input-widget input");
    await keyboard.type(`${line}:${column}`);
    await see(".quick-input-list", `${line}`);
    await keyboard.press("Enter");
    await see(".statusbar", `Ln ${line}, Col ${column}`);
  }
  async function hover(line: number, column: number, text: string) {
    await goTo(line, column);
    for (const key of ["Control+k", "Control+i"]) await keyboard.press(key);
    await see(".monaco-hover", text);
  }

  await open("count.asm");
  await see(".statusbar", "NY6 assembly");
  await see(".statusbar", /ROM \d/);
  await hover(9, 4, "borrow");
  await shoot("assembly");

  await open("main.ny6.ts");
  await see(".view-line", /0.to.255/);
  await goTo(4, 30);
  await keyboard.press("Backspace");
  await keyboard.type("7");
  await see(".squiggly-error");
  await hover(4, 29, "no pin 7");
  await shoot("mistake");
  await goTo(4, 30);
  await keyboard.press("Backspace");
  await keyboard.type("0");
  await gone(".squiggly-error");

  await goTo(6, 20);
  await keyboard.type("30");
  await see(".squiggly-error");
  await keyboard.press("Control+.");
  await see(".action-widget", "Change the type");
  await shoot("quick-fix");
  await keyboard.press("Enter");
  await see(".view-line", /visitors:.u12.=.300/);
  await gone(".squiggly-error");

  // TypeScript finds this one too, and only its mark should stay.
  await goTo(9, 11);
  await keyboard.type("s");
  await see(".statusbar", "not built");
  await keyboard.press("Control+Shift+m");
  await see(".markers-panel", "Cannot find name");
  await page.locator(".markers-panel", { hasText: "Unknown name" }).waitFor({ state: "detached" });
  await keyboard.press("Control+Shift+m");
  await goTo(9, 12);
  await keyboard.press("Backspace");
  await see(".statusbar", /ROM [\d,]+ .*RAM \d+\/336/);
  await hover(9, 5, "3 nibbles");
  await shoot("hover");

  await goTo(12, 3);
  for (const key of ["F9", "F5"]) await keyboard.press(key);
  const toy = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  await toy.locator(".pill", { hasText: "asleep" }).waitFor();
  await toy.locator('figure[aria-label="bell"] button').click();
  await see(".debug-top-stack-frame-line");
  await toy.locator('.lamp[aria-label="lamp: on"]').waitFor();
  await see(".debug-variables", /visitors\s*=?\s*301/);
  await see(".repl", "visitor 301");
  await shoot("breakpoint");

  for (const line of [11, 10, 9]) {
    await page.locator('.debug-toolbar [aria-label^="Step Back"]').click();
    await see(".debug-call-stack .stack-frame", `${line}:1`);
  }
  await see(".debug-variables", /visitors\s*=?\s*300/);
  assert.equal(await toy.locator('.lamp[aria-label="lamp: on"]').count(), 0);
  await shoot("stepped-back");

  await page.locator('.debug-toolbar [aria-label^="Continue"]').click();
  await see(".debug-call-stack .stack-frame", "12:1");
  await page.locator('.debug-toolbar [aria-label^="Continue"]').click();
  await toy.locator(".playing", { hasText: "ding-dong.wav" }).waitFor();
  await toy.locator(".pill", { hasText: "asleep" }).waitFor();
  await toy.locator('figure[aria-label="bell"] button').click();
  await see(".debug-variables", /visitors\s*=?\s*302/);
  await shoot("second-ring");
  await page.locator(".debug-call-stack .stack-frame").first().click({ button: "right" });
  await page.getByRole("menuitem", { name: "Open Disassembly View" }).click({ delay: 200 });
  await see(".disassembly-view", /MVLA|MVAM|MVMA/);
  await see(".disassembly-view .codicon-debug-stackframe");
  await shoot("disassembly");
  await page.locator('.debug-toolbar [aria-label^="Stop"]').first().click();
  await toy.locator("#notice", { hasText: "switched off" }).waitFor();
}
