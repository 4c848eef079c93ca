// Carries out the commands of a page, which arrive as plain data, on a simulator.
import type { DebugInfo } from "../../chip/debug-info.ts";
import { readRom } from "../../chip/rom-file.ts";
import type { Breakpoint } from "../../runtime/debug/breakpoints.ts";
import type { LineStep } from "../../runtime/debug/line-steps.ts";
import type { Location } from "../../runtime/debug/source-map.ts";
import { type Action, InputError } from "../../runtime/inputs/input.ts";
import type { Scenario } from "../../runtime/inputs/scenario.ts";
import { inputHelp } from "../host/input-help.ts";
import { formatRule } from "./breakpoint-text.ts";
import { Fingers } from "./controls.ts";
import { follow, Simulator, textOf, type SimulatorOptions } from "./simulator.ts";
import type { Frame } from "./frame.ts";

/** A built program as plain data. */
export interface Image {
  readonly path: string;
  /** A ROM file. */
  readonly rom: Uint8Array;
  readonly flash?: Uint8Array;
  readonly debugInfo?: DebugInfo;
}

export interface EditorBreakpoint extends Breakpoint {
  /** The text whose lines it counts. It may have been edited since the program was built. */
  readonly text?: string;
}

export type Command =
  /** With a scenario, every power-on until the next load replays it. */
  | { kind: "load"; image: Image; breakpoints: readonly EditorBreakpoint[]; scenario?: Scenario }
  | { kind: "breakpoints"; all: readonly EditorBreakpoint[]; added?: Location }
  | { kind: "expressions"; all: readonly string[] }
  | { kind: "unload" | "togglePause" | "restart" }
  | { kind: "step"; by: LineStep | "instruction" }
  | { kind: "back"; by: "line" | "instruction" }
  | { kind: "speed" | "span"; steps: number }
  | { kind: "hold" | "letGo" | "latch"; target: string }
  | { kind: "input"; action: Action }
  | { kind: "watch"; name: string };

/** The next frame is sent only after "drawn", so a slow page never falls behind. */
export type ToChip = Command | { kind: "drawn" };
export type FromChip = { frame: Frame | undefined } | { samples: Int16Array };

export class Driver {
  sim: Simulator | undefined;
  /** Those whose values the page shows. */
  expressions: readonly string[] = [];
  /** A hand for each held button, so that several can be down at once. */
  private readonly hands = new Map<string, Fingers>();
  private isReplaying = false;

  constructor(private readonly options: SimulatorOptions) {}

  obey(command: Command): void {
    const { sim } = this;
    if (command.kind === "load") this.load(command);
    else if (command.kind === "expressions") this.expressions = command.all;
    else if (command.kind === "unload") this.sim = undefined;
    else sim?.attempt(() => this.act(sim, command));
  }

  private load({ image, breakpoints, scenario }: Command & { kind: "load" }): void {
    const program = { ...image, rom: readRom(image.rom) };
    if (scenario || this.isReplaying) this.sim = undefined;
    this.isReplaying = scenario !== undefined;
    this.sim?.load({ program, diagnostics: [] });
    this.sim ??= new Simulator(program, { ...this.options, ...scenario });
    this.hands.clear();
    placeBreakpoints(this.sim, breakpoints);
  }

  private act(sim: Simulator, command: Command): void {
    sim.say("");
    switch (command.kind) {
      case "breakpoints":
        return placeBreakpoints(sim, command.all, command.added);
      case "togglePause":
        return sim.togglePause();
      case "restart":
        this.hands.clear();
        return sim.restart();
      case "step":
        return sim.step(command.by);
      case "back":
        return sim.stepBack(command.by);
      case "speed":
        return sim.pacer.changeSpeed(command.steps);
      case "span":
        return sim.zoom.widen(command.steps);
      case "hold":
        return this.hold(sim, command.target);
      case "letGo":
        this.hands.get(command.target)?.letGo();
        return void this.hands.delete(command.target);
      case "latch":
        return sim.fingers.toggleLatch(command.target);
      case "input":
        return sim.session.input(command.action);
      case "watch":
        return sim.toggleWatch(command.name);
    }
  }

  private hold({ fingers, session }: Simulator, target: string): void {
    if (fingers.isLatched(target)) return fingers.toggleLatch(target);
    if (this.hands.has(target)) return;
    const hand = new Fingers(session);
    hand.hold(target);
    this.hands.set(target, hand);
  }
}

/** Only of the one just added does it say that it was moved or refused; of others, a wrong rule. */
function placeBreakpoints(
  sim: Simulator,
  all: readonly EditorBreakpoint[],
  added?: Location,
): void {
  const placed = all.flatMap((wanted) => {
    const line = follow(wanted, wanted.text, textOf(sim.program, wanted.file));
    return line === undefined ? [] : [{ wanted, inBuild: { ...wanted, line } }];
  });
  const outcomes = sim.session.breakpoints.replaceAll(placed.map(({ inBuild }) => inBuild));
  sim.say("");
  placed.forEach(({ wanted, inBuild }, at) => {
    const outcome = outcomes[at]!;
    const isAdded = wanted.file === added?.file && wanted.line === added.line;
    if (outcome instanceof InputError) {
      if (isAdded || formatRule(wanted.rule))
        sim.say(`${outcome.message} ${inputHelp(outcome)}`, true);
    } else if (isAdded && outcome.line !== inBuild.line) {
      const line = wanted.line + outcome.line - inBuild.line;
      sim.say(`Line ${wanted.line} has no code of its own, so it will stop at line ${line}.`);
    }
  });
}
