import { parseTime } from "../../runtime/inputs/quantities.ts";

const SPANS = "100us 500us 2ms 10ms 50ms 200ms 1s 5s 20s 1min 10min 1h".split(" ");

/** How much time the timeline's width stands for. */
export class Zoom {
  private index = SPANS.indexOf("5s");

  get span(): { name: string; cycles: number } {
    const name = SPANS[this.index];
    return { name, cycles: parseTime(name) };
  }

  widen(steps: number): void {
    this.index = Math.max(0, Math.min(this.index + steps, SPANS.length - 1));
  }
}
