import { meterPins } from "./duty-meter.ts";
import { type PartModel, percent, type Socket } from "./part.ts";

/** A motor on a bridge: the first pin drives it forward, the second back, and both brake it. */
export function motor(socket: Socket): PartModel {
  const { pinsChanged, levels } = meterPins(socket);
  return {
    pinsChanged,
    show() {
      const [forward, back = 0] = levels();
      const moving = `${forward > back ? "forward" : "back"} ${percent(Math.abs(forward - back))}`;
      const still = forward === 0 ? "stopped" : "braking";
      return { text: forward === back ? still : moving, levels: [forward, back] };
    },
  };
}
