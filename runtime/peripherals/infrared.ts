import { CLOCK_HZ, INFRARED_CARRIER_HZ, SPECIAL_PINS } from "../../chip/parts.ts";
import { BITS } from "../../chip/registers.ts";
import type { Bus, Peripheral } from "../bus.ts";
import type { Alarm } from "../clock.ts";
import type { Ports } from "./ports.ts";
import type { Switches } from "./switches.ts";

const HALF_PERIOD = CLOCK_HZ / INFRARED_CARRIER_HZ / 2;
const PIN = SPECIAL_PINS.infrared;

/** The carrier on PA2, edge by edge. Each burst starts high, and it follows the chip's clock. */
export class Infrared implements Peripheral {
  private readonly state;
  private readonly alarm: Alarm;

  constructor(
    private readonly bus: Bus,
    private readonly ports: Ports,
    private readonly switches: Switches,
  ) {
    this.state = bus.store.keep({ isSending: false, startTick: 0, edges: 0 });
    this.alarm = bus.clock.alarm(() => this.nextEdge());
    switches.onChange(BITS.ONOFF_INFRARED, () => this.update());
    ports.beforeUpdate = () => this.update();
  }

  modeChanged(): void {
    this.schedule();
  }

  private update(): void {
    const { state, ports } = this;
    const isSending =
      this.switches.isOn(BITS.ONOFF_INFRARED) && (ports.latchedHigh & (1 << PIN)) !== 0;
    if (isSending === state.isSending) return;
    Object.assign(state, { isSending, startTick: this.bus.clock.ticks, edges: 0 });
    ports.borrow(PIN, isSending ? 1 : undefined);
    this.schedule();
  }

  private nextEdge(): void {
    this.ports.borrow(PIN, this.state.edges++ & 1);
    this.schedule();
  }

  private schedule(): void {
    const { isSending, startTick, edges } = this.state;
    const { clock } = this.bus;
    const tick = startTick + Math.round((edges + 1) * HALF_PERIOD);
    this.alarm.set(isSending ? clock.cycleOfTick(tick) : Infinity);
  }
}
