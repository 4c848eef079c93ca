import type { MouseEvent } from "./keys.ts";
import type { Style } from "./styles.ts";

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** What a part of the screen does with the mouse. Positions count from its own corner. */
export interface MouseHandlers {
  click?(x: number, y: number, isRightButton: boolean): void;
  wheel?(lines: number): void;
}

/** What the cell to the right of a wide character holds. */
export const COVERED = "";

/** One frame: a character and a style for each cell, and the places that answer to the mouse. */
export class Canvas {
  readonly characters: string[];
  readonly styles: Style[];
  readonly spots: (Box & MouseHandlers)[] = [];

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.characters = new Array<string>(width * height).fill(" ");
    this.styles = new Array<Style>(width * height).fill("plain");
  }

  put(x: number, y: number, character: string, cells: number, style: Style): void {
    const { characters, styles } = this;
    const at = y * this.width + x;
    // Half of a wide character cannot be shown.
    if (characters[at] === COVERED) characters[at - 1] = " ";
    if (characters[at + cells] === COVERED) characters[at + cells] = " ";
    characters.fill(COVERED, at, at + cells)[at] = character;
    styles.fill(style, at, at + cells);
  }

  /** Hands a click or a turn of the wheel to what was drawn last at its place. */
  dispatch({ mouse, x, y }: MouseEvent): void {
    const under = this.spots.filter(
      (spot) => x >= spot.x && x < spot.x + spot.width && y >= spot.y && y < spot.y + spot.height,
    );
    if (mouse === "wheelUp" || mouse === "wheelDown")
      return under.findLast(({ wheel }) => wheel)?.wheel?.(mouse === "wheelUp" ? -1 : 1);
    const spot = under.findLast(({ click }) => click);
    spot?.click?.(x - spot.x, y - spot.y, mouse === "right");
  }
}
