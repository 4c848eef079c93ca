// Gets ny6 in each way that a newcomer might (from `npm pack`, from Git, as a clone) and uses it.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { parseTar } from "nanotar";
import { COMMANDS } from "../tools/cli/commands.ts";
import { packThisCopy } from "../tools/cli/pack.ts";
import { SITE_FILES } from "../tools/web/host/site.ts";

const root = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "ny6 package "));
const tsc = join(root, "node_modules", "typescript", "bin", "tsc");

const NY6 = join("node_modules", "ny6", "dist", "ny6.js");

const NEEDED =
  /^(course\/|dist\/|docs\/|examples\/|stdlib\/|scripts\/prepare\.mjs$|tools\/sim\/host\/play\.mjs$|(package\.json|README(\.zh-CN)?\.md|LICENSE)$)/;

const TYPED_USE = `import { simulate, type Toy } from "ny6";
const toy: Toy = await simulate("toy/main.ny6.ts");
// @ts-expect-error: a name is text
toy.press(5);
`;

const LESSON_ANSWER = `const green = led(port.B.pin(0));
const red = led(port.B.pin(1));
if (port.A.pin(0).read()) green.on();
else red.on();
`;

function node(cwd: string, ...args: string[]): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  assert.equal(status, 0, `${args.join(" ")} failed in ${cwd}:\n${stdout}${stderr}`);
  return stdout;
}

function npm(cwd: string, ...args: string[]): string {
  assert.ok(process.env.npm_execpath, "Run this as `npm run check:package`.");
  return node(
    cwd,
    process.env.npm_execpath,
    "--no-audit",
    "--no-fund",
    "--prefer-offline",
    ...args,
  );
}

/** Runs ny6 where it must fail, and gives all that it printed. */
function failing(cwd: string, status: number, ...args: string[]): string {
  const result = spawnSync(process.execPath, [NY6, ...args], { cwd, encoding: "utf8" });
  assert.equal(result.status, status, `ny6 ${args.join(" ")}:\n${result.stdout}${result.stderr}`);
  return result.stdout + result.stderr;
}

function tryLesson(home: string): void {
  assert.match(node(home, NY6, "learn", "1"), /Your task/);
  assert.match(failing(home, 1, "learn", "1", "--check"), /Expected/);
  writeFileSync(join(home, "lesson-lamp.ny6.ts"), LESSON_ANSWER);
  assert.match(node(home, NY6, "learn", "1", "--check"), /passed/);
}

async function tryPlayground(home: string): Promise<void> {
  node(home, NY6, "web", "toy", "--out", "site");
  const server = spawn(process.execPath, [NY6, "web", "toy", "--port", "0"], {
    cwd: home,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const closed = once(server, "close");
  try {
    const [greeting] = await Promise.race([once(server.stdout, "data"), closed]);
    const [url] = /http:\S+/.exec(`${greeting}`) ?? assert.fail("ny6 web did not start.");
    for (const name of SITE_FILES) {
      const served = await (await fetch(url + name)).text();
      const written = readFileSync(join(home, "site", name), "utf8");
      assert.ok(served !== "" && written.startsWith(served), `${name} is not served as written.`);
    }
    assert.match(await (await fetch(url)).text(), /ding-dong\.wav/);
  } finally {
    server.kill();
    await closed;
  }
}

/** Copies the project `toy` elsewhere, removes `home` with the toolchain that made it, and tests the copy. */
function tryMovedProject(home: string): void {
  const moved = `${home}, moved`;
  cpSync(join(home, "toy"), moved, { recursive: true });
  rmSync(home, { recursive: true });
  npm(moved, "install");
  assert.match(npm(moved, "test"), /passed/);
  assert.match(npm(moved, "run", "build"), /main\.rom/);
  assert.doesNotMatch(readFileSync(join(moved, "package-lock.json"), "utf8"), /file:(?!vendor\/)/);
}

function tryClone(): void {
  const home = join(scratch, "clone");
  execFileSync("git", ["clone", "--quiet", root, home]);
  assert.match(npm(home, "test", "--", "test/chip"), /passed/);
  execFileSync("git", ["clean", "--quiet", "-dfx"], { cwd: home });
  assert.match(npm(home, "start"), /ding-dong\.wav starts/);
  node(home, join("dist", "ny6.js"), "init", "toy");
  tryMovedProject(home);
  console.log("In a fresh clone: npm test, npm start and a project that has moved work.");
}

async function tryInstalled(name: string, specifier: string): Promise<void> {
  const home = join(scratch, name);
  mkdirSync(home);
  writeFileSync(join(home, "package.json"), JSON.stringify({ private: true, type: "module" }));
  npm(home, "install", specifier);
  const ny6 = (...args: string[]): string => node(home, NY6, ...args);

  assert.match(npm(home, "exec", "--no", "--", "ny6", "init", "toy"), /doorbell/);
  assert.match(ny6("run", "toy/main.ny6.ts", "--press", "bell@100ms"), /ding-dong\.wav starts/);
  assert.throws(() => ny6("sim", "toy/main.ny6.ts"), /needs a terminal/);
  assert.ok(existsSync(ny6("vscode", "--path").trim()), "The package has no extension.");
  for (const [command] of COMMANDS) assert.match(ny6(command, "--help"), /Usage/);
  // The simulator builds the toy and powers it on before it looks for a terminal.
  assert.match(failing(home, 2, "sim", "toy/main.ny6.ts"), /needs a terminal/);
  tryLesson(home);
  await tryPlayground(home);

  node(home, tsc, "-p", "toy");
  writeFileSync(join(home, "typed.ts"), TYPED_USE);
  node(
    home,
    tsc,
    "--ignoreConfig",
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "--lib",
    "es2022",
    "typed.ts",
  );

  tryMovedProject(home);
  console.log(
    `Installed from ${name}: init, run, sim, learn, web, the types and a project that has moved work.`,
  );
}

try {
  const output = npm(root, "pack", "--json", "--pack-destination", scratch);
  const [packed]: { filename: string; files: { path: string }[] }[] = JSON.parse(
    output.slice(output.search(/^\[$/m)),
  );
  assert.deepEqual(
    packed.files.filter(({ path }) => !NEEDED.test(path) || path.endsWith("recipe.ts")),
    [],
  );
  assert.deepEqual(
    parseTar(gunzipSync(packThisCopy())).map(({ name }) => name),
    packed.files.map(({ path }) => `package/${path}`).toSorted(),
    "`ny6 init` does not pack the files that npm does.",
  );
  await tryInstalled("npm pack", join(scratch, packed.filename));
  await tryInstalled("Git", `git+${pathToFileURL(root).href}`);
  tryClone();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
