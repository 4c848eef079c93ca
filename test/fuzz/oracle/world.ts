// What a program finds around it under Node: the library's names on a simulated clock, and the
// monitors. It shares no code with the compiler or the library.

const MOST_VALUES = 24;
const MOST_ROUNDS = 1500;
export const MOST_MS = 3000;
/** Without any output for this many rounds of its loops, a program is taken to be stuck for good. */
const SILENT_ROUNDS = 1000;

/** "goes on": the values are only the first. "spins": it loops for ever, and shows no more. */
export type Ending = "ends" | "goes on" | "spins";

/** Which of the things that are due at once comes first. With "all", none waits for what another sets off. */
export type Order = (count: number, turn: number) => number | "all";

/** Unwinds code that must not go on: the run is over, or its task was stopped. */
const HALT = Symbol("halt");

/** Whose code is running. Stopping a task stops all that it awaits. */
interface Owner {
  parent?: Owner;
  isStopped?: boolean;
}

interface Suspension {
  readonly owner: Owner;
  readonly event: number;
  /** Its caller goes on without it. */
  readonly isOvertaken: boolean;
}

/** The `finally` block of a `try` that has been entered. */
interface CleanUp {
  readonly owner: Owner;
  readonly block: () => void;
}

function isWithin(owner: Owner | undefined, task: Owner): boolean {
  return owner !== undefined && (owner === task || isWithin(owner.parent, task));
}

interface Call {
  readonly place: string;
  readonly event: number;
  isLoose(): boolean;
}

export class World {
  readonly values: number[] = [];
  ending?: Ending;
  /** Why the run says nothing about the compiler. */
  doubt?: string;
  /** How often several things were due at once. */
  ties = 0;

  private alarms: { readonly ms: number; readonly ring: () => void }[] = [];
  private ms = 0;
  private event = 0;
  private rounds = 0;
  private roundsAtOutput = 0;
  private owner: Owner = {};
  private startingCalls = 0;
  /** The background calls and the calls in races that have not ended. */
  private readonly running = new Set<Call>();
  /** These are no calls, so nothing is lost if one is restarted. */
  private readonly delays = new WeakSet<Promise<unknown>>();

  private readonly cleanUps = new Set<CleanUp>();

  constructor(private readonly order: Order) {}

  async run(main: () => Promise<void>): Promise<void> {
    this.watch(main());
    for (await settled(); !this.isOver && this.alarms.length > 0; await settled()) {
      this.ms = Math.min(...this.alarms.map(({ ms }) => ms));
      if (this.ms > MOST_MS) this.ending = "goes on";
      else this.ring();
    }
    this.ending ??= "ends";
  }

  readonly library = {
    zero: 0,
    out: (value: unknown): void => {
      this.monitors.fits(value);
      this.roundsAtOutput = this.rounds;
      if (this.values.push(Number(value) + 0) >= MOST_VALUES) this.end("goes on");
    },
    array: (length: number): number[] => new Array(length).fill(0),
    delay: (ms: number): Promise<void> => {
      const promise = new Promise<void>((resolve) => this.after(ms, resolve));
      this.delays.add(promise);
      return promise;
    },
    onTimer: (ms: number, handler: () => void): void => {
      this.after(ms, () => {
        this.library.onTimer(ms, handler);
        this.owner = {};
        this.watch((async () => handler())());
      });
    },
    task: (body: (...given: unknown[]) => Promise<void>) => {
      let current: Owner = { isStopped: true };
      const begin = async (owner: Owner, given: unknown[]): Promise<void> => {
        if (owner.isStopped) return;
        this.owner = owner;
        await body(...given);
        owner.isStopped = true;
      };
      return {
        start: (...given: unknown[]): void => {
          this.stop(current);
          const owner = (current = {});
          this.after(0, () => this.watch(begin(owner, given)));
        },
        stop: (): void => this.stop(current),
        isRunning: (): boolean => !current.isStopped,
      };
    },
  };

