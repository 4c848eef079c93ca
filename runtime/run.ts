import { CLOCK_HZ } from "../chip/parts.ts";
import { type Firmware, Machine, type MachineOptions } from "./machine.ts";
import { Lister, makeReport, type RunReport } from "./output/report.ts";
import { samplesIn, Speaker } from "./output/speaker.ts";
import { VcdWriter } from "./output/vcd.ts";

/** How long a run with no length lasts, if the chip stays awake. */
export const USUAL_RUN_CYCLES = 10 * CLOCK_HZ;

export interface RunOptions extends MachineOptions {
  /** Without it, the run ends when the chip halts with no input left, or after 10 s. */
  readonly cycles?: number;
  /** Gets the whole run's sound, a chunk at a time: mono, 44.1 kHz. It must copy what it keeps. */
  readonly onAudio?: (samples: Int16Array) => void;
  /** Gets the text of a VCD file, a chunk at a time. */
  readonly onVcd?: (text: string) => void;
  /** The most entries in each list of the report. */
  readonly listLimit?: number;
}

/** Runs without a screen, as fast as it can. Throws an InputError if an input is wrong. */
export function runFirmware(firmware: Firmware, options: RunOptions = {}): RunReport {
  const { cycles, onAudio, onVcd } = options;
  const machine = new Machine(firmware, options);
  const lister = new Lister(options.listLimit);
  machine.bus.listeners.push((event) => lister.add(event));
  const vcd = onVcd && new VcdWriter(machine, onVcd);
  const finishAudio = onAudio && recordAudio(machine, onAudio);

  const until = cycles ?? USUAL_RUN_CYCLES;
  const stop = machine.run(until, cycles === undefined);
  const end = Math.min(machine.clock.now, until);
  vcd?.finish(end);
  finishAudio?.(end);
  return makeReport(machine, lister, stop === "breakpoint" ? "time" : stop, end);
}

/** Gives what ends the recording, at exactly the run's length. */
function recordAudio(
  { sound }: Machine,
  onAudio: (samples: Int16Array) => void,
): (end: number) => void {
  let [delivered, total] = [0, Infinity];
  const speaker = new Speaker((samples) => {
    const wanted = samples.subarray(0, Math.max(0, total - delivered));
    delivered += wanted.length;
    if (wanted.length > 0) onAudio(wanted);
  });
  sound.sink = speaker;
  return (end) => {
    total = samplesIn(end);
    sound.catchUp();
    speaker.finish();
  };
}
