import { meterPins } from "./duty-meter.ts";
import { type PartModel, percent, type Socket } from "./part.ts";

export function led(socket: Socket): PartModel {
  const { pinsChanged, levels } = meterPins(socket);
  return {
    pinsChanged,
    show() {
      const [level] = levels();
      return { text: level === 0 ? "off" : level === 1 ? "on" : percent(level), levels: [level] };
    },
  };
}
