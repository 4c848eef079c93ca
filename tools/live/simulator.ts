import type { Diagnostic } from "../../lang/diagnostics.ts";
import type { Breakpoint } from "../../runtime/debug/breakpoints.ts";
import type { LineStep } from "../../runtime/debug/line-steps.ts";
import type { Location } from "../../runtime/debug/source-map.ts";
import type { Rule } from "../../runtime/debug/trigger.ts";
import { InputError } from "../../runtime/inputs/input.ts";
import { parseScenario, SCENARIO_VERSION } from "../../runtime/inputs/scenario.ts";
import type { Firmware, MachineOptions } from "../../runtime/machine.ts";
import { Session, type Stop } from "../../runtime/session.ts";
import { inputHelp } from "../host/input-help.ts";
import { LineMoves } from "../host/line-moves.ts";
import type { LoadedProgram, LoadResult } from "../host/load.ts";
import { type RunDiagnostic, warningDiagnostic } from "../host/warning-diagnostic.ts";
import { Fingers } from "./controls.ts";
import { place } from "./format.ts";
import { Pacer } from "./pacer.ts";
import { Zoom } from "./zoom.ts";

/** Where live sound goes. */
export interface SoundOutput {
  /** False once it is known that there is no way to play. */
  readonly isAvailable: boolean;
  /** Mono, 44.1 kHz. It must copy what it keeps. */
  write(samples: Int16Array): void;
}

export interface SimulatorOptions extends MachineOptions {
  readonly breakpoints?: readonly Breakpoint[];
  readonly startsPaused?: boolean;
  readonly startsMuted?: boolean;
  readonly warnings?: readonly Diagnostic[];
  readonly sound?: SoundOutput;
  /** Told when the program stops by itself, and when a step ends. */
  readonly onStop?: (stop: Stop) => void;
  /** The real clock, in milliseconds. */
  readonly now: () => number;
}

/**
 * A program that runs against a real clock, with what a user can do to it. The terminal, the
 * playground and the debug adapter each put their own screen on one.
 */
export class Simulator {
  readonly zoom = new Zoom();
  readonly pacer: Pacer;
  session: Session;
  fingers: Fingers;
  /** What the last action has to tell the user. */
  notice = { text: "", isError: false };
  /** Of the latest build, which may have failed. */
  diagnostics: readonly Diagnostic[];
  isMuted: boolean;
  private isHeard = false;

  /** Throws an InputError if a breakpoint or an input does not suit the program. */
  constructor(
    public program: LoadedProgram,
    private readonly options: SimulatorOptions,
  ) {
    this.session = new Session(program, options);
    this.fingers = new Fingers(this.session);
    this.pacer = new Pacer(this.session, options.now);
    this.diagnostics = options.warnings ?? [];
    this.isMuted = options.startsMuted ?? false;
    for (const location of options.breakpoints ?? []) this.session.breakpoints.add(location);
    if (options.startsPaused) this.pacer.pause();
  }

  get hasSoundDevice(): boolean {
    return this.options.sound?.isAvailable ?? false;
  }

  get hasBuildFailed(): boolean {
    return this.diagnostics.some(({ severity }) => severity === "error");
  }

  get runWarnings(): RunDiagnostic[] {
    const { warnings, firmware } = this.session;
    return warnings.map((warning) => warningDiagnostic(warning, firmware.debugInfo));
  }

  /** The latest build's diagnostics, then the warnings of the run so far. */
  get problems(): Diagnostic[] {
    return [...this.diagnostics, ...this.runWarnings];
  }

  /** The line to mark. While the program runs at speed, that would be a blur. */
  get currentLine(): Location | undefined {
    const { session, pacer } = this;
    const { file, line } = session.fault ?? {};
    if (file !== undefined && line !== undefined) return { file, line };
    return pacer.isPaused || pacer.isCrawling ? session.view.location() : undefined;
  }

  isInLibrary({ file }: Location): boolean {
    return this.program.debugInfo?.files.find(({ path }) => path === file)?.isLibrary ?? false;
  }

  /** Lets real time pass. */
  advance(ms: number): void {
    const { pacer } = this;
    if (pacer.isPaused) return;
    this.hear(pacer.isRealTime && !this.isMuted && this.hasSoundDevice);
    this.stopped(pacer.advance(ms));
  }

  togglePause(): void {
    const { pacer, session } = this;
    if (session.fault) return this.stopped({ reason: "fault", fault: session.fault });
    if (pacer.isPaused) pacer.resume();
    else pacer.pause();
  }

  step(kind: LineStep | "instruction", task?: number): void {
    this.stopped(this.pacer.step(kind, task));
  }

  stepBack(kind: "line" | "instruction"): void {
    this.pacer.pause();
    if (!this.session.stepBack(kind)) this.say(`There is no earlier ${kind} in the history.`);
  }

