// Tries the built extension in real VS Code, and the language server in real Neovim, as a new user would.
// Usage: npm run try:editors [-- vscode | neovim]. Screenshots go to build/editors.
import { cpSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { Folder } from "../support.ts";
import { tryNeovim } from "./neovim.ts";
import { tryVsCode } from "./vscode.ts";

const TRIALS = { vscode: tryVsCode, neovim: tryNeovim };

const MAIN = `// Doorbell. It counts its visitors, and the lamp is lit until the chime ends.

const bell = button(port.A.pin(0));
const lamp = led(port.B.pin(0));
const dingDong = voice("ding-dong.wav");
let visitors: u8 = 0;

bell.onPress(async () => {
  visitors += 1;
  console.log("visitor", visitors);
  lamp.on();
  await play(0, dingDong);
  lamp.off();
});
`;
const ASSEMBLY = `#INCLUDE "NY6.h"
count EQU 0x08 ; Counts down to zero.
  ORG 0
  JMP start
  ORG 0x400
start:
  MVLA 5
  MVAM count
  SUBL 2
  HALT
`;

const shots = resolve("build", "editors");
const wanted = process.argv.slice(2);
mkdirSync(shots, { recursive: true });
for (const [name, trial] of Object.entries(TRIALS)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  const scratch = new Folder();
  try {
    const { compilerOptions } = JSON.parse(readFileSync("stdlib/tsconfig.json", "utf8"));
    scratch.write({
      "doorbell/main.ny6.ts": MAIN,
      "doorbell/count.asm": ASSEMBLY,
      "doorbell/ding-dong.wav": readFileSync("examples/doorbell/ding-dong.wav"),
      "doorbell/tsconfig.json": JSON.stringify({
        compilerOptions,
        include: ["*.ny6.ts", ".types/*"],
        files: [".types/firmware-api.d.ts"],
      }),
    });
    cpSync("stdlib", scratch.path("doorbell/.types"), {
      recursive: true,
      filter: (path) => path === "stdlib" || path.endsWith("-api.d.ts"),
    });
    await trial(scratch, shots);
    console.log(`${name}: passed`);
  } finally {
    rmSync(scratch.root, { recursive: true, force: true, maxRetries: 5 });
  }
}