  readonly monitors = {
    fits: (value: unknown): unknown => {
      if (this.isOver) throw HALT;
      if (!Number.isInteger(value)) this.giveUp("a number has no value");
      // One short of the limit, since `x++` is seen before it changes.
      if (Math.abs(value as number) > 126) this.giveUp("a number would wrap");
      return value;
    },
    round: (): void => {
      if (++this.rounds < MOST_ROUNDS) return;
      const isStuck = this.rounds - this.roundsAtOutput > SILENT_ROUNDS;
      this.end(isStuck && this.ms === 0 ? "spins" : "goes on");
    },
    cleanUp: (block: () => void): (() => void) => {
      const entry = { owner: this.owner, block };
      this.cleanUps.add(entry);
      return () => {
        if (this.cleanUps.delete(entry) && !this.isOver) block();
      };
    },
    suspend: (): Suspension => ({
      owner: this.owner,
      event: this.event,
      isOvertaken: this.startingCalls > 0,
    }),
    resume: <T>({ owner, event, isOvertaken }: Suspension, value: T): T => {
      for (let each: Owner | undefined = owner; each; each = each.parent)
        if (each.isStopped || this.isOver) throw HALT;
      if (isOvertaken && event === this.event) this.giveUp("an await has nothing to wait for");
      this.owner = owner;
      return value;
    },
    watch: <T>(promise: Promise<T>): Promise<T> => this.watch(promise),
    background: <T>(call: () => Promise<T>): Promise<T> => {
      const promise = this.startAs({}, call);
      this.track(call, promise, () => true);
      return promise;
    },
    all: (calls: () => Promise<unknown>[]): Promise<unknown> =>
      this.watch(Promise.all(this.startAs({ parent: this.owner }, calls))),
    race: (calls: () => Promise<unknown>[]): Promise<unknown> => {
      const owner: Owner = { parent: this.owner };
      const promises = this.startAs(owner, calls);
      const freeLosers = (): void => {
        if (!owner.parent?.isStopped) owner.parent = undefined;
      };
      for (const promise of promises) this.track(calls, promise, () => !owner.parent);
      const first = Promise.race(promises);
      this.watch(first.then(freeLosers));
      return first;
    },
  };

  private get isOver(): boolean {
    return this.ending !== undefined || this.doubt !== undefined;
  }

  /** The task's `finally` blocks run at once, the inner ones first. */
  private stop(task: Owner): void {
    task.isStopped = true;
    const due = [...this.cleanUps].filter(({ owner }) => isWithin(owner, task)).reverse();
    if (due.length > 0 && isWithin(this.owner, task)) this.giveUp("a task cleans up after itself");
    if (due.filter(({ owner }) => owner !== task).length > 1)
      this.giveUp("calls side by side clean up at once");
    for (const entry of due) this.cleanUps.delete(entry);
    for (const { block } of due) block();
  }

  private after(ms: number, ring: () => void): void {
    this.alarms.push({ ms: this.ms + ms, ring });
  }

  private ring(): void {
    const due = this.alarms.filter(({ ms }) => ms === this.ms);
    const first = due.length > 1 ? this.order(due.length, this.ties++) : 0;
    const chosen = first === "all" ? due : [due[first]];
    this.alarms = this.alarms.filter((alarm) => !chosen.includes(alarm));
    this.event++;
    for (const alarm of chosen) alarm.ring();
  }

  /** Runs calls up to their first waits. */
  private startAs<T>(owner: Owner, calls: () => T): T {
    for (const { place, event, isLoose } of this.running)
      if (place === String(calls) && event < this.event && isLoose())
        this.giveUp("a later event restarts a call");
    const caller = this.owner;
    this.owner = owner;
    this.startingCalls++;
    try {
      return calls();
    } finally {
      this.startingCalls--;
      this.owner = caller;
    }
  }

  /** `isLoose` tells whether the call has been left to run on by itself. */
  private track(calls: () => unknown, promise: Promise<unknown>, isLoose: () => boolean): void {
    if (this.delays.has(promise)) return;
    const call = { place: String(calls), event: this.event, isLoose };
    this.running.add(call);
    const forget = (): boolean => this.running.delete(call);
    this.watch(promise).then(forget, forget);
  }

  private watch<T>(promise: Promise<T>): Promise<T> {
    promise.catch((error) => {
      if (error !== HALT && !this.isOver) this.doubt = `Node throws a ${error.name}`;
    });
    return promise;
  }

  private end(ending: Ending): never {
    if (!this.isOver) this.ending = ending;
    throw HALT;
  }

  private giveUp(doubt: string): never {
    if (!this.isOver) this.doubt = doubt;
    throw HALT;
  }
}

/** Waits until no promise has anything left to do. */
function settled(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
