// Runs each named pass of a build, so that a fault can be traced to the pass that made it.

export interface PassOptions {
  /** Check the program's invariants after each pass. A broken one throws a `VerifierError`. */
  readonly verify?: boolean;
  /** Run only this many of the optional passes. The program must still do the same. */
  readonly passLimit?: number;
  /** Told the name of each optional pass, just before it runs. */
  readonly onPass?: (name: string) => void;
}

/** Gives the invariants that the program breaks, each as a sentence. */
export type Verifier = () => readonly string[];

/** A fault of the compiler, never of the program that it was given. */
export class VerifierError extends Error {
  constructor(
    readonly pass: string,
    readonly problems: readonly string[],
  ) {
    super(`The pass "${pass}" broke an invariant: ${problems[0]}`);
    this.name = "VerifierError";
  }
}

export class Passes {
  private count = 0;

  constructor(private readonly options: PassOptions = {}) {}

  /** Whether the limit has left a pass out. All optional passes after that one are left out too. */
  get isCutShort(): boolean {
    return this.count > (this.options.passLimit ?? Infinity);
  }

  /** Runs a pass without which there would be no ROM. */
  require<T>(name: string, pass: () => T, verifier?: (result: T) => readonly string[]): T {
    const result = pass();
    if (verifier) this.verify(name, () => verifier(result));
    return result;
  }

  /**
   * Runs a pass that only improves the program, unless it is past the limit. A pass may return
   * false to say that it changed nothing; this gives whether it may have.
   */
  attempt(name: string, pass: () => boolean | void, verifier: Verifier): boolean {
    this.count++;
    if (this.isCutShort) return false;
    this.options.onPass?.(name);
    if (pass() === false) return false;
    this.verify(name, verifier);
    return true;
  }

  verify(name: string, verifier: Verifier): void {
    const problems = this.options.verify ? verifier() : [];
    if (problems.length > 0) throw new VerifierError(name, problems);
  }
}
