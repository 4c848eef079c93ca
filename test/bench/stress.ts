// How fast `ny6 stress` plays a large toy, beside real time and beside the emulator alone.
//
//   npx tsx test/bench/stress.ts
import { CLOCK_HZ } from "../../chip/parts.ts";
import { parseInput } from "../../runtime/inputs/parse-input.ts";
import { runFirmware } from "../../runtime/run.ts";
import { stressBuilds } from "../../tools/stress/stress.ts";
import { compileText } from "../support/firmware.ts";
import { figureReport } from "./figure.ts";
import { learningTable } from "./learning-table.ts";

const TARGET = 400;
const BASELINE_SECONDS = 600;

/** In seconds of CPU time: the JavaScript engine's own threads count too. */
function timed<Result>(work: () => Result): [Result, number] {
  const start = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(start);
  return [result, (user + system) / 1e6];
}

const debug = await compileText(learningTable(), { verify: false });
const release = await compileText(learningTable(), { verify: false, release: true });

const [{ played, findings }, seconds] = timed(() =>
  stressBuilds([
    { kind: "debug", firmware: debug },
    { kind: "release", firmware: release },
  ]),
);
const inputs = Array.from({ length: BASELINE_SECONDS }, (_, at) =>
  parseInput("press", `pad.${at % 16}@${at + 1}s`),
);
const [, alone] = timed(() => runFirmware(debug, { inputs, cycles: BASELINE_SECONDS * CLOCK_HZ }));

const speed = played.ms / 1000 / seconds;
const awake = Math.round((100 * played.awakeMs) / played.ms);
console.log(
  figureReport([
    {
      name: `an hour with the learning table, awake ${awake}% of it, ${findings.length} findings`,
      measured: `${Math.round(speed)}x real time, in ${seconds.toFixed(1)} s`,
      baseline: `a plain run with a key each second: ${Math.round(BASELINE_SECONDS / alone)}x`,
      target: `${TARGET}x`,
      isMet: speed >= TARGET,
    },
  ]),
);
