// What can be seen of a run from outside. Events come in order of time.
import type { Pin } from "../chip/parts.ts";

/** "reset" is while the reset pin or a low supply holds the chip. */
export type PowerMode = "running" | "slow" | "halted" | "reset";
export type ResetCause = "watchdog" | "low-voltage" | "external";

export interface Fault {
  readonly cycle: number;
  readonly code: string;
  readonly message: string;
  readonly address: number;
  readonly file?: string;
  readonly line?: number;
}

export type Happening =
  /** An output pin drives another level than it last did; at power-on that counts as 0. */
  | { kind: "output"; pin: Pin; level: number }
  /** The level on any pad changed. Bit n of `levels` is pin n. */
  | { kind: "pads"; levels: number }
  | { kind: "sound"; channel: number; event: "start" | "end"; name: string }
  | { kind: "power"; mode: PowerMode }
  | { kind: "reset"; cause: ResetCause }
  | { kind: "log"; text: string }
  /** An infrared sender's burst of carrier began or ended. */
  | { kind: "light"; part: string; isOn: boolean }
  /** What a board part decoded: a line of serial text or an infrared frame. */
  | { kind: "message"; part: string; text: string; bytes: number[] };

export type ChipEvent = Happening & { cycle: number };
export type Listener = (event: ChipEvent) => void;
