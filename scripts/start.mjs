// `npm start`. Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const doorbell = join("examples", "doorbell", "main.ny6.ts");

function node(...args) {
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
const npm = (...args) => node(process.env.npm_execpath, ...args);

const { dependencies, devDependencies } = JSON.parse(
  readFileSync(join(root, "package.json"), "utf8"),
);
const isInstalled = Object.keys({ ...dependencies, ...devDependencies }).every((name) =>
  existsSync(join(root, "node_modules", name)),
);
// Installing also builds.
if (isInstalled) npm("run", "--silent", "build");
else npm("ci", "--include=dev", "--no-audit", "--no-fund");

const ny6 = join("dist", "ny6.js");
if (process.stdin.isTTY && process.stdout.isTTY) node(ny6, "sim", doorbell);
else node(ny6, "run", doorbell, "--press", "bell@100ms", "--wav", join("build", "doorbell.wav"));
