// Installs and builds whatever is missing, before `npm start` and `npm test`. With --rebuild it
// always builds. Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const has = (...path) => existsSync(join(root, ...path));

function npm(...args) {
  const options = { cwd: root, stdio: "inherit" };
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath, ...args], options);
  if (status !== 0) process.exit(status ?? 1);
}

const { bin, dependencies, devDependencies } = JSON.parse(
  readFileSync(join(root, "package.json"), "utf8"),
);
const packages = Object.keys({ ...dependencies, ...devDependencies });
const isInstalled = packages.every((name) => has("node_modules", name));
// Installing also builds, unless npm is set to ignore scripts.
if (!isInstalled) npm("ci", "--include=dev", "--no-audit", "--no-fund");
if (!has(bin.ny6) || (isInstalled && process.argv.includes("--rebuild")))
  npm("run", "--silent", "build");
