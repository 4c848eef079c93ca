import type { DebugInfo, SourceLine } from "../chip/debug-info.ts";
import type { Rom } from "../chip/rom.ts";
import { Board } from "./board/board.ts";
import { Flash } from "./board/flash.ts";
import { Bus } from "./bus.ts";
import type { Clock } from "./clock.ts";
import { Cpu } from "./cpu/cpu.ts";
import { ALL_FAST_PATHS, Executor, type FastPaths } from "./cpu/executor.ts";
import { CORE_INSTRUCTIONS } from "./cpu/instructions.ts";
import { Program } from "./cpu/program.ts";
import { probeActions, ProbeFault } from "./debug/probes.ts";
import { NO_DEBUG_INFO, SourceMap } from "./debug/source-map.ts";
import { framesAt } from "./debug/tasks.ts";
import type { Fault } from "./events.ts";
import { ChipFault } from "./fault.ts";
import { atLine, type Input } from "./inputs/input.ts";
import { InputQueue } from "./inputs/input-queue.ts";
import { BaseTimer } from "./peripherals/base-timer.ts";
import { Comparator } from "./peripherals/comparator.ts";
import { Infrared } from "./peripherals/infrared.ts";
import { Interrupts } from "./peripherals/interrupts.ts";
import { Ports } from "./peripherals/ports.ts";
import { Power } from "./peripherals/power.ts";
import { Clips } from "./peripherals/sound/clips.ts";
import { connectDecoderModes, soundInstructions } from "./peripherals/sound/instructions.ts";
import { Sound } from "./peripherals/sound/sound.ts";
import { Spi } from "./peripherals/spi.ts";
import { Supply } from "./peripherals/supply.ts";
import { Switches } from "./peripherals/switches.ts";
import { Timer } from "./peripherals/timer.ts";
import { VoltageDetector } from "./peripherals/voltage-detector.ts";
import { Watchdog } from "./peripherals/watchdog.ts";
import type { Snapshot } from "./state-store.ts";
import type { Occurrence, RunWarning } from "./warnings.ts";

/** What a build gives. Only the ROM is needed. */
export interface Firmware {
  readonly rom: Rom;
  readonly debugInfo?: DebugInfo;
  /** The SPI flash's image. The rest of the flash is erased. */
  readonly flash?: Uint8Array;
}

export interface MachineOptions {
  /** Decides all that is unknown at power-on. */
  readonly seed?: number;
  /** Checked at once: a wrong one throws an InputError. */
  readonly inputs?: readonly Input[];
  readonly fastPaths?: FastPaths;
}

export interface MachineSnapshot {
  readonly cycle: number;
  readonly states: Snapshot;
}

/** "asleep": nothing that is planned could ever wake the chip. */
export type MachineStop = "time" | "asleep" | "fault" | "breakpoint";

/** One chip on its board. */
export class Machine {
  readonly bus: Bus;
  readonly clock: Clock;
  readonly sourceMap: SourceMap;
  readonly cpu: Cpu;
  readonly program: Program;
  readonly executor: Executor;
  readonly supply: Supply;
  readonly ports: Ports;
  readonly sound: Sound;
  readonly flash: Flash;
  readonly board: Board;
  readonly inputs: InputQueue;
  private readonly power: Power;
  private readonly unpowered: MachineSnapshot;
  private readonly state;

  constructor({ rom, debugInfo = NO_DEBUG_INFO, flash }: Firmware, options: MachineOptions = {}) {
    const bus = (this.bus = new Bus(rom, options.seed ?? 0));
    const sourceMap = (this.sourceMap = new SourceMap(debugInfo));
    this.clock = bus.clock;
    this.state = bus.store.keep({ fault: undefined as Fault | undefined });
    bus.warnings.here = (probeLine) => this.here(probeLine);

    const interrupts = new Interrupts(bus);
    const cpu: Cpu = new Cpu(bus, interrupts, (at) => sourceMap.describeRam(at, cpu.registers.pc));
    const supply = new Supply(bus);
    const ports = new Ports(bus, supply);
    const power = new Power(bus, cpu, ports, supply);
    const switches = new Switches(bus);
    this.flash = new Flash(bus, flash ?? new Uint8Array(0));
    const board = new Board(bus, ports, supply, this.flash, debugInfo.parts);
    const comparator = new Comparator(bus, interrupts, switches, (pin) => board.voltsOn(pin));
    board.voltagesChanged = () => comparator.update();
    const spi = new Spi(bus, interrupts, ports, this.flash, comparator);
    const clips = new Clips(rom, this.flash, (at, inFlash) => sourceMap.regionAt(at, inFlash));
    const sound = new Sound(bus, interrupts, supply, spi, clips);
    connectDecoderModes(cpu, sound);
    // They are reset in this order: the ports let go first, and the flags are cleared before their sources.
    bus.peripherals.push(
      ports,
      switches,
      interrupts,
      supply,
      spi,
      sound,
      new BaseTimer(bus, interrupts, () => power.baseTimerTicked()),
      new Timer(bus, interrupts, switches),
      new Infrared(bus, ports, switches),
      new VoltageDetector(bus, switches, supply),
      new Watchdog(bus, cpu.registers, () => power.reset("watchdog")),
    );
    [this.cpu, this.supply, this.ports, this.power] = [cpu, supply, ports, power];
    [this.board, this.sound] = [board, sound];

    const instructions = { ...CORE_INSTRUCTIONS, ...soundInstructions(sound), ...spi.instructions };
    const probes = probeActions(debugInfo.probes, cpu);
    this.program = new Program(rom, instructions, (address) => probes.get(address));
    this.executor = new Executor(cpu, this.program, options.fastPaths ?? ALL_FAST_PATHS);
    this.inputs = new InputQueue(bus, (input) => this.prepare(input));
    this.unpowered = this.save();
    this.powerOn(options.inputs ?? []);
  }

