// Every figure of docs/performance.md, each beside its baseline. An argument names a folder of
// speech clips for the encoder. Each part gets a process of its own, so none warms up another.
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";

const PARTS = {
  "Generated code": "code.ts",
  Emulator: "emulator.ts",
  Stress: "stress.ts",
  Build: "build.ts",
  Simulator: "sim.ts",
  "Language server": "editor.ts",
  "Sound encoder": "sound.ts",
};

console.log(`Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0]?.model}`);
for (const [title, file] of Object.entries(PARTS)) {
  console.log(`\n## ${title}\n`);
  const args = [
    ...process.execArgv,
    fileURLToPath(new URL(file, import.meta.url)),
    ...process.argv.slice(2),
  ];
  if (spawnSync(process.execPath, args, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
