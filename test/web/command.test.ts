import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { readSite, SITE_FILES } from "../../tools/web/host/site.ts";
import { unpackProject } from "../../tools/web/project.ts";
import { toneWav } from "../sound/media.ts";
import { enterFolder, ny6 } from "../support/command-line.ts";
import { built, startServer } from "./site.ts";

const MAIN = `import { beep } from "../common/sounds.ny6.ts";\n// </script> $& <!--\nplay(0, beep);\n`;
const FILES = {
  "toy/main.ny6.ts": MAIN,
  "toy/diary.ny6.ts": "// private",
  "toy/unused.wav": toneWav(300, 20),
  "common/sounds.ny6.ts": `export const beep = voice("beep.wav");\n`,
  "common/beep.wav": toneWav(440, 20),
};
const USED = ["toy/main.ny6.ts", "common/sounds.ny6.ts", "common/beep.wav"];

const projectIn = (page: string) =>
  unpackProject(JSON.parse(/id="given"[^>]*>(.*?)<\/script>/s.exec(page)![1]));

async function serving(file?: string) {
  const { port, address, stop } = await startServer(file);
  onTestFinished(stop);
  const ask = (path: string, options = {}) =>
    new Promise<{ status?: number; body: string }>((resolve, reject) => {
      request({ host: "127.0.0.1", port, path, ...options }, async (response) =>
        resolve({
          status: response.statusCode,
          body: `${Buffer.concat(await response.toArray())}`,
        }),
      )
        .on("error", reject)
        .end();
    });
  return { ask, port, address };
}

beforeAll(built);

test("the site carries the MP3 decoder's licence, and says where its source is", async () => {
  await built();
  expect(readSite().get("licences.txt")).toMatch(
    /source is at https:.*GNU LESSER GENERAL PUBLIC LICENSE\s+Version 2\.1.*END OF TERMS/s,
  );
});

describe("the server", () => {
  test("puts the program's own files into the page, and no others", async () => {
    enterFolder(FILES);
    const { ask, address } = await serving("toy");
    expect(address).toBe("127.0.0.1");
    const { entry, files } = projectIn((await ask("/")).body);
    expect(Object.keys(files)).toEqual(USED);
    expect(files[entry]).toBe(MAIN);
    expect(files["common/beep.wav"]).toEqual(FILES["common/beep.wav"]);
    for (const path of ["/toy/diary.ny6.ts", "/diary.ny6.ts", "/../ny6.js", "/%2e%2e/ny6.js", "/%"])
      expect((await ask(path)).status, path).toBe(404);
    expect((await ask("/playground.js?v=1")).status).toBe(200);
  });

  test("reads the disk again at each visit, and finds the sounds of a broken program", async () => {
    enterFolder(FILES);
    const { ask } = await serving("toy/main.ny6.ts");
    writeFileSync("toy/main.ny6.ts", `const = ;\n${MAIN}`);
    const { entry, files } = projectIn((await ask("/")).body);
    expect(files[entry]).toMatch(/^const = ;/);
    expect(Object.keys(files)).toEqual(USED);
  });

  test("answers only to its own name, and only to reading", async () => {
    const { ask, port } = await serving();
    const statusFor = async (host: string) => (await ask("/", { headers: { host } })).status;
    expect(await statusFor(`localhost:${port}`)).toBe(200);
    expect(await statusFor(`localhost.test:${port}`)).toBe(403);
    expect((await ask("/", { method: "PUT" })).status).toBe(405);
  });
});

describe("ny6 web", () => {
  test("names a port that is taken or is not one", async () => {
    const { port } = await serving();
    const taken = await ny6("web", "--port", `${port}`);
    expect([taken.status, taken.stderr]).toEqual([2, expect.stringContaining("is in use")]);
    expect((await ny6("web", "--port", "70000")).stderr).toContain("from 0 to 65535");
  });

  test.each([
    ["missing.ny6.ts", "Cannot find missing.ny6.ts"],
    ["toy.rom", "ny6 disasm"],
    ["notes.txt", "not named as a program"],
    ["binary.asm", "not a text file"],
  ])("refuses %s", async (file, message) => {
    enterFolder({ "toy.rom": "", "notes.txt": "", "binary.asm": toneWav(440, 50).fill(0, 0, 200) });
    const { status, stderr } = await ny6("web", file, "--out", "site");
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(readdirSync(".")).not.toContain("site");
  });

  test("--out replaces its own files, but none that is the user's or was edited", async () => {
    enterFolder({ ...FILES, "mine/index.html": "<p>Mine" });
    expect((await ny6("web", "--out", "site")).status).toBe(0);
    expect((await ny6("web", "toy", "--out", "site")).status).toBe(0);
    expect(readdirSync("site").toSorted()).toEqual(SITE_FILES.toSorted());
    expect(Object.keys(projectIn(readFileSync("site/index.html", "utf8")).files)).toEqual(USED);

    appendFileSync("site/playground.css", "body { color: red }");
    expect((await ny6("web", "--out", "site")).stderr).toContain("will not overwrite");
    expect((await ny6("web", "--out", "mine")).status).toBe(1);
    expect(readdirSync("mine")).toEqual(["index.html"]);
    expect(readFileSync("mine/index.html", "utf8")).toBe("<p>Mine");
  });
});