  /** Starts again as a new machine would, but keeps the code that it has decoded and translated. */
  restart(seed: number, inputs: readonly Input[]): void {
    this.bus.seed = seed;
    this.inputs.clear();
    this.restore(this.unpowered);
    this.powerOn(inputs);
  }

  get fault(): Fault | undefined {
    return this.state.fault;
  }

  get warnings(): RunWarning[] {
    return this.bus.warnings.all;
  }

  /**
   * Runs to the first boundary between instructions at or after cycle `until`. With
   * `stopsAsleep` it returns early once nothing could wake the chip.
   */
  run(until: number, stopsAsleep: boolean = false): MachineStop {
    if (this.state.fault) return "fault";
    try {
      return this.advance(until, stopsAsleep);
    } catch (error) {
      if (!(error instanceof ChipFault)) throw error;
      this.clock.endSlice();
      this.state.fault = this.locate(error);
      return "fault";
    }
  }

  /** `stride` cycles from now or, since nothing happens in sleep before it, the next alarm. */
  strideEnd(stride: number): number {
    const { mode, now, next } = this.clock;
    return mode === "running" ? now + stride : Math.max(next, now + 1);
  }

  /** Where the program is, then each call that led there. */
  callAddresses(from: number = this.cpu.registers.pc): number[] {
    const { slots, registers } = this.cpu;
    const interruptLevel = slots.depth - registers.interruptDepth;
    // A call's return address is just past it; an interrupt's is the instruction that was next.
    const calls = slots
      .returnAddresses()
      .map((at, level) => (level === interruptLevel ? at : at - 1));
    return [from, ...calls];
  }

  save(): MachineSnapshot {
    return { cycle: this.clock.now, states: this.bus.store.save() };
  }

  restore({ cycle, states }: MachineSnapshot): void {
    this.bus.store.restore(states);
    this.clock.resumeAt(cycle);
    this.inputs.schedule();
  }

  private powerOn(inputs: readonly Input[]): void {
    for (const input of inputs.toSorted((left, right) => left.cycle - right.cycle))
      atLine(input.line, () => this.inputs.add(input, false));
    this.board.rewire();
    this.power.powerOn();
  }

  private advance(until: number, stopsAsleep: boolean): MachineStop {
    const { clock, cpu, executor } = this;
    const { registers } = cpu;
    for (clock.ringAlarms(); clock.now < until; clock.ringAlarms()) {
      if (registers.sleepsIn !== "running") this.power.sleep();
      if (clock.mode !== "running") {
        if (stopsAsleep && clock.next === Infinity) return "asleep";
        clock.jumpTo(Math.min(until, clock.next));
        continue;
      }
      const { wantsInterrupt } = cpu;
      if (wantsInterrupt && !registers.isGoverned) {
        cpu.enterInterrupt();
        executor.countArrival(this.program.at(registers.pc));
        continue;
      }
      clock.openSlice(wantsInterrupt ? clock.now + 1 : until);
      const isFinished = executor.runSlice();
      clock.endSlice();
      if (!isFinished) return "breakpoint";
    }
    return "time";
  }

  private prepare(input: Input): () => void {
    const act = this.actionOf(input);
    return () => {
      act();
      // What is there at cycle 0 was there when the chip was switched on.
      if (this.clock.now === 0) this.ports.takeReferences();
    };
  }

  private actionOf(input: Input): () => void {
    if (input.action === "reset") return () => this.power.reset("external");
    if (input.action !== "vdd") return this.board.prepare(input);
    return () => {
      this.supply.setVolts(input.volts);
      this.board.rewire();
      this.power.checkHolds();
    };
  }

  private here(probeLine?: SourceLine): Occurrence {
    const { slots, registers } = this.cpu;
    // What an interrupt broke into has no part in what its routine does.
    const calls = this.callAddresses().slice(0, 1 + slots.depth - registers.interruptDepth);
    const lines = calls.flatMap((at) => framesAt(this, at));
    const location = this.sourceMap.blame(probeLine ? [probeLine, ...lines] : lines);
    return { cycle: this.clock.now, address: registers.pc, ...location };
  }

  private locate(fault: ChipFault): Fault {
    const { sourceMap } = this;
    const { code, message, address = this.cpu.registers.pc } = fault;
    const lines = this.callAddresses(address).flatMap((at) => sourceMap.linesAt(at));
    if (fault instanceof ProbeFault) lines.unshift(fault.at);
    return { cycle: this.clock.now, code, message, address, ...sourceMap.blame(lines) };
  }
}
