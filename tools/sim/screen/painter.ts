import { Canvas, COVERED } from "./canvas.ts";
import { type Style, STYLES } from "./styles.ts";

/** The second screen, no cursor, no wrapping, mouse reports, and pasted text marked as such. */
export const ENTER_SCREEN = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?1000h\x1b[?1006h\x1b[?2004h";
export const LEAVE_SCREEN = "\x1b[0m\x1b[?2004l\x1b[?1006l\x1b[?1000l\x1b[?7h\x1b[?25h\x1b[?1049l";

/** Turns frames into ANSI text that redraws only the cells that changed. */
export class Painter {
  private shown: Canvas | undefined;

  constructor(private readonly hasColour: boolean) {}

  /** The next frame is drawn whole. */
  forget(): void {
    this.shown = undefined;
  }

  paint(frame: Canvas): string {
    const { width, height, characters, styles } = frame;
    const kept = this.shown?.width === width && this.shown.height === height && this.shown;
    const shown = kept || new Canvas(width, height);
    let text = kept ? "" : "\x1b[0m\x1b[2J";
    let cursor: number | undefined;
    let style: Style | undefined;
    characters.forEach((character, at) => {
      if (character === COVERED) return;
      if (character === shown.characters[at] && styles[at] === shown.styles[at]) return;
      const x = at % width;
      if (at !== cursor || x === 0) text += `\x1b[${(at - x) / width + 1};${x + 1}H`;
      if (styles[at] !== style) text += this.select((style = styles[at]));
      text += character;
      // Terminals disagree on the width of some characters, so after one the cursor is set anew.
      cursor = character.length === 1 && characters[at + 1] !== COVERED ? at + 1 : undefined;
    });
    this.shown = frame;
    return text;
  }

  private select(style: Style): string {
    const codes = STYLES[style][this.hasColour ? 0 : 1];
    return codes ? `\x1b[0;${codes}m` : "\x1b[0m";
  }
}
