// What the terminal simulator costs, drawing at 80x24 into a stream that takes everything.
//
//   npx tsx test/bench/sim.ts
import { PassThrough, Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { CLOCK_HZ, CYCLES_PER_MS } from "../../chip/parts.ts";
import { writeWav } from "../../compiler/sound/wav-writer.ts";
import { FrontPanel } from "../../tools/sim/front-panel.ts";
import { runInTerminal } from "../../tools/sim/host/run-in-terminal.ts";
import { TerminalSimulator } from "../../tools/sim/terminal-simulator.ts";
import { vowel } from "../sound/signals.ts";
import { compileText } from "../support/firmware.ts";
import { type Figure, figureReport } from "./figure.ts";

const WARM_UP_MS = 3000;
const MEASURED_MS = 5000;
const MOST_GROWTH_MB = 2;

async function simulatorOf(source: Parameters<typeof compileText>[0]): Promise<TerminalSimulator> {
  const sound = { isAvailable: true, write: (samples: Int16Array) => void samples.slice() };
  const program = { ...(await compileText(source)), path: "main.ny6.ts" };
  return new TerminalSimulator(program, { now: () => performance.now(), sound });
}

/** Runs on the real clock. Gives the share of a core that it took, and chip time over real time. */
async function play(sim: TerminalSimulator): Promise<{ share: number; speed: number }> {
  const input = Object.assign(new PassThrough(), { setRawMode() {} });
  const sink = new Writable({ write: (_chunk, _encoding, done) => done() });
  const output = Object.assign(sink, { columns: 80, rows: 24 });
  const ended = runInTerminal(sim, { input, output, hasColour: true });
  await sleep(WARM_UP_MS);
  const [start, cycle, usage] = [performance.now(), sim.session.cycle, process.cpuUsage()];
  await sleep(MEASURED_MS);
  const { user, system } = process.cpuUsage(usage);
  const ms = performance.now() - start;
  const speed = (sim.session.cycle - cycle) / CYCLES_PER_MS / ms;
  input.write("q");
  await ended;
  return { share: (user + system) / 1000 / ms, speed };
}

const percent = (share: number): string => `${(share * 100).toFixed(1)}% of a core`;

async function whileHalted(): Promise<Figure> {
  const { share } = await play(
    await simulatorOf(`const lamp = led(port.B.pin(0));
      button(port.A.pin(0)).onPress(() => lamp.toggle());`),
  );
  const name = "simulator, chip halted";
  return {
    name,
    measured: percent(share),
    baseline: "one core",
    target: "under 5%",
    isMet: share < 0.05,
  };
}

async function sixChannels(): Promise<Figure> {
  const samples = Int16Array.from(vowel(140, 2, 16_000), (sample: number) => sample * 20_000);
  const { share, speed } = await play(
    await simulatorOf({
      "main.ny6.ts": `const sound = voice("vowel.wav");
        for (let channel = 0; channel < 6; channel++) play(channel, sound, { loop: true });`,
      "vowel.wav": writeWav(samples, 16_000),
    }),
  );
  return {
    name: "simulator, six channels playing",
    measured: `${speed.toFixed(2)}x real time, on ${percent(share)}`,
    baseline: "real time",
    target: "1x",
    // The clock is read between frames, so it can be one frame out at either end.
    isMet: speed >= 0.98,
  };
}

function megabytesInUse(): number {
  setFlagsFromString("--expose-gc");
  // Array buffers are freed only by the collection after the one that finds them unused.
  runInNewContext("gc(); gc();");
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 2 ** 20;
}

/** The program never sleeps, so that history, timeline and log all fill. */
async function memoryOverAnHour(): Promise<Figure> {
  const sim = await simulatorOf(`const lamp = led(port.B.pin(0));
    let count: u16 = 0;
    onTimer(20, () => { lamp.toggle(); console.log("count", ++count); });`);
  const panel = new FrontPanel(sim, true, () => {});
  sim.pacer.changeSpeed(Infinity);
  const peaks = [0, 0];
  for (let minute = 1; minute <= 60; minute++) {
    while (sim.session.cycle < minute * 60 * CLOCK_HZ) {
      sim.advance(1);
      panel.draw(80, 24);
    }
    // Lists are trimmed in batches, so each figure is the peak of ten minutes.
    const period = minute > 50 ? 1 : minute > 10 && minute <= 20 ? 0 : undefined;
    if (period !== undefined) peaks[period] = Math.max(peaks[period], megabytesInUse());
  }
  const [early, late] = peaks;
  return {
    name: "simulator, memory after a busy hour",
    measured: `${late.toFixed(1)} MB`,
    baseline: `after 20 minutes: ${early.toFixed(1)} MB`,
    target: `under ${MOST_GROWTH_MB} MB more`,
    isMet: late - early < MOST_GROWTH_MB,
  };
}

export async function measureSimulator(): Promise<Figure[]> {
  return [await whileHalted(), await sixChannels(), await memoryOverAnHour()];
}

if (import.meta.url === pathToFileURL(process.argv[1]).href)
  console.log(figureReport(await measureSimulator()));
