import type { Diagnostic } from "../../lang/diagnostics.ts";
import type { LineStep } from "../../runtime/debug/line-steps.ts";
import type { Location } from "../../runtime/debug/source-map.ts";
import { InputError } from "../../runtime/inputs/input.ts";
import type { MachineOptions } from "../../runtime/machine.ts";
import { Session, type Stop } from "../../runtime/session.ts";
import { inputHelp } from "../host/input-help.ts";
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
  readonly breakpoints?: readonly Location[];
  readonly startsPaused?: boolean;
  readonly startsMuted?: boolean;
  readonly warnings?: readonly Diagnostic[];
  readonly sound?: SoundOutput;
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

  step(kind: LineStep | "instruction"): void {
    this.stopped(this.pacer.step(kind));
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

  toggleWatch(name: string): void {
    const { watches } = this.session;
    const wasWatched = watches.names.includes(name);
    if (wasWatched) watches.remove(name);
    else watches.add(name);
    this.say(wasWatched ? `No longer watching ${name}.` : `Will stop when ${name} changes.`);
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
    for (const at of old.breakpoints.all)
      carry(`the breakpoint at ${place(at)}`, () => session.breakpoints.add(at));
    for (const name of old.watches.names)
      carry(`the watch on ${name}`, () => session.watches.add(name));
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
  }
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
