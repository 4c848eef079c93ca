import { SFR } from "../../chip/registers.ts";
import type { Bus, Peripheral } from "../bus.ts";

/** INT1 and INTF1 are kept above INT0 and INTF0, in one byte each. */
const GROUP_1 = 4;

/** The enables and flags. A source needs an alarm only while raising its flag would change it. */
export class Interrupts implements Peripheral {
  /** Called when firmware has changed the base timer's enables or flags. */
  baseTimerChanged = (): void => {};
  /** Called when firmware has cleared a flag of INTF1. */
  readonly flagCleared: (() => void)[] = [];
  private readonly state;

  constructor(private readonly bus: Bus) {
    this.state = bus.store.keep({ enables: 0, flags: 0 });
    const { state } = this;
    for (const shift of [0, GROUP_1]) {
      const replace = (byte: number, value: number) => (byte & ~(15 << shift)) | (value << shift);
      bus.connectSetting(
        shift ? SFR.INT1 : SFR.INT0,
        () => (state.enables >> shift) & 15,
        (value) => this.write(replace(state.enables, value), state.flags),
      );
      bus.connectSetting(
        shift ? SFR.INTF1 : SFR.INTF0,
        () => (state.flags >> shift) & 15,
        (value) => this.write(state.enables, replace(state.flags, value)),
      );
    }
  }

  get isPending(): boolean {
    return (this.state.enables & this.state.flags) !== 0;
  }

  get isBaseTimerPending(): boolean {
    return (this.state.enables & this.state.flags & 15) !== 0;
  }

  /** The bits of INT0 that are enabled and whose flags are down. */
  get awaitedBaseTimers(): number {
    return this.state.enables & ~this.state.flags & 15;
  }

  /** `source` is a bit of INTF1. */
  isRaised(source: number): boolean {
    return (this.state.flags & (source << GROUP_1)) !== 0;
  }

  raise(source: number): void {
    this.state.flags |= source << GROUP_1;
    if (this.isPending) this.bus.clock.endSlice();
  }

  raiseBaseTimers(bits: number): void {
    this.state.flags |= bits;
  }

  reset(): void {
    this.state.enables = this.state.flags = 0;
  }

  private write(enables: number, flags: number): void {
    const { state } = this;
    const { awaitedBaseTimers: awaited, isPending: wasPending } = this;
    const cleared = state.flags & ~flags;
    state.enables = enables;
    state.flags = flags;
    if (awaited !== this.awaitedBaseTimers) this.baseTimerChanged();
    if (cleared >> GROUP_1) for (const listener of this.flagCleared) listener();
    if (this.isPending && !wasPending) this.bus.clock.endSlice();
  }
}
