// A real terminal emulator, to read the screen as a user would.
import xterm from "@xterm/headless";
import { loadProgram } from "../../tools/host/load.ts";
import { memoryFiles } from "../../tools/host/memory-files.ts";
import { FrontPanel, type Request } from "../../tools/sim/front-panel.ts";
import { ENTER_SCREEN } from "../../tools/sim/screen/painter.ts";
import type { SimulatorOptions } from "../../tools/live/simulator.ts";
import { TerminalSimulator } from "../../tools/sim/terminal-simulator.ts";

export const KEY = {
  up: "\x1b[A",
  down: "\x1b[B",
  right: "\x1b[C",
  left: "\x1b[D",
  escape: "\x1b",
};

export class Screen {
  readonly terminal: xterm.Terminal;

  constructor(columns = 80, rows = 24) {
    this.terminal = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
  }

  write(text: string) {
    return new Promise<void>((resolve) => this.terminal.write(text, resolve));
  }

  get lines() {
    const { buffer, rows } = this.terminal;
    return Array.from({ length: rows }, (_, y) =>
      buffer.active.getLine(y)!.translateToString(true),
    );
  }

  get text() {
    return this.lines.join("\n");
  }

  get cells() {
    return this.lines.flatMap((_, y) =>
      Array.from({ length: this.terminal.cols }, (__, x) => this.cell(x, y)),
    );
  }

  cell(x: number, y: number) {
    return this.terminal.buffer.active.getLine(y)!.getCell(x)!;
  }

  /** The cell at which some text starts. */
  find(text: string) {
    const y = this.lines.findIndex((line) => line.includes(text));
    if (y < 0) throw new Error(`No "${text}" in:\n${this.text}`);
    const line = this.terminal.buffer.active.getLine(y)!;
    let x = 0;
    while (!line.translateToString(false, x).startsWith(text)) x++;
    return { x, y };
  }
}

type Files = Record<string, string | Uint8Array>;

export const load = (files: Files) =>
  loadProgram(Object.keys(files)[0], { files: memoryFiles(files) });

export async function programOf(source: string | Files) {
  const { program, diagnostics } = await load(
    typeof source === "string" ? { "main.ny6.ts": source } : source,
  );
  if (!program) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return program;
}

/** The simulator in a terminal emulator. Time passes only in `wait`. */
export class Bench extends Screen {
  readonly sim: TerminalSimulator;
  readonly requests: Request[] = [];
  /** What the latest frame sent. */
  sent = "";
  private readonly panel: FrontPanel;

  private constructor(program: TerminalSimulator["program"], options: BenchOptions) {
    super(options.columns, options.rows);
    this.sim = new TerminalSimulator(program, { now: () => 0, ...options });
    this.panel = new FrontPanel(this.sim, options.hasColour ?? true, (request) =>
      this.requests.push(request),
    );
  }

  static async open(program: TerminalSimulator["program"], options: BenchOptions = {}) {
    const bench = new Bench(program, options);
    await bench.write(ENTER_SCREEN);
    await bench.wait(20);
    return bench;
  }

  /** Sends keys, lets time pass, and gives the screen. */
  async type(keys: string, ms = 0) {
    this.panel.receive(keys);
    return this.wait(ms);
  }

  async wait(ms: number) {
    for (let left = ms; left > 0; left -= 500) this.sim.advance(Math.min(left, 500));
    await this.write((this.sent = this.panel.draw(this.terminal.cols, this.terminal.rows)));
    return this.text;
  }

  /** Puts a mouse button down on some text: 0 is the left one, 2 the right, 64 and 65 the wheel. */
  mouseDown(text: string, button = 0, ms = 0) {
    const { x, y } = this.find(text);
    return this.type(`\x1b[<${button};${x + 1};${y + 1}M`, ms);
  }

  mouseUp(ms = 0) {
    return this.type("\x1b[<0;1;1m", ms);
  }

  async click(text: string, ms = 0) {
    await this.mouseDown(text);
    return this.mouseUp(ms);
  }

  resize(columns: number, rows: number) {
    this.terminal.resize(columns, rows);
    return this.wait(0);
  }

  /** The source line that is marked as the current one. */
  get markedLine() {
    return Number(/^ [ ●◆] *(\d+)►/m.exec(this.text)?.[1]);
  }
}

type BenchOptions = Partial<SimulatorOptions> & {
  columns?: number;
  rows?: number;
  hasColour?: boolean;
};
