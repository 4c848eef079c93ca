// The simulator in a real terminal, on the real clock.
import { constants } from "node:os";
import type { Readable, Writable } from "node:stream";
import { FrontPanel, type Request } from "../front-panel.ts";
import { ENTER_SCREEN, LEAVE_SCREEN } from "../screen/painter.ts";
import type { TerminalSimulator } from "../terminal-simulator.ts";
import { POLL_MS, type Rebuilder } from "../../host/rebuilder.ts";

export interface Tty {
  readonly input: Readable & { setRawMode(isRaw: boolean): unknown };
  readonly output: Writable & { readonly columns: number; readonly rows: number };
  readonly hasColour: boolean;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;
const statusAfter = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

/** Gives the exit status. However it ends, the terminal is left as it was found. */
export async function runInTerminal(
  sim: TerminalSimulator,
  tty: Tty,
  rebuilder?: Rebuilder,
): Promise<number> {
  const run = new TerminalRun(sim, tty, rebuilder);
  try {
    return await run.start();
  } finally {
    run.stop();
  }
}

class TerminalRun {
  private readonly panel: FrontPanel;
  private readonly cleanUps: (() => void)[] = [];
  private timer: NodeJS.Timeout | undefined;
  private lastMs = performance.now();
  private isOnScreen = false;
  private isBuilding = false;
  private end: (status: number) => void = () => {};
  private fail: (error: unknown) => void = () => {};

  constructor(
    private readonly sim: TerminalSimulator,
    private readonly tty: Tty,
    private readonly rebuilder: Rebuilder | undefined,
  ) {
    this.panel = new FrontPanel(sim, tty.hasColour, (request) => this.grant(request));
  }

  start(): Promise<number> {
    const { input, output } = this.tty;
    return new Promise((resolve, reject) => {
      [this.end, this.fail] = [resolve, reject];
      for (const signal of SIGNALS) this.on(process, signal, () => resolve(statusAfter(signal)));
      this.on(process, "uncaughtException", reject);
      this.on(process, "exit", () => this.leaveScreen());
      for (const event of ["end", "error"])
        this.on(input, event, () => resolve(statusAfter("SIGHUP")));
      this.on(input.setEncoding("utf8"), "data", (text: string) => this.frame(text));
      this.on(output, "resize", () => {
        this.panel.redrawAll();
        this.frame();
      });
      const watch = setInterval(() => this.rebuildIfSaved().catch(reject), POLL_MS);
      this.cleanUps.push(() => clearInterval(watch));
      this.enterScreen();
    });
  }

  stop(): void {
    this.leaveScreen();
    for (const cleanUp of this.cleanUps) cleanUp();
    this.tty.input.pause();
  }

  private on<Value>(
    emitter: NodeJS.EventEmitter,
    event: string,
    listener: (value: Value) => void,
  ): void {
    emitter.on(event, listener);
    this.cleanUps.push(() => emitter.off(event, listener));
  }

  private enterScreen(): void {
    this.tty.input.setRawMode(true);
    this.tty.output.write(ENTER_SCREEN);
    this.isOnScreen = true;
    this.lastMs = performance.now();
    this.panel.redrawAll();
    this.frame();
  }

  private leaveScreen(): void {
    if (!this.isOnScreen) return;
    this.isOnScreen = false;
    clearTimeout(this.timer);
    this.tty.output.write(LEAVE_SCREEN);
    this.tty.input.setRawMode(false);
  }

  private grant(request: Request): void {
    if (request !== "suspend") return this.end(request === "quit" ? 0 : statusAfter("SIGINT"));
    if (process.platform === "win32") return;
    this.leaveScreen();
    // To the whole job, as the terminal would send it: npm or npx may be waiting for this process.
    process.kill(0, "SIGTSTP");
    this.enterScreen();
  }

  /** Brings the chip up to now, so that keys act at the moment they came, and draws. */
  private frame(keys: string = ""): void {
    if (!this.isOnScreen) return;
    const { panel, sim } = this;
    const { output } = this.tty;
    try {
      const now = performance.now();
      sim.advance(now - this.lastMs);
      this.lastMs = now;
      panel.receive(keys);
      // A terminal that cannot keep up misses frames, and no text piles up.
      const text = output.writableNeedDrain
        ? ""
        : panel.draw(output.columns || 80, output.rows || 24);
      if (text) output.write(text);
      clearTimeout(this.timer);
      this.timer = setTimeout(
        () => this.frame(),
        Math.max(0, now + panel.restMs - performance.now()),
      );
    } catch (error) {
      this.fail(error);
    }
  }

  private async rebuildIfSaved(): Promise<void> {
    if (this.isBuilding || !this.rebuilder?.poll()) return;
    this.isBuilding = true;
    this.sim.say("Building...");
    this.frame();
    this.sim.load(await this.rebuilder.rebuild());
    this.isBuilding = false;
    this.lastMs = performance.now();
    this.frame();
  }
}
