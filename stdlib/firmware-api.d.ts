// What a firmware program sees without importing anything. "Constant" means known at compile time.

/* oxlint-disable typescript/triple-slash-reference -- an import would make these names not global */
/// <reference path="./parts-api.d.ts" />
/// <reference path="./sound-api.d.ts" />

type u4 = number;
type u8 = number;
type u12 = number;
type u16 = number;
type u20 = number;
type u24 = number;
type u28 = number;
type u32 = number;
type i4 = number;
type i8 = number;
type i12 = number;
type i16 = number;
type i20 = number;
type i24 = number;
type i28 = number;
type i32 = number;

/** A zero-filled array in RAM. `length` is constant. */
declare function array<T>(length: number): T[];

interface Configuration {
  /** "NY6C" (the default), "NY6A", "NY6B" or a named part such as "NY6B035A". */
  chip?: string;
  /** The default is the fewest that the program can use. */
  channels?: 2 | 4 | 6;
  /** The default is "pwm". With "dac" the ramps are played for you. */
  output?: "pwm" | "dac";
  /** The default is true. The compiler adds the code that clears it. */
  watchdog?: boolean;
  /** Makes A3 an input that resets the chip while it is low. */
  resetPin?: boolean;
  /** Keeps two nibbles through a low-voltage reset. Using `keptValue` turns it on. */
  keepRam?: boolean;
  /** Where the SPI flash gets its supply. The default is "internal". */
  flashSupply?: "internal" | "external";
}
/** Chip and mask options. At most once, at top level; all constant. Flags on the command line win. */
declare function configure(options: Configuration): void;

// ---- Pins. A pin that the program writes is an output from reset on, starting low, unless the
// program sets its direction itself or made it a button. Every other pin is a pulled-up input.

/** 1.2 M (the default), 100 k, none, or the kind that software switches, which is kept on. */
type Pull = "weak" | "strong" | "none" | "register";
/** An output's current. */
type Drive = "normal" | "large" | "constant";

interface Pin {
  read(): boolean;
  write(high: boolean): void;
  toggle(): void;
  /** `pull` is a mask option: constant, and one per pin. */
  input(options?: { pull?: Pull }): void;
  /** `drive` is a mask option: constant, and one per pin. */
  output(options?: { drive?: Drive }): void;
}
interface Port {
  read(): u4;
  /** Drives the port's output pins; its input pins are not disturbed. */
  write(value: u4): void;
  /** Bits that are 1 become outputs, the rest inputs. */
  setOutputs(mask: u4): void;
  pin(bit: number): Pin;
}
declare const port: Readonly<Record<"A" | "B" | "C" | "D" | "E" | "F", Port>>;

// ---- Handlers. They are attached at top level, and take turns: none loses control but at an `await`.

type Handler = () => unknown;
interface HandlerOptions {
  /**
   * If the event comes again while the handler is still waiting. Buttons and other inputs default
   * to "restart", timers to "ignore".
   */
  whenBusy?: "restart" | "ignore";
}

// ---- Time. Milliseconds are real ones: the 1.024 ms tick never shows as drift.

interface Timer {
  /** Starts a whole period afresh, also if it is running. With `ms`, that is the period from now on. */
  start(ms?: number): void;
  stop(): void;
}
/** Runs `handler` every `ms`, the first time `ms` after this call. */
declare function onTimer(ms: number, handler: Handler, options?: HandlerOptions): Timer;
/**
 * Runs `handler` once the player has left every button, keypad, switch and remote alone for `ms`,
 * counted from this call at first. The chip counts in slow mode, as for `doze`.
 */
declare function onInactive(ms: number, handler: Handler, options?: HandlerOptions): Timer;
/** Waits while other tasks and handlers run. The chip stays awake. */
declare function delay(ms: number): Promise<void>;
/** A long, coarse wait in the chip's slow mode. Buttons are served meanwhile, and do not end it. */
declare function doze(ms: number): Promise<void>;
/** Resolves to true once `condition` holds, or to false if `timeoutMs` passes first. */
declare function until(condition: () => boolean, timeoutMs?: number): Promise<boolean>;

interface Stopwatch {
  /** Starts from zero. */
  start(): void;
  stop(): void;
  ms(): u32;
}
/** Counts milliseconds. The chip stays awake while it runs. */
declare function stopwatch(): Stopwatch;

interface Task<A extends unknown[] = []> {
  /** Starts the task from its beginning, also if it is running. The body gets the arguments. */
  start(...args: A): void;
  /** Also runs the `finally` blocks that the task is waiting in. */
  stop(): void;
  isRunning(): boolean;
}
/** The body does not run until `start`, and then once the caller has come to an `await` or its end. */
declare function task<A extends unknown[] = []>(body: (...args: A) => Promise<void>): Task<A>;

type InterruptName =
  "256us" | "512us" | "1024us" | "16384us" | "timer" | "phase" | "spi" | "comparator";
/**
 * A real interrupt routine: it pre-empts everything else and cannot wait. The first four sources
 * always run; set the others going through `sfr` or their parts.
 */
declare function onInterrupt(source: InterruptName, handler: () => void): void;
/** Runs `body` with interrupts blocked. */
declare function atomic(body: () => void): void;

// ---- The rest.

/** A whole number from 0 to `below` - 1, evenly spread. It starts from what RAM holds at power-on
 *  (no fault), and is stirred by how long buttons are held. */
declare function random(below: number): number;

interface Shuffle {
  /** Gives every number once before it gives any again, and never the same twice in a row. */
  next(): number;
}
/** The numbers from 0 to `count` - 1 (constant, at most 256) in random order, again and again. */
declare function shuffle(count: number): Shuffle;

/** Shown by the simulator, values separated by spaces. A release build leaves it out. */
declare const console: { log(...values: (string | number | boolean)[]): void };
/** Stops the simulator if false. A release build leaves it out. */
declare function assert(condition: boolean, message?: string): void;

/** The chip's system registers by name: `sfr.VOL = 7`. */
declare const sfr: Record<string, u4>;
/** Inline assembly. `${variable}` is that variable's lowest nibble, `${variable}+1` the next. */
declare function asm(text: TemplateStringsArray, ...operands: unknown[]): void;
