// What ny6 adds to the Debug Adapter Protocol. docs/editors.md describes it.
import type { ToChip } from "../live/driver.ts";
import type { Frame } from "../live/frame.ts";

export interface LaunchArguments {
  /** Source, assembly or a ROM file. */
  readonly program?: string;
  readonly scenario?: string;
  /** What relative paths start from. */
  readonly cwd?: string;
  readonly release?: boolean;
  readonly chip?: string;
  readonly seed?: number;
  readonly stopOnEntry?: boolean;
  /** Run as fast as the computer can, and not in real time. */
  readonly fastest?: boolean;
  /** Build again and restart whenever one of the program's files is saved. */
  readonly watch?: boolean;
  readonly noDebug?: boolean;
}

/** For a client that shows the toy: a request that carries a command, and an event that carries a `ToPanel`. */
export const PANEL_MESSAGE = "ny6/panel";

/** The client works the toy by these. Running and stepping go by the protocol's own requests. */
export const PANEL_COMMANDS: readonly ToChip["kind"][] = [
  "drawn",
  "hold",
  "letGo",
  "latch",
  "input",
  "span",
  "speed",
];

/** `samples` is 16-bit little-endian sound in base64. */
export type ToPanel = { readonly frame: Frame } | { readonly samples: string };
