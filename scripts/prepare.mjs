// npm runs this in a checkout, where it builds, and also in an installed copy that a project links
// to, which is built already and has no sources.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

if (existsSync(new URL("build.ts", import.meta.url))) {
  const args = [process.env.npm_execpath, "run", "--silent", "build"];
  process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1;
}
