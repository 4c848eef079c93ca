import type { DebugProtocol } from "@vscode/debugprotocol";
import { formatDiagnostic } from "../../lang/format-diagnostic.ts";
import type { ChipEvent } from "../../runtime/events.ts";
import type { MachineOptions } from "../../runtime/machine.ts";
import type { Session, Stop } from "../../runtime/session.ts";
import { faultDiagnostic } from "../host/fault-diagnostic.ts";
import type { LoadedProgram } from "../host/load.ts";
import { Simulator, type SoundOutput } from "../live/simulator.ts";
import { Sources } from "./sources.ts";
import { Threads } from "./threads.ts";
import { Variables } from "./variables.ts";

/** The editor, as a program that is being debugged sees it. */
export interface Client {
  /** Its numbers for the first line and the first column. */
  readonly firstLine: number;
  readonly firstColumn: number;
  readonly sound: SoundOutput;
  print(text: string, category: "stdout" | "stderr" | "console"): void;
  stopped(body: DebugProtocol.StoppedEvent["body"]): void;
}

/** One build, from power-on. It starts paused. */
export class Debuggee {
  readonly sim: Simulator;
  readonly session: Session;
  readonly sources: Sources;
  readonly threads: Threads;
  readonly variables: Variables;
  private readonly toldWarnings = new Set<string>();

  /** Throws an InputError if an input does not suit the program. */
  constructor(
    program: LoadedProgram,
    folder: string,
    inputs: MachineOptions,
    private readonly client: Client,
  ) {
    const now = () => performance.now();
    this.sim = new Simulator(program, {
      ...inputs,
      now,
      sound: client.sound,
      startsPaused: true,
      onStop: (stop) => this.tellOf(stop),
    });
    this.session = this.sim.session;
    this.session.listen((event) => this.hear(event));
    this.sources = new Sources(program.debugInfo?.files ?? [], folder, client.firstLine - 1);
    this.threads = new Threads(this.session, program, this.sources, client.firstColumn);
    this.variables = new Variables(this.session);
  }

  /** Runs to the user's first line, or until the chip sleeps if it has none to run at reset. */
  stopOnEntry(): void {
    const { session, sim } = this;
    const stop =
      session.view.stack().length === 0 && sim.program.build ? session.step("into") : undefined;
    session.cancelStep();
    if (stop?.reason === "fault") this.tellOf(stop);
    else this.stop("entry");
  }

  /** A chip that has faulted cannot go on, and says so again. */
  resume(): void {
    if (this.sim.pacer.isPaused) this.sim.togglePause();
  }

  pause(): void {
    this.sim.pacer.pause();
    this.stop("pause");
  }

  stepBack(kind: "line" | "instruction"): void {
    this.sim.pacer.pause();
    if (!this.session.stepBack(kind))
      this.client.print(`There is no earlier ${kind} in the history.\n`, "console");
    this.stop("step");
  }

  runBack(): void {
    this.sim.pacer.pause();
    if (this.session.runBack()) this.stop("breakpoint");
    else this.stop("entry", { description: "Paused where the history begins" });
  }

  /** Each is told once. */
  tellNewWarnings(): void {
    for (const warning of this.sim.runWarnings) {
      const key = `${warning.code} ${warning.span?.file.path} ${warning.span?.start}`;
      if (!this.toldWarnings.has(key))
        this.client.print(`${formatDiagnostic(warning)}\n`, "stderr");
      this.toldWarnings.add(key);
    }
  }

  private tellOf(stop: Stop): void {
    const { client, sim } = this;
    if (sim.notice.isError) client.print(`${sim.notice.text}\n`, "stderr");
    if (stop.reason === "fault") {
      client.print(
        `${formatDiagnostic(faultDiagnostic(stop.fault, sim.program.debugInfo))}\n`,
        "stderr",
      );
      this.stop("exception", { text: stop.fault.message });
    } else if (stop.reason === "watch")
      this.stop("data breakpoint", {
        description: `${stop.name} changed from ${stop.before} to ${stop.after}`,
      });
    else this.stop(stop.reason);
  }

  private stop(reason: string, more: Partial<DebugProtocol.StoppedEvent["body"]> = {}): void {
    this.variables.forget();
    this.tellNewWarnings();
    this.client.stopped({
      reason,
      threadId: this.threads.running,
      allThreadsStopped: true,
      ...more,
    });
  }

  private hear(event: ChipEvent): void {
    if (event.kind === "log") this.client.print(`${event.text}\n`, "stdout");
    if (event.kind === "message") this.client.print(`${event.part}: ${event.text}\n`, "stdout");
    if (event.kind === "reset") this.client.print(`reset: ${event.cause}\n`, "console");
  }
}
