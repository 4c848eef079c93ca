import type { SourceLine } from "../chip/debug-info.ts";
import { CLOCK_HZ, CYCLES_PER_MS } from "../chip/parts.ts";
import { Breakpoints } from "./debug/breakpoints.ts";
import { History, SNAPSHOT_INTERVAL } from "./debug/history.ts";
import { Inspector } from "./debug/inspector.ts";
import { goalInTask, goalOf, type LineStep, type StepGoal } from "./debug/line-steps.ts";
import { isOnUserLine, LineTracker, sameLine, userStack } from "./debug/line-tracker.ts";
import {
  findPreviousBreakpoint,
  findPreviousInstruction,
  findPreviousLine,
} from "./debug/step-back.ts";
import { runningTask } from "./debug/tasks.ts";
import { Timeline } from "./debug/timeline.ts";
import { Watches, type WatchHit } from "./debug/watches.ts";
import type { ChipEvent, Fault, Listener } from "./events.ts";
import type { Action } from "./inputs/input.ts";
import type { Scenario } from "./inputs/scenario.ts";
import { type Firmware, Machine, type MachineOptions, type MachineStop } from "./machine.ts";
import { Lister, makeReport, type RunReport } from "./output/report.ts";
import { Speaker } from "./output/speaker.ts";
import type { RunWarning } from "./warnings.ts";

/** How often, while the chip is awake, `until` is tested. */
const CONDITION_CYCLES = CYCLES_PER_MS / 2;

export type Stop =
  | { readonly reason: "time" | "asleep" | "condition" | "step" }
  /** `problem` says why the condition of the breakpoint or the watch had no value. */
  | { readonly reason: "breakpoint"; readonly problem?: string }
  | { readonly reason: "fault"; readonly fault: Fault }
  | ({ readonly reason: "watch"; readonly problem?: string } & WatchHit);

export interface RunLimits {
  /** Tested at the start, and then twice a millisecond or whenever a sleeping chip is disturbed. */
  readonly until?: () => boolean;
  /** Stop once nothing that is planned could wake the chip. */
  readonly stopsAsleep?: boolean;
}

/**
 * A toy being played with and debugged, apart from any drawing and any real clock: it moves only
 * inside `run` and `step`, so to pause it is not to call them.
 */
export class Session {
  readonly machine: Machine;
  readonly view: Inspector;
  readonly timeline: Timeline;
  readonly breakpoints: Breakpoints;
  readonly watches: Watches;
  private readonly history: History;
  private readonly listeners: Listener[] = [];
  private speaker: Speaker | undefined;
  private isReplaying = false;
  private tracker: LineTracker;
  /** Of the step by line that is under way. */
  private goal: StepGoal | undefined;

  constructor(
    readonly firmware: Firmware,
    options: MachineOptions = {},
  ) {
    const machine = (this.machine = new Machine(firmware, options));
    this.view = new Inspector(machine);
    this.timeline = new Timeline(machine);
    this.breakpoints = new Breakpoints(machine, () => this.placeStops());
    this.watches = new Watches(machine);
    this.tracker = new LineTracker(machine);
    this.history = new History(machine);
    machine.bus.listeners.push((event) => this.record(event));
    machine.run(0);
  }

  get cycle(): number {
    return this.machine.clock.now;
  }

  get fault(): Fault | undefined {
    return this.machine.fault;
  }

  get warnings(): RunWarning[] {
    return this.machine.warnings;
  }

  /** A step by line has not ended yet: `run` will stop where it does. */
  get isStepping(): boolean {
    return this.goal !== undefined;
  }

  /** Nothing will happen until the next input. */
  get isDormant(): boolean {
    const { clock } = this.machine;
    return clock.mode !== "running" && clock.next === Infinity;
  }

  /** Hears every event once, and not again when a step back runs over it. */
  listen(listener: Listener): void {
    this.listeners.push(listener);
  }

