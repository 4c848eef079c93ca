import type { PartModel, Socket } from "./part.ts";

/** A switch from one pin to ground. */
export function button({ part, pins, isDown }: Socket): PartModel {
  const key = { target: part.name, label: part.name, pins: [pins[0]] };
  return { keys: [key], show: () => ({ text: isDown(key) ? "down" : "up" }) };
}
