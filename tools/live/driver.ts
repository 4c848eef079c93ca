// Carries out the commands of a page, which arrive as plain data, on a simulator.
import type { DebugInfo } from "../../chip/debug-info.ts";
import { readRom } from "../../chip/rom-file.ts";
import type { LineStep } from "../../runtime/debug/line-steps.ts";
import type { Location } from "../../runtime/debug/source-map.ts";
import type { Action } from "../../runtime/inputs/input.ts";
import { Fingers } from "./controls.ts";
import { Simulator, type SimulatorOptions } from "./simulator.ts";
import type { Frame } from "./frame.ts";

/** A built program as plain data. */
export interface Image {
  readonly path: string;
  /** A ROM file. */
  readonly rom: Uint8Array;
  readonly flash?: Uint8Array;
  readonly debugInfo?: DebugInfo;
}

export type Command =
  | { kind: "load"; image: Image; breakpoints: readonly Location[] }
  | { kind: "breakpoints"; all: readonly Location[]; added?: Location }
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
  /** A hand for each held button, so that several can be down at once. */
  private readonly hands = new Map<string, Fingers>();

  constructor(private readonly options: SimulatorOptions) {}

  obey(command: Command): void {
    const { sim } = this;
    if (command.kind === "load") this.load(command.image, command.breakpoints);
    else if (command.kind === "unload") this.sim = undefined;
    else sim?.attempt(() => this.act(sim, command));
  }

  private load(image: Image, breakpoints: readonly Location[]): void {
    const program = { ...image, rom: readRom(image.rom) };
    this.sim?.load({ program, diagnostics: [] });
    this.sim ??= new Simulator(program, this.options);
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

/** Only for the one just added does it say that its line has no code. */
function placeBreakpoints(sim: Simulator, all: readonly Location[], added?: Location): void {
  const { breakpoints } = sim.session;
  for (const location of breakpoints.all) breakpoints.remove(location);
  for (const location of all) sim.attempt(() => breakpoints.add(location));
  sim.say("");
  if (!added) return;
  const { line } = breakpoints.add(added);
  if (line !== added.line)
    sim.say(`Line ${added.line} has no code of its own, so it will stop at line ${line}.`);
}
