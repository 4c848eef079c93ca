import { pressKey, typeText } from "./bindings.ts";
import { drawScreen } from "./layout.ts";
import { Area } from "./screen/area.ts";
import { Canvas } from "./screen/canvas.ts";
import { KeyDecoder, type TerminalEvent } from "./screen/keys.ts";
import { Painter } from "./screen/painter.ts";
import type { TerminalSimulator } from "./terminal-simulator.ts";

/** What only the owner of the terminal can do. */
export type Request = "quit" | "interrupt" | "suspend";

const FRAME_MS = 30;
/** While the chip is halted or paused, only the clock and the timeline move. */
const RESTING_FRAME_MS = 200;

/** Joins a simulator to a terminal's two streams of text. */
export class FrontPanel {
  private readonly decoder = new KeyDecoder();
  private readonly painter: Painter;
  private frame = new Canvas(0, 0);

  constructor(
    private readonly sim: TerminalSimulator,
    hasColour: boolean,
    private readonly request: (request: Request) => void,
  ) {
    this.painter = new Painter(hasColour);
  }

  /** How long the next frame can wait, if no key comes. */
  get restMs(): number {
    const { pacer, session } = this.sim;
    if (pacer.isBehind) return 0;
    return pacer.isPaused || session.isDormant ? RESTING_FRAME_MS : FRAME_MS;
  }

  receive(text: string): void {
    for (const event of this.decoder.decode(text)) this.sim.attempt(() => this.handle(event));
  }

  /** The text that brings a terminal of this size up to date. */
  draw(columns: number, rows: number): string {
    this.frame = new Canvas(columns, rows);
    drawScreen(new Area(this.frame), this.sim, (key) => this.handle({ key }));
    return this.painter.paint(this.frame);
  }

  /** To be called when something else may have changed the screen. */
  redrawAll(): void {
    this.painter.forget();
  }

  private handle(event: TerminalEvent): void {
    const { sim } = this;
    if ("pasted" in event) typeText(sim, event.pasted);
    else if ("mouse" in event) {
      if (event.mouse === "release") sim.fingers.letGo();
      else this.frame.dispatch(event);
    } else if (event.key === "ctrl-c") this.request("interrupt");
    else if (event.key === "ctrl-z") this.request("suspend");
    else if (event.key === "ctrl-l") this.redrawAll();
    else if (event.key === "q" && !sim.ui.prompt) this.request("quit");
    else pressKey(sim, event.key);
  }
}
