// What the compiler gives the library, and only the library. All but `chip`, `Coroutine` and
// `suspend` act at compile time and cost nothing.
//
// A variable or field that only ever holds one constant is that constant, and code under a constant
// condition is never linked. A function is specialised on the objects and functions that it is
// given, and a method on `this`. One that uses an intrinsic marked "per call" is also specialised
// for each place that calls it, as are the library functions between it and the user's code: keep
// those thin, and put the work in a function that takes plain numbers.
//
// Constant starting values of the library's variables, fields and arrays are stored before `boot`.

/** Per call. Whether the value is known at compile time. */
export function isConstant(value: unknown): boolean;
/** Per call. A constant that the value cannot exceed. */
export function upperBound(value: number): number;
/** Per call. The value, or an error at the user's call: "`what` must be known at compile time". */
export function constant<T>(value: T, what: string): T;
/**
 * Per call. An error at the user's call unless it runs exactly once, from top level: "`what` must
 * be done at top level". Constant loops round it are unrolled. Call it before making a part.
 */
export function requireSetup(what: string): void;
/** Per call. An error at the user's call, if this is reached. Template strings of constants work. */
export function fail(code: string, message: string, help: string): void;
/** Per call. */
export function warn(code: string, message: string, help: string): void;
/** Stops the simulator if `condition` is false. A release build leaves it out. */
export function check(condition: boolean, faultCode: string, message: string): void;

/** The one value that `make` gives for this key (an object, number or string) in the program. */
export function memo<T>(key: unknown, make: () => T): T;

/** An open list of functions, to which any code that is linked may add. */
export interface Hooks<Args extends unknown[] = []> {
  /** Links `hook`, whether or not this line ever runs. The same closure is added once. */
  add(hook: (...args: Args) => void): void;
  /** Calls all the hooks of the whole program, in the order in which they were first added. */
  run(...args: Args): void;
  /** Constant. */
  readonly count: number;
}
export function hooks<Args extends unknown[] = []>(): Hooks<Args>;

/** A number that any code that is linked may contribute to, and that all code reads as a constant. */
export interface LinkNumber {
  /** Per call. `value` is constant; it counts whether or not this line ever runs. */
  include(value: number): void;
  /** 0 if nothing was included. */
  readonly value: number;
}
export function linkNumber(combine: "max" | "or" | "sum"): LinkNumber;

/**
 * Code that can wait. The top level is one; so is each call of an async function that is not
 * awaited. Every function that it awaits becomes part of it.
 */
export interface Coroutine {
  /** Calls the body from its beginning, until it first waits. Only from the scheduler. */
  run(): void;
  /** Calls it from where it waits, if it does. */
  resume(): void;
  stop(): void;
  isRunning(): boolean;
  /** For the next `run`. Those that the body has no parameter for are dropped. */
  setArguments(...args: unknown[]): void;
  /** Constant. If false, `run` is a plain call and the coroutine takes no RAM. */
  readonly canWait: boolean;
}
/**
 * Per call. A promise that `body` returns is waited for; with `observed` false, library calls in
 * that position see `resultIsUsed()` as false. `name` is for the debugger: strings as they stand,
 * and objects by the name of the constant that holds them, as in `[button, ".onPress"]`.
 */
export function coroutine(
  body: (...args: never[]) => unknown,
  name: unknown[],
  observed: boolean,
): Coroutine;
/** Calls `visit` for each coroutine of the program that can wait. */
export function forEachCoroutine(visit: (coroutine: Coroutine) => void): void;
/** In an async function, the coroutine that it is part of. */
export function currentCoroutine(): Coroutine;
/** `await suspend()` returns to the scheduler, until the coroutine is resumed. */
export function suspend(): Promise<void>;
/** In an async function: false if nobody can ever wait for this call, as in a bare `play(0, v);`. */
export function resultIsUsed(): boolean;

/**
 * In an async function: restarting this call would lose work, as it would for one of the user's.
 * The rounds of a constant loop then each get a task, and a call that could be lost gets a warning.
 */
export function mustFinish(): void;

/** An empty list with room for as many elements as `like` has, and their type if `keepsType`. */
export function emptyList<T>(like: readonly unknown[], keepsType: boolean): T[];
/** Adds to a list from `emptyList`, which must have room. */
export function append<T>(list: T[], item: T): void;

/** Whether this code is reached from the interrupt routine, which gets its own copy of everything. */
export function inInterrupt(): boolean;

/**
 * As a variable's initial value: it keeps what RAM holds at reset, and reading that is no fault.
 * `address` is page * 64 + operand, for one nibble that must lie there.
 */
export function uninitialised(address?: number): number;

/** Per call. Imports a file or makes data, from constant arguments. See `compiler/sound`. */
export function asset<T>(kind: string, ...args: unknown[]): T;

/** Per call. Puts a part on the simulator's board, named after the constant that holds `owner`. */
export function declarePart(owner: object, kind: string, pins: string[], options?: object): void;
/**
 * Per call. Sets `chip`, or a mask option of `chip/mask-options.ts` by its path, as in "watchdog".
 * Two different values for one name are an error.
 */
export function setOption(name: string, value: string | number | boolean): void;
/** Constants of the part that the program is built for. */
export const target: { readonly name: string; readonly ports: number; readonly hasFlash: boolean };
/** The constant that NY6.h defines under this name, such as a register's address or a bit. */
export function header(name: string): number;

/**
 * The chip's own instructions. `register` is an address. `channel` sets CHNM first. An address may
 * be a field of an asset, to which numbers may be added.
 */
export const chip: {
  read(register: number, channel?: number): u4;
  write(register: number, value: u4, channel?: number): void;
  /** INTSB and INTCB; both arguments constant. */
  setBit(register: number, bit: number): void;
  clearBit(register: number, bit: number): void;
  /**
   * Any instruction without an operand: `run("HALT")`, `run("PLAY", channel, address)`,
   * `run("LDSPRH", undefined, bits)`. `rpt` sets those bits of RPT that the instruction uses.
   * After a "SEI" anywhere in the program, `atomic` and shared variables use CLI and SEI.
   */
  run(mnemonic: string, channel?: number, rpt?: number): void;
  /** What a read-back such as RBVPR or RBDA leaves in its bits of RPT, moved down to bit 0. */
  readBack(mnemonic: string, channel?: number): u24;
  /** Whether a skip such as SP or SANP would skip. */
  test(mnemonic: string, channel?: number): boolean;
  /** The 10-bit word at a ROM address. */
  readRom(address: u24): u12;
};
