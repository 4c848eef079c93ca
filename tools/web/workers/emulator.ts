// The emulator's worker: keeps the chip in step with real time, and sends frames and sound.
import { Driver, type FromChip, type ToChip } from "../../live/driver.ts";
import { frameOf } from "../../live/frame.ts";

const TICK_MS = 15;
const FRAME_MS = 30;
/** While the chip sleeps, only the clock and the timeline move. */
const RESTING_FRAME_MS = 100;

const send = (message: FromChip): void => postMessage(message);
const now = (): number => performance.now();
const driver = new Driver({
  now,
  sound: { isAvailable: true, write: (samples) => send({ samples: samples.slice() }) },
});

let timer: number | undefined;
let tickedAt = now();
let frameDueAt = Infinity;
let isPageReady = true;

function advance(): void {
  const { sim } = driver;
  const elapsed = now() - tickedAt;
  tickedAt += elapsed;
  if (!sim || sim.pacer.isPaused) return;
  sim.advance(elapsed);
  const wait = sim.session.isDormant ? RESTING_FRAME_MS : FRAME_MS;
  frameDueAt = sim.pacer.isPaused ? 0 : Math.min(frameDueAt, tickedAt - elapsed + wait);
}

function tick(): void {
  advance();
  const { sim } = driver;
  if (isPageReady && now() >= frameDueAt) {
    isPageReady = false;
    frameDueAt = Infinity;
    send({ frame: sim && frameOf(sim) });
  }
  clearTimeout(timer);
  if (sim && !sim.pacer.isPaused) timer = setTimeout(tick, sim.pacer.isBehind ? 0 : TICK_MS);
}

addEventListener("message", ({ data }: MessageEvent<ToChip>) => {
  if (data.kind === "drawn") isPageReady = true;
  else {
    advance();
    driver.obey(data);
    frameDueAt = 0;
  }
  tick();
});
