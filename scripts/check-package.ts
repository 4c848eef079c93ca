// Installs the package outside the checkout, from `npm pack` and from Git, and uses it as a newcomer would.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { COMMANDS } from "../tools/cli/commands.ts";

const root = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "ny6 package "));
const tsc = join(root, "node_modules", "typescript", "bin", "tsc");

const NEEDED =
  /^(dist\/|docs\/|examples\/|stdlib\/|scripts\/prepare\.mjs$|tools\/sim\/host\/play\.mjs$|(package\.json|README\.md|LICENSE)$)/;

const TYPED_USE = `import { simulate, type Toy } from "ny6";
const toy: Toy = await simulate("toy/main.ny6.ts");
// @ts-expect-error: a name is text
toy.press(5);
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

function tryInstalled(name: string, specifier: string): void {
  const home = join(scratch, name);
  mkdirSync(home);
  writeFileSync(join(home, "package.json"), JSON.stringify({ private: true, type: "module" }));
  npm(home, "install", specifier);
  const ny6 = (...args: string[]): string =>
    node(home, join("node_modules", "ny6", "dist", "ny6.js"), ...args);

  assert.match(npm(home, "exec", "--no", "--", "ny6", "init", "toy"), /doorbell/);
  assert.match(ny6("run", "toy/main.ny6.ts", "--press", "bell@100ms"), /ding-dong\.wav starts/);
  assert.throws(() => ny6("sim", "toy/main.ny6.ts"), /needs a terminal/);
  for (const [command] of COMMANDS) assert.match(ny6(command, "--help"), /Usage/);

  node(home, tsc, "-p", "toy");
  writeFileSync(join(home, "typed.ts"), TYPED_USE);
  node(home, tsc, "--strict", "--noEmit", "--module", "nodenext", "--lib", "es2022", "typed.ts");

  npm(join(home, "toy"), "install");
  npm(join(home, "toy"), "test");
  console.log(`Installed from ${name}: init, run, the project's test and the types work.`);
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
  tryInstalled("npm pack", join(scratch, packed.filename));
  tryInstalled("Git", `git+${pathToFileURL(root).href}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
