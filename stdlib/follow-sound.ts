import { requireSetup } from "./intrinsics";
import { eachRound } from "./scheduler";
import { loudness } from "./sound/loudness";

export function followSound(lamp: Led): void {
  requireSetup("Making a lamp follow the sound");
  let shown: u4 = 0;
  // Only changes are passed on, so the lamp is the program's own while there is silence.
  eachRound.add(() => {
    const level = loudness();
    if (level === shown) return;
    shown = level;
    lamp.setBrightness(level);
  });
}
