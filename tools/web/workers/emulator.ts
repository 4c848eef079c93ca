// The emulator's worker: takes the page's commands, and sends it frames and sound.
import { Driver, type FromChip, type ToChip } from "../../live/driver.ts";
import { Ticker } from "../../live/ticker.ts";

const send = (message: FromChip): void => postMessage(message);
const driver = new Driver({
  now: () => performance.now(),
  sound: { isAvailable: true, write: (samples) => send({ samples: samples.slice() }) },
});
const ticker = new Ticker(driver, (frame) => send({ frame }));

addEventListener("message", ({ data }: MessageEvent<ToChip>) => ticker.receive(data));
