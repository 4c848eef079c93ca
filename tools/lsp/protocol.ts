// What ny6 adds to the Language Server Protocol. docs/editors.md describes it.
import type { Usage } from "../../compiler/link/linked.ts";

/** A client's `initializationOptions`. */
export interface Settings {
  /** Main files that are not named as such, from the workspace's folder. */
  readonly programs?: readonly string[];
  /** Give the figures of a release build. */
  readonly release?: boolean;
  /** False leaves a line's words and cycles out of the hints. */
  readonly costHints?: boolean;
}

/** A notification, sent after each build. */
export const USAGE_NOTIFICATION = "ny6/usage";

export interface UsageParams {
  /** The URIs of the main file, and of every file that it was built from. */
  readonly program: string;
  readonly files: readonly string[];
  /** Absent if the program has errors. */
  readonly usage?: Usage & { readonly chip: string };
}

/** A request: from `{ uri }` to the URIs of the main files of the programs that it is part of. */
export const PROGRAMS_REQUEST = "ny6/programs";
