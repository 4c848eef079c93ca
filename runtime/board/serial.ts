import { CLOCK_HZ } from "../../chip/parts.ts";
import type { PartModel, Socket } from "./part.ts";

const USUAL_BAUD = 9600;
const STOP_BIT = 9;
/** A message ends at a line feed, at this length, or after this many bit times of silence. */
const LONGEST_MESSAGE = 256;
const SILENT_BITS = 100;
const IDLE = -1;
const LINE_FEED = 10;

/** A terminal on one pin: 8 data bits, no parity, 1 stop bit, each sampled in its middle. */
export function serial({ part, pins, bus, ports }: Socket): PartModel {
  const { clock } = bus;
  const baud = Number(part.options.baud);
  const bitCycles = CLOCK_HZ / (baud >= 1 ? baud : USUAL_BAUD);
  const state = bus.store.keep({ bit: IDLE, start: 0, byte: 0, bytes: [] as number[], text: "" });
  const level = () => (ports.pads >> pins[0]) & 1;

  function flush(): void {
    const { bytes } = state;
    if (bytes.length === 0) return;
    state.bytes = [];
    state.text = new TextDecoder().decode(Uint8Array.from(bytes)).replace(/\r?\n$/, "");
    bus.emit({ kind: "message", part: part.name, text: state.text, bytes });
  }

  function awaitBit(bit: number): void {
    state.bit = bit;
    const bitTimes = bit === IDLE ? SILENT_BITS : bit + 0.5;
    const isNeeded = bit !== IDLE || state.bytes.length > 0;
    alarm.set(isNeeded ? state.start + Math.ceil(bitTimes * bitCycles) : Infinity);
  }

  // A glitch has no start bit and a break has no stop bit; neither is a byte.
  const alarm = clock.alarm(() => {
    const { bit } = state;
    if (bit === IDLE) return flush();
    if (bit === 0) return awaitBit(level() ? IDLE : 1);
    if (bit < STOP_BIT) {
      state.byte = (state.byte >> 1) | (level() << 7);
      return awaitBit(bit + 1);
    }
    if (level() && (state.bytes.push(state.byte) === LONGEST_MESSAGE || state.byte === LINE_FEED))
      flush();
    awaitBit(IDLE);
  });

  return {
    pinsChanged() {
      if (state.bit !== IDLE || level()) return;
      state.start = clock.now;
      awaitBit(0);
    },
    show: () => ({ text: state.text }),
  };
}
