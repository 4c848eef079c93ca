// Tasks as the protocol's threads, and their calls as its stack frames.
import type { DebugProtocol } from "@vscode/debugprotocol";
import { hex } from "../../chip/hex.ts";
import type { CallView } from "../../runtime/debug/call-stacks.ts";
import type { Location } from "../../runtime/debug/source-map.ts";
import type { Session } from "../../runtime/session.ts";
import type { LoadedProgram } from "../host/load.ts";
import { functionNames } from "./function-names.ts";
import type { Sources } from "./sources.ts";

/** It runs whatever is in no task: start-up, handlers that never wait, the interrupt and sleep. */
export const CHIP_THREAD = 1;
/** A frame's id is its thread's times this, plus its depth. */
const FRAMES_PER_THREAD = 1000;

export const threadOf = (task: number | undefined): number =>
  task === undefined ? CHIP_THREAD : CHIP_THREAD + 1 + task;

export class Threads {
  private readonly nameAt: ((at: Location) => string) | undefined;

  constructor(
    private readonly session: Session,
    { build }: LoadedProgram,
    private readonly sources: Sources,
    /** The client's number for the first column. */
    private readonly column: number,
  ) {
    this.nameAt = build && functionNames(build.checked);
  }

  get running(): number {
    return threadOf(this.session.view.runningTask);
  }

  taskOf(thread: number): number | undefined {
    const task = thread - CHIP_THREAD - 1;
    return this.session.machine.sourceMap.info.tasks[task] ? task : undefined;
  }

  /** The library's own tasks are left out, except while one is running. */
  list(): DebugProtocol.Thread[] {
    const { sourceMap } = this.session.machine;
    const tasks = this.session.view.tasks().flatMap(({ name, state, waitsOn }, task) => {
      const lines = sourceMap.info.tasks[task].waits.flatMap((wait) => [
        wait,
        ...(wait.calledAt ?? []),
      ]);
      if (state !== "running" && !lines.some((line) => sourceMap.isUserLine(line))) return [];
      const doing = waitsOn ? ` (awaits ${waitsOn.what})` : state === "idle" ? " (idle)" : "";
      return [{ id: threadOf(task), name: name + doing }];
    });
    return [{ id: CHIP_THREAD, name: "chip" }, ...tasks];
  }

  frames(thread: number): DebugProtocol.StackFrame[] {
    const { view, machine } = this.session;
    const { sourceMap, cpu, clock } = machine;
    const { pc } = cpu.registers;
    const isRunning = thread === this.running;
    const frames = view
      .calls(this.taskOf(thread))
      .map(({ location, address }, depth): DebugProtocol.StackFrame => {
        // While the chip is in library code, the user's innermost line stands for it.
        const at = isRunning && depth === 0 ? pc : address;
        return {
          id: thread * FRAMES_PER_THREAD + depth,
          name: this.nameAt?.(location) ?? sourceMap.regionAt(address ?? -1)?.name ?? "code",
          ...this.sources.show(location),
          column: this.column,
          instructionPointerReference: at === undefined ? undefined : hex(at, 4),
        };
      });
    if (frames.length > 0 || !isRunning) return frames;
    const name =
      clock.mode === "running"
        ? `in ${sourceMap.regionAt(pc)?.name ?? "code"}, at ${hex(pc, 4)}`
        : "asleep";
    return [
      {
        id: thread * FRAMES_PER_THREAD,
        name,
        line: 0,
        column: 0,
        instructionPointerReference: hex(pc, 4),
      },
    ];
  }

  callOf(frameId: number | undefined): CallView | undefined {
    if (frameId === undefined) return undefined;
    return this.session.view.calls(this.taskOf(Math.floor(frameId / FRAMES_PER_THREAD)))[
      frameId % FRAMES_PER_THREAD
    ];
  }
}
