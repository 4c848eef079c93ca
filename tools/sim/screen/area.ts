import { displayWidth, printable } from "../../../lang/plain-text.ts";
import type { Box, Canvas, MouseHandlers } from "./canvas.ts";
import type { Line, Span, Style } from "./styles.ts";

const clamp = (value: number, most: number): number => Math.max(0, Math.min(value, most));
const textOf = (span: Span): string => (typeof span === "string" ? span : span[0]);

/** The cells that a line takes once its control characters are spelled out. */
export const widthOf = (...line: Line): number =>
  line.reduce((sum: number, span) => sum + displayWidth(printable(textOf(span))), 0);

/** A rectangle of a canvas. All text reaches the screen through here, clipped and made printable. */
export class Area implements Box {
  constructor(
    private readonly canvas: Canvas,
    readonly x: number = 0,
    readonly y: number = 0,
    readonly width: number = canvas.width,
    readonly height: number = canvas.height,
  ) {}

  part(x: number, y: number, width: number = Infinity, height: number = Infinity): Area {
    const [left, top] = [clamp(x, this.width), clamp(y, this.height)];
    const size = [clamp(width, this.width - left), clamp(height, this.height - top)];
    return new Area(this.canvas, this.x + left, this.y + top, ...size);
  }

  /** Bands of these heights, and then the rest. */
  rows(...heights: number[]): Area[] {
    let y = 0;
    return [...heights, Infinity].map((height) => {
      const band = this.part(0, y, this.width, height);
      y += band.height;
      return band;
    });
  }

  /** A column of this width and the rest, with a cell between them. */
  columns(width: number): [Area, Area] {
    return [this.part(0, 0, width), this.part(width + 1, 0)];
  }

  /** Draws a heading, and gives the room under it. */
  titled(title: string, note: string = ""): Area {
    this.write(0, 0, ["─".repeat(this.width), "faint"]);
    const end = this.write(1, 0, [` ${title} `, "title"]);
    if (note) this.part(end + 1, 0, this.width - end - 2).writeRight(0, [` ${note} `, "faint"]);
    return this.part(1, 1, this.width - 2);
  }

  /** Gives the column after the text. What does not fit ends in an ellipsis. */
  write(x: number, y: number, ...line: Line): number {
    const { canvas, width } = this;
    if (y < 0 || y >= this.height || x >= width) return x;
    let last: number | undefined;
    for (const span of line) {
      const style = typeof span === "string" ? "plain" : span[1];
      for (const character of printable(textOf(span).slice(0, 4 * width))) {
        const cells = displayWidth(character);
        if (x + cells > width) {
          if (character === " ") continue;
          canvas.put(this.x + width - 1, this.y + y, "…", 1, style);
          return width;
        }
        if (cells > 0) {
          canvas.put(this.x + x, this.y + y, character, cells, style);
          last = (this.y + y) * canvas.width + this.x + x;
          x += cells;
        } else if (last !== undefined) canvas.characters[last] += character;
      }
    }
    return x;
  }

  /** Gives the column at which the text starts. */
  writeRight(y: number, ...line: Line): number {
    const x = Math.max(0, this.width - widthOf(...line));
    this.write(x, y, ...line);
    return x;
  }

  writeCentred(y: number, ...line: Line): void {
    this.write(Math.max(0, (this.width - widthOf(...line)) >> 1), y, ...line);
  }

  /** Writes text that can be clicked. */
  link(x: number, y: number, line: Line, click: MouseHandlers["click"]): number {
    const end = this.write(x, y, ...line);
    this.part(x, y, end - x, 1).onMouse({ click });
    return end;
  }

  /** Gives every cell one style, and keeps its text. */
  restyle(style: Style): void {
    for (let y = this.y; y < this.y + this.height; y++) {
      const start = y * this.canvas.width + this.x;
      this.canvas.styles.fill(style, start, start + this.width);
    }
  }

  onMouse(handlers: MouseHandlers): void {
    const { x, y, width, height } = this;
    this.canvas.spots.push({ x, y, width, height, ...handlers });
  }
}