  /** From now on each `run` delivers its sound (mono, 44.1 kHz; copy it). Undefined saves the work. */
  setAudio(deliver: ((samples: Int16Array) => void) | undefined): void {
    const { sound } = this.machine;
    sound.catchUp();
    sound.sink = this.speaker = deliver && new Speaker(deliver);
  }

  /** Does something to the toy now, or at a later cycle. Throws an InputError if it is wrong. */
  input(action: Action, cycle: number = this.cycle): void {
    const { machine } = this;
    machine.inputs.add({ ...action, cycle }, true);
    machine.run(this.cycle);
  }

  /** The run so far. `runFirmware` replays it exactly, for a WAV or a VCD file too. */
  scenario(): Scenario {
    const { inputs, bus, fault } = this.machine;
    return { seed: bus.seed, inputs: inputs.past, end: this.cycle + (fault ? 1 : 0) };
  }

  /** Its lists hold what the timeline has kept. */
  report(): RunReport {
    const lister = new Lister();
    for (const event of this.timeline.all()) lister.add(event);
    const end = this.fault ? "fault" : this.isDormant ? "asleep" : "time";
    return makeReport(this.machine, lister, end, this.cycle);
  }

  /** Runs for `cycles`, or a few more to end an instruction, unless something stops it sooner. */
  run(cycles: number, limits: RunLimits = {}): Stop {
    const { machine } = this;
    this.view.markRam();
    const stop = this.runTo(this.cycle + Math.ceil(cycles), limits);
    if (stop.reason !== "time" && stop.reason !== "asleep") {
      machine.executor.passesBreakpointAt = this.cycle;
      this.cancelStep();
    }
    if (this.speaker) {
      machine.sound.catchUp();
      this.speaker.flush();
    }
    return stop;
  }

  /**
   * Steps, taking at most `cycles`. If that gives "time" or "asleep", a step by line is waiting,
   * perhaps for a button, and a later `run` stops with "step" where it ends. `task` is the index of
   * the task to step in, if that is not the one that is running.
   */
  step(kind: LineStep | "instruction", cycles: number = CLOCK_HZ, task?: number): Stop {
    const { machine } = this;
    this.cancelStep();
    machine.executor.passesBreakpointAt = this.cycle;
    if (kind !== "instruction" && this.hasLines) {
      const { view } = this;
      const isElsewhere = task !== undefined && task !== view.runningTask;
      if (kind === "into" && !isElsewhere && view.hiddenLines > 0) {
        view.showDepth(view.shownLines.length + 1);
        return { reason: "step" };
      }
      const start = isOnUserLine(machine) || kind === "out" ? view.shownLines : [];
      this.goal = isElsewhere ? goalInTask(machine, task) : goalOf(machine, kind, start);
      this.placeStops();
      return this.run(cycles, { stopsAsleep: true });
    }
    const isAsleep = () => machine.clock.mode !== "running";
    const stop = isAsleep()
      ? this.run(cycles, { until: () => !isAsleep(), stopsAsleep: true })
      : this.run(1);
    machine.executor.passesBreakpointAt = this.cycle;
    const isDone = stop.reason === "condition" || (stop.reason === "time" && !isAsleep());
    if (isDone) this.fireBreakpoints();
    return isDone ? { reason: "step" } : stop;
  }

  cancelStep(): void {
    if (!this.goal) return;
    this.goal = undefined;
    this.placeStops();
  }

  /** Goes back one instruction, or to where the last line began. False if history ends before that. */
  stepBack(kind: "line" | "instruction"): boolean {
    const find = kind === "line" && this.hasLines ? findPreviousLine : findPreviousInstruction;
    return this.goBack(() => find(this.machine, this.history));
  }

  /** Goes back to the last breakpoint. False if there is none, and it went to where history begins. */
  runBack(): boolean {
    const { machine, history, breakpoints } = this;
    let found: number | undefined;
    this.goBack(
      () => (found = findPreviousBreakpoint(machine, history, breakpoints)) ?? history.oldestCycle,
    );
    const [line] = breakpoints
      .reached(machine.cpu.registers.pc, this.tracker)
      .flatMap((each) => each.line ?? []);
    if (found !== undefined && line) this.showLine(line);
    return found !== undefined;
  }

