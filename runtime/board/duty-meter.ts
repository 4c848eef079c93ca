import { CYCLES_PER_MS } from "../../chip/parts.ts";
import { isActive, type Socket } from "./part.ts";

/** What the eye no longer sees as flicker. */
const WINDOW = 30 * CYCLES_PER_MS;

/** How much of the time one pin is active: a lamp's brightness or a motor's speed. */
class DutyMeter {
  private readonly state;

  constructor(
    private readonly socket: Socket,
    private readonly pin: number,
  ) {
    this.state = socket.bus.store.keep({
      isOn: false,
      lastEdge: 0,
      /** The rising edge from which it measures, in whole periods; -1 while the pin is steady. */
      windowStart: -1,
      onInWindow: 0,
      duty: -1,
    });
  }

  get level(): number {
    const { isOn, lastEdge, duty } = this.state;
    const isSteady = duty < 0 || this.socket.bus.clock.now - lastEdge > WINDOW;
    return isSteady ? Number(isOn) : duty;
  }

  update(): void {
    const { state } = this;
    const { now } = this.socket.bus.clock;
    if (isActive(this.socket, this.pin) === state.isOn) return;
    if (now - state.lastEdge > WINDOW) state.windowStart = state.duty = -1;
    if (state.isOn) state.onInWindow += now - state.lastEdge;
    state.isOn = !state.isOn;
    state.lastEdge = now;
    if (!state.isOn) return;
    if (state.windowStart >= 0) {
      if (now - state.windowStart < WINDOW) return;
      state.duty = state.onInWindow / (now - state.windowStart);
    }
    state.windowStart = now;
    state.onInWindow = 0;
  }
}

/** A meter for each of a part's pins. */
export function meterPins(socket: Socket): { pinsChanged(): void; levels(): number[] } {
  const meters = socket.pins.map((pin) => new DutyMeter(socket, pin));
  return {
    pinsChanged: () => meters.forEach((meter) => meter.update()),
    levels: () => meters.map((meter) => meter.level),
  };
}
