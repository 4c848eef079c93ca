import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test, vi } from "vitest";
import { enterFolder, ny6 } from "../support/command-line.ts";
import { DOORBELL, TONE } from "./programs.ts";

const TSC = resolve("node_modules/typescript/bin/tsc");
const TOY = { "main.ny6.ts": DOORBELL, "tone.wav": TONE };

test("source, its ROM and its assembly all ring the doorbell", async () => {
  enterFolder(TOY);
  const { stdout } = await ny6("run", "main.ny6.ts", "--press", "bell@100ms");
  expect(stdout).toMatch(
    /lamp on[^]*log +ring 1[^]*tone\.wav starts[^]*tone\.wav ends[^]*lamp off[^]*asleep/,
  );
  const { files } = (await ny6("build", "main.ny6.ts", "--json")).json;
  const pinsOf = async (file) =>
    (await ny6("run", file, "--press", "A0@100ms", "--json")).json.pins;
  const expected = await pinsOf("main.ny6.ts");
  expect(expected).toHaveLength(2);
  expect([await pinsOf(files.rom), await pinsOf(files.asm)]).toEqual([expected, expected]);
  expect(await ny6("run", files.rom, "--press", "bel@1s")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Did you mean `bell`/),
  });
});

test("the ROM is the same in any folder, from the .asm, and after the cache is damaged", async () => {
  const cache = enterFolder();
  vi.stubEnv("NY6_CACHE_DIR", cache);
  const romOf = async (file, folder) =>
    readFileSync((await ny6("build", file, "-o", folder, "--json")).json.files.rom);
  enterFolder({ ...TOY, "deep/er/main.ny6.ts": DOORBELL, "deep/er/TONE.WAV": TONE });
  const first = await romOf("main.ny6.ts", "a");
  expect(readdirSync(cache)).not.toEqual([]);
  for (const name of readdirSync(cache))
    writeFileSync(join(cache, name), readFileSync(join(cache, name)).fill(7, 60));
  expect([await romOf("deep/er/main.ny6.ts", "b"), await romOf("a/main.asm", "c")]).toEqual([
    first,
    first,
  ]);
  vi.unstubAllEnvs();
});

test("build shows its use, the sounds and a map, or one stage alone", async () => {
  enterFolder(TOY);
  expect((await ny6("build", "main.ny6.ts", "--emit", "asm")).stdout).toMatch(/; .*lamp\.on\(\)/);
  expect(existsSync("build")).toBe(false);
  expect((await ny6("build", "main.ny6.ts", "--map")).stdout).toMatch(
    /ROM [^]*RAM [^]*Stack [^]*tone\.wav[^]*rings/,
  );
});

test("a new project runs, and an editor can check it before anything is installed", async () => {
  enterFolder();
  await ny6("init", "my toy", "--example", "Talking Clock");
  expect((await ny6("run", "my toy", "--for", "1s")).status).toBe(0);
  expect(execFileSync(process.execPath, [TSC, "-p", "my toy"], { encoding: "utf8" })).toBe("");
  expect(readdirSync("my toy")).toEqual(expect.arrayContaining(["main.test.ts", "package.json"]));

  const { ny6: toolchain } = JSON.parse(
    readFileSync("my toy/package.json", "utf8"),
  ).devDependencies;
  expect(toolchain).toMatch(/^file:vendor\//);
  const packed = execFileSync("tar", ["-tzf", toolchain.slice("file:".length)], { cwd: "my toy" });
  expect(String(packed).split(/\r?\n/)).toContain("package/dist/api.js");
});
