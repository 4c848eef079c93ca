import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { runCommandLine } from "../../tools/cli/command-line.ts";

/** Makes a folder with these files the current one, until the test ends. */
export function enterFolder(files: Record<string, string | Uint8Array> = {}) {
  const before = process.cwd();
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "ny6 玩具 #")));
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
  process.chdir(folder);
  onTestFinished(() => {
    process.chdir(before);
    rmSync(folder, { recursive: true, force: true });
  });
  return folder;
}

/** Runs the command in this process. `json` is its output, with --json. */
export async function ny6(...args: string[]) {
  let [stdout, stderr] = ["", ""];
  const status = await runCommandLine(args, {
    write: (text) => (stdout += text),
    writeError: (text) => (stderr += text),
    isTerminal: false,
  });
  return { status, stdout, stderr, json: args.includes("--json") ? JSON.parse(stdout) : undefined };
}
