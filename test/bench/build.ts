// How long the built command takes, each time in a new process. Times are wall-clock.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { wavOf } from "../sound/media.ts";
import { vowel } from "../sound/signals.ts";
import { type Figure, figureReport } from "./figure.ts";

const inProject = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const REPORT_MEMORY =
  "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

function timed(args: string[], env: object = {}) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
  if (status !== 0) throw new Error(stdout + stderr);
  return { seconds: (performance.now() - start) / 1000, stdout, stderr };
}

const median = (count: number, measure: (run: number) => number) =>
  Array.from({ length: count }, (_, run) => measure(run)).toSorted((a, b) => a - b)[count >> 1];
const shown = (seconds: number) => `${seconds.toFixed(2)} s`;

function build(folder: string, file: string, cache: string, nodeFlags: string[] = []) {
  const args = [
    ...nodeFlags,
    inProject("dist/ny6.js"),
    "build",
    file,
    "-o",
    join(folder, "build"),
    "--json",
  ];
  return timed(args, { NY6_CACHE_DIR: join(folder, cache) });
}

function doorbell(folder: string): Figure {
  const bare = median(7, () => timed(["-e", "0"]).seconds);
  const seconds = median(
    7,
    (run) => build(folder, inProject("examples/doorbell/main.ny6.ts"), `empty${run}`).seconds,
  );
  return {
    name: "the doorbell, no sound cached",
    measured: shown(seconds),
    baseline: `a bare node: ${shown(bare)}`,
    target: "5 times that, or 0.5 s",
    isMet: seconds <= Math.max(5 * bare, 0.5),
  };
}

/** Ten lines to a function, all different, with branches, loops, an array and a table. */
function longProgram(lines: number): string {
  const steps = Array.from(
    { length: lines / 10 },
    (_, at) => `function step${at}(input: u8): u8 {
  let value: u8 = input + ${at % 251};
  if (value > ${(at * 7) % 256}) total += value;
  else value ^= cells[value & 7];
  for (let i = 0; i < ${2 + (at % 5)}; i++) value += TABLE[(value + i) & 3];
  cells[${at % 8}] = value;
  return value + ${at % 13};
}
state = step${at}(state);
`,
  );
  const top =
    "const TABLE: readonly u8[] = [3, 50, 7, 200];\nconst cells = array<u8>(8);\nlet total: u16 = 0;\nlet state: u8 = port.A.read();";
  return `${top}\n${steps.join("\n")}console.log(total, state);\n`;
}

function scaling(folder: string): Figure {
  const [short, long] = [2000, 20_000].map((lines) => {
    writeFileSync(join(folder, "long.ny6.ts"), longProgram(lines));
    return build(folder, join(folder, "long.ny6.ts"), "cache", ["--import", REPORT_MEMORY]);
  });
  const [ratio, megabytes] = [long.seconds / short.seconds, Number(long.stderr) / 1024];
  return {
    name: "20,000 lines",
    measured: `${shown(long.seconds)}, ${ratio.toFixed(1)} times; ${Math.round(megabytes)} MB`,
    baseline: `2,000 lines: ${shown(short.seconds)}`,
    target: "12 times; 1 GB",
    isMet: ratio <= 12 && megabytes < 1024,
  };
}

function fullRom(folder: string): Figure {
  const names = Array.from({ length: 67 }, (_, at) => `${at}.wav`);
  names.forEach((name, at) =>
    writeFileSync(join(folder, name), wavOf(vowel(100 + at, 4, 16_000), 16_000)),
  );
  const file = join(folder, "full.ny6.ts");
  writeFileSync(
    file,
    `const voices = [${names.map((name) => `voice("${name}")`)}];\nfor (const each of voices) await play(0, each);\n`,
  );
  const first = build(folder, file, "cache");
  const seconds = median(3, () => build(folder, file, "cache").seconds);
  return {
    name: `${JSON.parse(first.stdout).rom.sound.toLocaleString("en-US")} words of speech, cached`,
    measured: shown(seconds),
    baseline: `not cached: ${shown(first.seconds)}`,
    target: "2 s",
    isMet: seconds < 2,
  };
}

function measureBuilds(): Figure[] {
  const folder = mkdtempSync(join(tmpdir(), "ny6-bench-"));
  try {
    return [doorbell(folder), scaling(folder), fullRom(folder)];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (import.meta.url === pathToFileURL(process.argv[1]).href)
  console.log(figureReport(measureBuilds()));
