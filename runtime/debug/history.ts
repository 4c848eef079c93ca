import { CYCLES_PER_MS } from "../../chip/parts.ts";
import type { Machine, MachineSnapshot } from "../machine.ts";

/** Counted in cycles that the chip runs, so that sleep costs no history. */
export const SNAPSHOT_INTERVAL = 100 * CYCLES_PER_MS;
export const MOST_SNAPSHOTS = 300;

/** The recent past, as snapshots. Any moment after the oldest is reached by running again from one. */
export class History {
  private snapshots: MachineSnapshot[];
  private ranAtLast = 0;

  constructor(private readonly machine: Machine) {
    this.snapshots = [machine.save()];
  }

  get oldestCycle(): number {
    return this.snapshots[0].cycle;
  }

  /** Takes a snapshot if one is due. */
  note(): void {
    const ran = this.machine.clock.cyclesIn("running");
    if (ran - this.ranAtLast < SNAPSHOT_INTERVAL || this.machine.fault) return;
    this.ranAtLast = ran;
    if (this.snapshots.push(this.machine.save()) > MOST_SNAPSHOTS) this.snapshots.shift();
  }

  /**
   * The last cycle before `before` at which `isWanted` holds. `advance` moves the machine to the
   * next candidate, but not past the cycle that it is given. The machine is left anywhere.
   */
  findLast(
    before: number,
    isWanted: () => boolean,
    advance: (limit: number) => void,
  ): number | undefined {
    const { machine } = this;
    let end = before;
    for (const snapshot of this.snapshots.toReversed()) {
      if (snapshot.cycle >= end) continue;
      let found: number | undefined;
      this.restore(snapshot);
      for (; machine.clock.now < end && !machine.fault; advance(end))
        if (isWanted()) found = machine.clock.now;
      if (found !== undefined) return found;
      end = snapshot.cycle;
    }
    return undefined;
  }

  replayTo(cycle: number): void {
    this.restore(this.snapshots.findLast((each) => each.cycle <= cycle) ?? this.snapshots[0]);
    while (this.machine.run(cycle) === "breakpoint");
    this.machine.executor.passesBreakpointAt = this.machine.clock.now;
  }

  /** After going back, since another input may now make another future. */
  forgetFuture(): void {
    const { clock } = this.machine;
    this.snapshots = this.snapshots.filter((snapshot) => snapshot.cycle <= clock.now);
    this.ranAtLast = Math.min(this.ranAtLast, clock.cyclesIn("running"));
  }

  private restore(snapshot: MachineSnapshot): void {
    this.machine.restore(snapshot);
    this.machine.executor.passesBreakpointAt = snapshot.cycle;
    this.machine.run(snapshot.cycle);
  }
}