  /** As the reset pin does. A chip that has faulted is switched off and on instead. */
  reset(): void {
    if (this.session.fault) return this.restart();
    this.session.input({ action: "reset" });
    this.say("Reset.");
  }

  /**
   * Starts again from power-on, with the same breakpoints, watches and latched buttons. A paused toy
   * stays paused, so that it can be stepped from its first instruction.
   */
  restart(): void {
    const staysPaused = this.pacer.isPaused && !this.session.fault;
    const lost = this.powerOn();
    if (staysPaused) this.pacer.pause();
    this.say(["Restarted.", ...lost].join(" "));
  }

  /** Takes a new build. After one that failed, the last good ROM goes on. */
  load({ program, diagnostics }: LoadResult): void {
    this.diagnostics = diagnostics;
    if (!program) return this.say("");
    this.program = program;
    const lost = this.powerOn();
    this.say(["Rebuilt and restarted.", ...lost].join(" "));
  }

  /** With a rule, it replaces any watch on that variable. */
  toggleWatch(name: string, rule?: Rule): void {
    const { watches } = this.session;
    const wasWatched = !rule && watches.names.includes(name);
    if (wasWatched) watches.remove(name);
    else watches.add(name, rule);
    this.say(wasWatched ? `No longer watching ${name}.` : `Will stop when ${name} changes.`);
  }

  /** Carries out one line of a scenario, written without its time. Throws an InputError. */
  perform(line: string): void {
    const { inputs } = parseScenario(`ny6 scenario ${SCENARIO_VERSION}\n0ms ${line}`);
    for (const input of inputs) this.session.input(input);
  }

  say(text: string, isError: boolean = false): void {
    this.notice = { text, isError };
  }

  /** Does something that the user asked for, and shows why if it cannot be done. */
  attempt(action: () => void): void {
    const error = inputErrorOf(action);
    if (error) this.say(`${error.message} ${inputHelp(error)}`, true);
  }

  /** Gives a sentence for each thing that does not suit the program any more. */
  private powerOn(): string[] {
    const { session: old, options, pacer, program } = this;
    const lost: string[] = [];
    const carry = (what: string, action: () => unknown) => {
      if (inputErrorOf(action)) lost.push(`Dropped ${what}.`);
    };
    const session = (this.session = new Session(program, { seed: options.seed }));
    for (const input of options.inputs ?? [])
      carry("an input", () => session.input(input, input.cycle));
    for (const at of old.breakpoints.all) {
      const line = follow(at, textOf(old.firmware, at.file), textOf(program, at.file));
      if (line === undefined)
        lost.push(`Dropped the breakpoint at ${place(at)}, whose statement is gone.`);
      else carry(`the breakpoint at ${place(at)}`, () => session.breakpoints.add({ ...at, line }));
    }
    for (const name of old.watches.names)
      carry(`the watch on ${name}`, () => session.watches.add(name, old.watches.ruleOf(name)));
    const { latchedTargets } = this.fingers;
    this.fingers = new Fingers(session);
    for (const target of latchedTargets)
      carry(`the latch on ${target}`, () => this.fingers.toggleLatch(target));
    this.isHeard = false;
    pacer.attach(session);
    if (!options.startsPaused) pacer.resume();
    return [...new Set(lost)];
  }

  private hear(isHeard: boolean): void {
    if (isHeard === this.isHeard) return;
    this.isHeard = isHeard;
    this.session.setAudio(isHeard ? (samples) => this.options.sound?.write(samples) : undefined);
  }

  protected stopped(stop: Stop | undefined): void {
    if (!stop) return;
    const at = this.currentLine ? ` at ${place(this.currentLine)}` : "";
    if (stop.reason === "breakpoint") this.say(`Stopped at the breakpoint${at}.`);
    else if (stop.reason === "watch")
      this.say(`${stop.name} changed from ${stop.before} to ${stop.after}. Stopped${at}.`);
    else this.say("");
    if ("problem" in stop && stop.problem)
      this.say(`Stopped${at}, since the condition has no value. ${stop.problem}`, true);
    this.options.onStop?.(stop);
  }
}

/** The text of one of a program's files, as it was built. */
export const textOf = ({ debugInfo }: Firmware, file: string): string | undefined =>
  debugInfo?.files.find(({ path }) => path === file)?.text;

/** The line of a statement in another version of its file. Undefined if it is not there. */
export function follow(
  { line }: Location,
  before: string | undefined,
  after: string | undefined,
): number | undefined {
  if (before === undefined || after === undefined || before === after) return line;
  return new LineMoves(before, after).follow(line);
}

function inputErrorOf(action: () => unknown): InputError | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
