// Run warnings: hazards that only a run can find, and that stop nothing. Probes and peripherals
// all raise them here.
import type { SourceLine } from "../chip/debug-info.ts";
import type { StateStore } from "./state-store.ts";

/** When something happened, and the instruction and source line that did it, if any did. */
export interface Occurrence {
  readonly cycle: number;
  readonly address?: number;
  readonly file?: string;
  readonly line?: number;
}

/** All but `count` describe the first time that it happened. */
export interface RunWarning extends Occurrence {
  readonly code: string;
  readonly message: string;
  readonly count: number;
}

export interface Hazard {
  readonly code: string;
  /** What it is about, such as a pin. Without one, it is about the place where it occurs. */
  readonly subject?: string;
  /** Called only the first time. */
  message(): string;
}

/**
 * Keeps one warning for each code and subject, so a loop cannot flood anything. They are part of
 * the machine's state, so going back in time takes the later ones away.
 */
export class RunWarnings {
  /** The instruction that is running, on the user's line. The machine supplies this. */
  here!: (probeLine?: SourceLine) => Occurrence;
  private readonly state;

  constructor(store: StateStore) {
    this.state = store.keep({ byKey: {} as Record<string, RunWarning> });
  }

  /** In the order in which they first happened. */
  get all(): RunWarning[] {
    return Object.values(this.state.byKey);
  }

  raise({ code, subject, message }: Hazard, at: Occurrence = this.here()): void {
    const { byKey } = this.state;
    const place = at.line === undefined ? at.address : `${at.file}:${at.line}`;
    const key = `${code} ${subject ?? place}`;
    const earlier = byKey[key] ?? { code, message: message(), ...at, count: 0 };
    byKey[key] = { ...earlier, count: earlier.count + 1 };
  }
}
