import { SUPPLY_MICROAMPS, SUPPLY_MICROAMPS_AT_VOLTS, SUPPLY_VOLTS } from "../../chip/parts.ts";
import type { Bus, Peripheral } from "../bus.ts";

type Load = keyof typeof SUPPLY_MICROAMPS;

const CORE_LOAD = { running: "running", slow: "slow", halted: "halt", reset: "halt" } as const;

/** The manual gives two voltages. A power law through both stays positive at any other. */
function microampsAt(load: Load, volts: number): number {
  const [low, high] = SUPPLY_MICROAMPS[load];
  const [lowVolts, highVolts] = SUPPLY_MICROAMPS_AT_VOLTS;
  if (volts === lowVolts) return low;
  return low * (volts / lowVolts) ** (Math.log(high / low) / Math.log(highVolts / lowVolts));
}

/** The supply voltage, and the charge that the chip draws. Loads on its output pins are not counted. */
export class Supply implements Peripheral {
  private readonly state;

  constructor(private readonly bus: Bus) {
    this.state = bus.store.keep({
      volts: SUPPLY_VOLTS.usual as number,
      loads: { pwmDriver: 0, weakPullUp: 0, strongPullUp: 0 },
      microamps: microampsAt("running", SUPPLY_VOLTS.usual),
      since: 0,
      chargeBefore: 0,
    });
  }

  get volts(): number {
    return this.state.volts;
  }

  get microamps(): number {
    return this.state.microamps;
  }

  /** In microamps times cycles, since power-on. */
  get charge(): number {
    const { chargeBefore, microamps, since } = this.state;
    return chargeBefore + microamps * (this.bus.clock.now - since);
  }

  get averageMicroamps(): number {
    const { now } = this.bus.clock;
    return now > 0 ? this.charge / now : this.microamps;
  }

  setVolts(volts: number): void {
    this.state.volts = volts;
    this.update();
  }

  /** How many of this load there are from now on. */
  setLoad(load: keyof typeof this.state.loads, count: number): void {
    if (this.state.loads[load] === count) return;
    this.state.loads[load] = count;
    this.update();
  }

  modeChanged(): void {
    this.update();
  }

  private update(): void {
    const { state } = this;
    const { volts, loads } = state;
    state.chargeBefore = this.charge;
    state.since = this.bus.clock.now;
    state.microamps =
      microampsAt(CORE_LOAD[this.bus.clock.mode], volts) +
      loads.pwmDriver * microampsAt("pwmDriver", volts) +
      loads.weakPullUp * microampsAt("weakPullUp", volts) +
      loads.strongPullUp * microampsAt("strongPullUp", volts);
  }
}
