// What a terminal sends, as keys and mouse events.

/** A character, or a name such as "up" or "ctrl-c". */
export interface KeyEvent {
  readonly key: string;
}

export interface MouseEvent {
  readonly mouse: "left" | "right" | "release" | "wheelUp" | "wheelDown";
  readonly x: number;
  readonly y: number;
}

export type TerminalEvent = KeyEvent | MouseEvent | { readonly pasted: string };

const ESCAPE = "\x1b";
const [PASTE_START, PASTE_END] = [`${ESCAPE}[200~`, `${ESCAPE}[201~`];

// prettier-ignore
const NAMES: Readonly<Record<string, string>> = {
  "\r": "enter", "\n": "enter", "\t": "tab", " ": "space", "\x7f": "backspace", "\b": "backspace",
  [ESCAPE]: "escape",
};
// prettier-ignore
const SEQUENCES: Readonly<Record<string, string>> = {
  A: "up", B: "down", C: "right", D: "left", Z: "shift-tab", "5~": "page-up", "6~": "page-down",
};
// prettier-ignore
const BUTTONS: Readonly<Record<number, MouseEvent["mouse"]>> = {
  0: "left", 2: "right", 64: "wheelUp", 65: "wheelDown",
};
const MODIFIER_BITS = 4 | 8 | 16;

/** A sequence may arrive in pieces, so its start is kept until the rest comes. */
export class KeyDecoder {
  private pending = "";

  decode(chunk: string): TerminalEvent[] {
    const events: TerminalEvent[] = [];
    let text = this.pending + chunk;
    while (text !== "") {
      const [length, event] = readOne(text);
      if (length === 0) break;
      if (event) events.push(event);
      text = text.slice(length);
    }
    this.pending = text;
    return events;
  }
}

/** How much of `text` its first event takes: 0 if it is not complete. */
function readOne(text: string): [length: number, event?: TerminalEvent] {
  if (text.startsWith(PASTE_START)) {
    const end = text.indexOf(PASTE_END);
    const pasted = text.slice(PASTE_START.length, end);
    return end < 0 ? [0] : [end + PASTE_END.length, { pasted }];
  }
  const sequence = text[0] === ESCAPE && /^[[O]([0-?]*)([@-~])?/.exec(text.slice(1));
  if (sequence) {
    const [whole, parameters, final] = sequence;
    const length = whole.length + 1;
    if (final === undefined) return [length === text.length ? 0 : length];
    if (parameters.startsWith("<")) return [length, readMouse(parameters, final)];
    const key = SEQUENCES[final === "~" ? parameters + final : final];
    return [length, key ? { key } : undefined];
  }
  const code = text.codePointAt(0)!;
  const character = String.fromCodePoint(code);
  const unnamed = code < 32 ? `ctrl-${String.fromCharCode(code + 96)}` : character;
  return [character.length, { key: NAMES[character] ?? unnamed }];
}

function readMouse(parameters: string, final: string): MouseEvent | undefined {
  const [button, column, row] = parameters.slice(1).split(";").map(Number);
  const mouse = final === "m" ? "release" : BUTTONS[button & ~MODIFIER_BITS];
  return mouse && { mouse, x: column - 1, y: row - 1 };
}
