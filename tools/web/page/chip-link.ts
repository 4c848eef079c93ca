import type { Command, FromChip, ToChip } from "../../live/driver.ts";
import type { Frame } from "../../live/frame.ts";
import { startWorker } from "./job-runner.ts";
import type { Loudspeaker } from "./loudspeaker.ts";

export type Send = (command: Command) => void;

/** Something that shows the running chip. */
export interface Pane {
  readonly root: HTMLElement;
  draw(frame: Frame): void;
}

/** Starts the emulator's worker. `draw` gets undefined while no program is loaded. */
export function startChip(speaker: Loudspeaker, draw: (frame: Frame | undefined) => void): Send {
  const worker = startWorker(EMULATOR_WORKER);
  const send = (message: ToChip): void => worker.postMessage(message);
  worker.addEventListener("message", ({ data }: MessageEvent<FromChip>) => {
    if ("samples" in data) return speaker.play(data.samples);
    requestAnimationFrame(() => {
      send({ kind: "drawn" });
      draw(data.frame);
    });
  });
  return send;
}
