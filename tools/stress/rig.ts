// One build on the emulator, watched for faults, watchdog resets and run warnings.
import type { ChipEvent } from "../../runtime/events.ts";
import type { Input } from "../../runtime/inputs/input.ts";
import { type Firmware, Machine, type MachineSnapshot } from "../../runtime/machine.ts";
import type { Occurrence } from "../../runtime/warnings.ts";
import type { Play } from "./play.ts";
import type { Symptom } from "./symptom.ts";

const WATCHDOG_MESSAGE =
  "The watchdog reset the chip: the program went too long without clearing it.";

/** Every play uses the same machine, so that its code is translated only once. */
export class Rig {
  readonly machine: Machine;
  /** Simulated time in all plays so far, and the part of it in which the chip ran. */
  cycles = 0;
  awakeCycles = 0;
  private watchdog: Symptom | undefined;

  constructor(firmware: Firmware) {
    this.machine = new Machine(firmware);
    this.machine.bus.listeners.push((event) => this.hear(event));
  }

  get now(): number {
    return this.machine.clock.now;
  }

  /** After a fault or a watchdog reset, a play is over. */
  get hasFailed(): boolean {
    return this.machine.fault !== undefined || this.watchdog !== undefined;
  }

  /** From power-on, or from a snapshot that was taken in the same play. */
  start({ seed, inputs }: Play, snapshot?: MachineSnapshot): void {
    this.machine.restart(seed, inputs);
    if (snapshot) this.machine.restore(snapshot);
    this.watchdog = undefined;
  }

  add(inputs: readonly Input[]): void {
    for (const input of inputs) this.machine.inputs.add(input, false);
  }

  /** With `stopsAsleep` it ends early, and gives true, once nothing could wake the chip. */
  runTo(cycle: number, stopsAsleep: boolean = false): boolean {
    const { clock } = this.machine;
    const [start, awake] = [clock.now, clock.cyclesIn("running")];
    const stop = this.machine.run(cycle, stopsAsleep);
    this.cycles += clock.now - start;
    this.awakeCycles += clock.cyclesIn("running") - awake;
    return stop === "asleep";
  }

  /** What has gone wrong in this play so far. */
  symptoms(): Symptom[] {
    const { fault, warnings } = this.machine;
    return [
      ...(fault ? [symptomOf(fault)] : []),
      ...(this.watchdog ? [this.watchdog] : []),
      ...warnings.map((warning) => ({ ...symptomOf(warning), isWarning: true })),
    ];
  }

  private hear(event: ChipEvent): void {
    if (event.kind !== "reset" || event.cause !== "watchdog") return;
    // It may bite at any line of the loop that starves it, so the place is no part of the key.
    const place = this.machine.bus.warnings.here();
    this.watchdog ??= { ...place, key: "watchdog", code: "watchdog", message: WATCHDOG_MESSAGE };
  }
}

function symptomOf(seen: Occurrence & { code: string; message: string }): Symptom {
  const { code, message, cycle, address, file, line } = seen;
  const place = line === undefined ? address : `${file}:${line}`;
  return { key: `${code} ${place}`, code, message, cycle, file, line };
}
