// `npm start`: the doorbell in the simulator or, without a terminal, one ring of it as a WAV file.
import { spawnSync } from "node:child_process";
import { join } from "node:path";

const doorbell = join("examples", "doorbell", "main.ny6.ts");
const args =
  process.stdin.isTTY && process.stdout.isTTY
    ? ["sim", doorbell]
    : ["run", doorbell, "--press", "bell@100ms", "--wav", join("build", "doorbell.wav")];
const { status } = spawnSync(process.execPath, [join("dist", "ny6.js"), ...args], {
  stdio: "inherit",
});
process.exitCode = status ?? 1;
