/** Something done to the toy from outside, at a cycle. A target is a name as the user wrote it. */
export type Input = Action & {
  readonly cycle: number;
  /** In the scenario file that it came from. */
  readonly line?: number;
};

export type Action =
  /** Holds a button, a key or a pin down for `cycles`, or until it is released. */
  | { readonly action: "press"; readonly target: string; readonly cycles?: number }
  | { readonly action: "release"; readonly target: string }
  /** Drives a pin or a port from now on; "z" lets go of it. */
  | { readonly action: "drive"; readonly target: string; readonly value: number | "z" }
  /** Gives a part a value: a switch its position, a receiver a frame, a pin a voltage. */
  | {
      readonly action: "set";
      readonly target: string;
      readonly value: string;
      readonly cycles?: number;
    }
  | { readonly action: "vdd"; readonly volts: number }
  | { readonly action: "reset" };

/** A time, an input or a scenario that cannot be used. */
export class InputError extends Error {
  /** The line of the scenario file, if it came from one. */
  line?: number;

  constructor(
    message: string,
    readonly help: string,
    /** For a wrong name: what was written and what would work, so that the closest can be offered. */
    readonly names?: { readonly written: string; readonly known: readonly string[] },
  ) {
    super(message);
  }
}

/** Marks any InputError of `action` with this line. */
export function atLine(line: number | undefined, action: () => void): void {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) error.line = line;
    throw error;
  }
}

const LONGEST_QUOTE = 60;

/** A user's text for a message: short, and with no control characters. */
export function quote(text: string): string {
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
  return `'${JSON.stringify(short).slice(1, -1)}'`;
}
