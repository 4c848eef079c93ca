// `npm run fuzz`: checks many random programs, and keeps each failure, reduced, as a test.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { checkProgram, type Failure } from "./check.ts";
import { generateProgram } from "./generate.ts";
import { reduce } from "./reduce.ts";
import { print, type Tree } from "./tree.ts";

const REPORT_EVERY = 250;

const { values: options } = parseArgs({
  options: {
    from: { type: "string", default: "1000" },
    count: { type: "string", default: "2000" },
    "max-failures": { type: "string", default: "5" },
    keep: { type: "string", default: "test/fuzz/found" },
  },
});

async function keep(seed: number, program: Tree, first: Failure): Promise<void> {
  let failure = first;
  const reduced = await reduce(program, async (candidate) => {
    const verdict = await checkProgram(candidate, [first.release]);
    if (typeof verdict === "string" || verdict.kind !== first.kind) return false;
    failure = verdict;
    return true;
  });
  const path = join(options.keep, `seed-${seed}.txt`);
  mkdirSync(options.keep, { recursive: true });
  writeFileSync(path, `// shows: ${failure.expected}\n${print(reduced, "firmware")}\n`);
  console.log(`${path}: the ${failure.release ? "release" : "debug"} build gave ${failure.detail}`);
}

const [from, count] = [Number(options.from), Number(options.count)];
const counts = { passed: 0, skipped: 0, failed: 0 };
const errorsSeen = new Set<string>();
for (let done = 1; done <= count; done++) {
  const seed = from + done - 1;
  const program = generateProgram(seed);
  const verdict = await checkProgram(program);
  counts[typeof verdict === "string" ? verdict : "failed"]++;
  if (typeof verdict !== "string") {
    // Reducing is slow, and one error twice is most likely one fault. Wrong output may be any.
    if (errorsSeen.has(verdict.detail)) console.log(`seed ${seed}: ${verdict.detail}`);
    else await keep(seed, program, verdict);
    errorsSeen.add(verdict.detail);
  }
  const isLast = done === count || counts.failed >= Number(options["max-failures"]);
  if (isLast || done % REPORT_EVERY === 0)
    console.log(
      `seeds ${from} to ${seed}: ${counts.passed} passed, ${counts.skipped} skipped, ${counts.failed} failed`,
    );
  if (isLast) break;
}
process.exitCode = counts.failed > 0 ? 1 : 0;
