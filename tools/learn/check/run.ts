// One run of a program in a trial, and what can be seen of it.
import { CYCLES_PER_MS, pinName } from "../../../chip/parts.ts";
import type { Scenario } from "../../../runtime/inputs/scenario.ts";
import { type Firmware, Machine } from "../../../runtime/machine.ts";
import { Lister, makeReport, type RunReport } from "../../../runtime/output/report.ts";
import { runFirmware } from "../../../runtime/run.ts";
import { noteName, strongestNote } from "./pitch.ts";
import { addStep, type Signal, type Step } from "./signals.ts";

/** No right answer comes near it, and a wrong one must not fill the memory. */
const MOST_EVENTS = 50_000;
/** A note's pitch is judged once its attack is over. */
const ATTACK_MS = 60;

/** Whether the chip is awake, whether anything sounds, and which files or which notes do. */
export const WORD_SIGNALS = ["awake", "sound", "names", "notes"];

export class Run {
  readonly report: RunReport;
  readonly endMs: number;
  /** The pins that the main program changed, as opposed to the interrupt routine. */
  readonly changedByMain = new Set<string>();
  private audio: Int16Array | undefined;
  private readonly modes: Step[] = [{ ms: 0, value: 1 }];

  /** Throws an InputError if the scenario names what the program does not have. */
  constructor(
    readonly firmware: Firmware,
    readonly scenario: Scenario,
  ) {
    const machine = new Machine(firmware, scenario);
    const lister = new Lister(MOST_EVENTS);
    machine.bus.listeners.push((event) => {
      lister.add(event);
      if (event.kind === "output" && machine.cpu.registers.interruptDepth === 0)
        this.changedByMain.add(pinName(event.pin));
      if (event.kind === "power" && this.modes.length < MOST_EVENTS)
        addStep(this.modes, event.cycle / CYCLES_PER_MS, Number(event.mode !== "halted"));
    });
    const end = scenario.end!;
    const stop = machine.run(end) === "fault" ? "fault" : "time";
    this.report = makeReport(machine, lister, stop, Math.min(machine.clock.now, end));
    this.endMs = end / CYCLES_PER_MS;
  }

  /** `name` is a pin, one or more ports with the highest first, or one of the WORD_SIGNALS. */
  signal(name: string): Signal {
    if (name === "names") return this.withTexts(this.soundsStarted.map((sound) => sound.name));
    if (name === "notes") return this.withTexts(this.notes());
    if (name === "awake") return this.modes;
    const steps: Step[] = [{ ms: 0, value: 0 }];
    if (name === "sound") {
      const sounding = new Set<number>();
      for (const { ms, channel, event } of this.report.sounds) {
        if (event === "start") sounding.add(channel);
        else sounding.delete(channel);
        addStep(steps, ms, Number(sounding.size > 0));
      }
      return steps;
    }
    const pins = pinsOf(name);
    let value = 0;
    for (const { ms, pin, level } of this.report.pins) {
      const bit = pins.indexOf(pin);
      if (bit >= 0) addStep(steps, ms, (value = (value & ~(1 << bit)) | (level << bit)));
    }
    return steps;
  }

  get soundsStarted(): RunReport["sounds"] {
    return this.report.sounds.filter(({ event }) => event === "start");
  }

  /** The pitch of each sound that was started, such as "C4". */
  notes(): string[] {
    const audio = this.listen();
    return this.soundsStarted.map(({ ms }) => noteName(strongestNote(audio, ms + ATTACK_MS)));
  }

  /** A step for each sound that was started, with its text, and one for each silence. */
  private withTexts(texts: readonly string[]): Signal {
    const starts = this.soundsStarted.map(({ ms }, at) => ({ ms, value: at + 1, text: texts[at] }));
    const silences = this.signal("sound").filter(({ value }) => value === 0);
    return [...silences.map((step) => ({ ...step, text: "" })), ...starts].toSorted(
      (a, b) => a.ms - b.ms,
    );
  }

  /** What the speaker gave, at 44.1 kHz. Making it is slow, so it takes a run of its own. */
  listen(): Int16Array {
    if (this.audio) return this.audio;
    const chunks: Int16Array[] = [];
    const onAudio = (samples: Int16Array): number => chunks.push(samples.slice());
    runFirmware(this.firmware, { ...this.scenario, cycles: this.scenario.end, onAudio });
    const audio = new Int16Array(chunks.reduce((sum, { length }) => sum + length, 0));
    chunks.reduce((at, chunk) => (audio.set(chunk, at), at + chunk.length), 0);
    return (this.audio = audio);
  }

  /** When the interrupt routine first runs an instruction. It goes through the run step by step. */
  whenInterruptRuns(mnemonic: string): number | undefined {
    const machine = new Machine(this.firmware, this.scenario);
    const { clock, cpu, program } = machine;
    while (clock.now < this.scenario.end! && machine.run(clock.now + 1) === "time") {
      const { interruptDepth, pc } = cpu.registers;
      if (interruptDepth > 0 && program.at(pc).instruction?.mnemonic === mnemonic)
        return clock.now / CYCLES_PER_MS;
    }
    return undefined;
  }
}

export const isPin = (name: string): boolean => /\d/.test(name);

/** The lowest bit first. */
export const pinsOf = (name: string): string[] =>
  isPin(name)
    ? [name]
    : [...name].toReversed().flatMap((port) => [0, 1, 2, 3].map((bit) => port + bit));