  /** `find` searches the history for a cycle. If it gives none, the machine ends up as it was. */
  private goBack(find: () => number | undefined): boolean {
    const { machine, history, cycle, fault } = this;
    this.cancelStep();
    this.view.markRam();
    this.isReplaying = true;
    machine.sound.sink = undefined;
    const found = find();
    machine.program.setBreakpoints(() => false);
    history.replayTo(found ?? cycle);
    history.forgetFuture();
    if (found === undefined && fault) machine.run(cycle + 1);
    machine.sound.catchUp();
    machine.sound.sink = this.speaker;
    machine.executor.passesBreakpointAt = this.cycle;
    this.isReplaying = false;
    this.tracker = new LineTracker(machine);
    this.tracker.observe();
    this.placeStops();
    this.timeline.rewind();
    this.breakpoints.rewind();
    this.watches.remember();
    if (found !== undefined) machine.inputs.markFutureAsLeft();
    return found !== undefined;
  }

  private get hasLines(): boolean {
    return this.machine.sourceMap.info.lines.length > 0;
  }

  private record(event: ChipEvent): void {
    if (this.isReplaying) return;
    this.timeline.add(event);
    for (const listener of this.listeners) listener(event);
  }

  private placeStops(): void {
    const { program, sourceMap } = this.machine;
    const tracksLines = this.isStepping || this.breakpoints.needsTracking;
    program.setBreakpoints(
      (address) =>
        this.breakpoints.stopsAt(address) ||
        (tracksLines && sourceMap.userLinesAt(address).length > 0),
    );
  }

  /** The machine has stopped at an address that `placeStops` chose. */
  private reasonToStop(): Stop | undefined {
    const tracker = this.tracker.observe() ? this.tracker : undefined;
    const stop = this.fireBreakpoints(tracker);
    const depth = tracker && this.goal?.(tracker.stack);
    if (depth === undefined) return stop;
    this.view.showDepth(depth);
    return { reason: "step" };
  }

  /** Also where the program stops for another reason, so that no hit or log message is lost. */
  private fireBreakpoints(tracker?: LineTracker): Stop | undefined {
    const { machine } = this;
    let stop: Stop | undefined;
    for (const { line, trigger } of this.breakpoints.reached(machine.cpu.registers.pc, tracker)) {
      const action = trigger.fire(line && { line, task: runningTask(machine) });
      if (action && "log" in action) this.log(action.log);
      else if (action) {
        if (line) this.showLine(line);
        stop = { reason: "breakpoint", ...action };
      }
    }
    return stop;
  }

  private showLine(line: SourceLine): void {
    const stack = userStack(this.machine);
    this.view.showDepth(stack.length - stack.findIndex((frame) => sameLine(frame, line)));
  }

  private log(text: string): void {
    this.record({ kind: "log", text, cycle: this.cycle });
  }

  private runTo(end: number, { until, stopsAsleep = false }: RunLimits): Stop {
    const { machine, history, watches } = this;
    const { clock } = machine;
    const isWatching = watches.names.length > 0;
    const stride = isWatching ? 1 : until ? CONDITION_CYCLES : SNAPSHOT_INTERVAL;
    for (let stop: MachineStop = "time"; ;) {
      const hit = isWatching
        ? watches.check(() => machine.run(clock.now + 1) === "time")
        : undefined;
      if (machine.fault) return { reason: "fault", fault: machine.fault };
      if (hit && "log" in hit) this.log(hit.log);
      else if (hit) {
        this.fireBreakpoints();
        return { reason: "watch", ...hit };
      }
      const reason = stop === "breakpoint" ? this.reasonToStop() : undefined;
      if (reason) return reason;
      if (until?.()) return { reason: "condition" };
      if (stop === "asleep") return { reason: "asleep" };
      if (clock.now >= end) return { reason: "time" };
      history.note();
      stop = machine.run(Math.min(end, machine.strideEnd(stride)), stopsAsleep);
    }
  }
}
