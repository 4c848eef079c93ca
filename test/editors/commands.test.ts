import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import { expect, onTestFinished, test } from "vitest";
import { buildEditors } from "../../scripts/build-editors.ts";
import { toolchainFor } from "../../tools/vscode/toolchain.ts";
import { mpegTone } from "../sound/media.ts";
import { ny6 } from "../support/command-line.ts";
import { Editor, Folder } from "./support.ts";

function folderOf(files) {
  const folder = new Folder().write(files);
  onTestFinished(() => folder.remove());
  return folder;
}

test("a JSON diagnostic has its end, also on another line", async () => {
  const folder = folderOf({ "main.ny6.ts": "let n: u4 = 8 +\n  8;\nport.B.write(n);\n" });
  const { json } = await ny6("check", folder.path("main.ny6.ts"), "--json");
  expect(json.diagnostics).toMatchObject([{ line: 1, column: 13, endLine: 2, endColumn: 4 }]);
});

test("check --watch reports again when a missing file comes, and when an included one is saved", async () => {
  const folder = folderOf({ "main.asm": 'ORG 0\n#INCLUDE "lib/body.inc"\n', "lib/other.txt": "" });
  const command = [
    "--import",
    pathToFileURL(resolve("node_modules/tsx/dist/loader.mjs")).href,
    resolve("tools/cli/main.ts"),
  ];
  const child = spawn(process.execPath, [...command, "check", "main.asm", "--watch", "--json"], {
    cwd: folder.root,
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const next = async () => JSON.parse((await lines.next()).value);
  try {
    expect(await next()).toMatchObject({ ok: false, diagnostics: [{ code: "unreadable-file" }] });
    folder.write({ "lib/body.inc": "MVLA 99\n" });
    expect(await next()).toMatchObject({ ok: false, diagnostics: [{ file: "lib/body.inc" }] });
    folder.write({ "lib/body.inc": "MVLA 9\n" });
    expect(await next()).toMatchObject({ ok: true, diagnostics: [], rom: { code: 1 } });
  } finally {
    child.kill();
    await once(child, "exit");
  }
});

test("the project's own ny6 is used from any folder below it, and only if the workspace is trusted", () => {
  const own = "toy/node_modules/ny6/dist/editors";
  const folder = folderOf({ [`${own}/servers.cjs`]: "", "old/node_modules/ny6/dist/ny6.js": "" });
  const chosen = (file: string, isTrusted: boolean) =>
    toolchainFor(folder.path(file), isTrusted, "carried");
  expect(chosen("toy/parts/lamps.ts", true)).toBe(folder.path(own));
  expect([chosen("toy/main.ny6.ts", false), chosen("old/main.ny6.ts", true)]).toEqual([
    "carried",
    "carried",
  ]);
});

test("the extension has every file that it names, and its servers decode an MP3 with nothing installed", async () => {
  const files = unzipSync(await buildEditors(folderOf({}).root));
  const manifest = strFromU8(files["extension/package.json"]);
  const named = [...manifest.matchAll(/"\.\/(.+?)"/g)].map(([, path]) => `extension/${path}`);
  expect(Object.keys(files)).toEqual(
    expect.arrayContaining([...named, "extension/editors/panel.js"]),
  );
  expect(named).toHaveLength(3);

  const folder = folderOf({ ...files, "toy/hum.mp3": mpegTone(40) });
  const editor = await new Editor([folder.path("extension/editors/servers.cjs"), "lsp"], folder, {
    NY6_CACHE_DIR: folder.path("cache"),
  }).start();
  editor.open("toy/main.ny6.ts", 'play(0, voice("hum.mp3"));\n');
  const { usage } = await editor.built("toy/main.ny6.ts");
  await editor.stop();
  expect(usage.rom.sound).toBeGreaterThan(0);
});
