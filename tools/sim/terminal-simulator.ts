import type { Breakpoint } from "../../runtime/debug/breakpoints.ts";
import type { LineStep } from "../../runtime/debug/line-steps.ts";
import type { Stop } from "../../runtime/session.ts";
import type { LoadedProgram, LoadResult } from "../host/load.ts";
import { formatRule } from "../live/breakpoint-text.ts";
import { place } from "../live/format.ts";
import { Simulator, type SimulatorOptions } from "../live/simulator.ts";
import { SourceCursor } from "./source-cursor.ts";
import { ViewState } from "./view-state.ts";

/** A simulator with the terminal's views, which follow the program as it stops and steps. */
export class TerminalSimulator extends Simulator {
  readonly ui = new ViewState();
  source: SourceCursor;
  /** Whether the source pane goes into library code, as it does after a step by instruction. */
  private followsLibrary = false;

  constructor(program: LoadedProgram, options: SimulatorOptions) {
    super(program, options);
    this.source = new SourceCursor(program.debugInfo, program.path);
    if (options.startsPaused) this.ui.view = "Code";
  }

  override advance(ms: number): void {
    const { cycle } = this.session;
    super.advance(ms);
    if (this.pacer.isCrawling && this.session.cycle !== cycle) this.followProgram();
  }

  override togglePause(): void {
    this.followsLibrary = false;
    super.togglePause();
    if (this.pacer.isPaused) this.followProgram();
  }

  override step(kind: LineStep | "instruction"): void {
    this.beginStep(kind === "instruction");
    super.step(kind);
  }

  override stepBack(kind: "line" | "instruction"): void {
    this.beginStep(kind === "instruction");
    super.stepBack(kind);
    this.followProgram();
  }

  override restart(): void {
    super.restart();
    this.followsLibrary = false;
    if (this.pacer.isPaused) this.followProgram();
  }

  override load(result: LoadResult): void {
    const { program } = result;
    super.load(result);
    this.ui.showProblems(!program);
    if (!program) return;
    const shown = this.source.location;
    this.followsLibrary = false;
    this.source = new SourceCursor(program.debugInfo, program.path);
    if (shown) this.source.point(shown);
  }

  /** With a rule, it replaces any breakpoint on that line. */
  toggleBreakpoint(wanted: Breakpoint): void {
    const { breakpoints } = this.session;
    const rule = formatRule(wanted.rule);
    if (rule) {
      // Added first, so that a wrong rule leaves the old breakpoint as it was.
      breakpoints.remove(breakpoints.add(wanted));
    }
    const added = rule ? breakpoints.add(wanted) : breakpoints.toggle(wanted);
    if (added) this.source.point(added);
    this.say(added ? `Breakpoint at ${`${place(added)} ${rule}`.trim()}.` : "Breakpoint removed.");
  }

  protected override stopped(stop: Stop | undefined): void {
    super.stopped(stop);
    if (!stop) return;
    const { ui } = this;
    if (stop.reason === "fault") {
      this.followsLibrary = true;
      ui.showProblems(true);
    }
    if (stop.reason !== "step" || ui.view === "Toy") ui.view = "Code";
    this.followProgram();
  }

  private beginStep(isByInstruction: boolean): void {
    this.followsLibrary = isByInstruction;
    if (this.ui.view === "Toy") this.ui.view = "Code";
  }

  private followProgram(): void {
    const { currentLine, source } = this;
    if (currentLine && (this.followsLibrary || !this.isInLibrary(currentLine)))
      source.point(currentLine);
    source.wasMoved = false;
  }
}
