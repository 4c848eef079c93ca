import { BITS, LVD_VOLTS, SFR } from "../../chip/registers.ts";
import type { Bus, Peripheral } from "../bus.ts";
import type { Supply } from "./supply.ts";
import type { Switches } from "./switches.ts";

/** The low-voltage detector, which firmware polls. */
export class VoltageDetector implements Peripheral {
  private readonly state;

  constructor(bus: Bus, switches: Switches, supply: Supply) {
    const state = (this.state = bus.store.keep({ threshold: 0 }));
    const isLow = () => switches.isOn(BITS.ONOFF_LVD) && supply.volts < LVD_VOLTS[state.threshold];
    bus.connectSetting(
      SFR.LVD,
      () => state.threshold | (isLow() ? BITS.LVD_LOW : 0),
      (value) => (state.threshold = value & 3),
    );
  }

  reset(): void {
    this.state.threshold = 0;
  }
}
