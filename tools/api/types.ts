// The Node API's types. They import nothing, so that they alone are the package's declarations.

/** Milliseconds, or text such as "1.5s" and "100 ms". */
export type Time = number | string;

/** A path, a `file:` URL, or text with the files that it names. */
export type ProgramInput =
  | string
  | { readonly href: string }
  | { readonly text: string; readonly files?: Readonly<Record<string, string | Uint8Array>> };

export interface BuildOptions {
  /** Leave out run-time checks, `console.log` and `assert`, and make the code smallest. */
  readonly release?: boolean;
  /** A part such as "NY6B035A". It wins over the one that the program names. */
  readonly chip?: string;
}

export interface SimulateOptions extends BuildOptions {
  /** Changes what is unknown at power-on, and with it `random`. */
  readonly seed?: number;
}

/** Line and column count from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** Just past the last character. */
  readonly endLine?: number;
  readonly endColumn?: number;
}

export interface DiagnosticReport extends Place {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  readonly help?: string;
  readonly notes?: readonly (Place & { readonly message: string })[];
}

/** A hazard that a run met. It stops nothing. */
export interface RunWarning extends DiagnosticReport {
  /** When it first happened. */
  readonly ms: number;
  /** How often it has happened at this place. */
  readonly count: number;
}

/** A built program. It can be simulated any number of times. */
export interface Program {
  readonly chip: string;
  readonly warnings: readonly DiagnosticReport[];
  /** In words. */
  readonly rom: {
    readonly code: number;
    readonly tables: number;
    readonly sound: number;
    readonly size: number;
  };
  /** In nibbles. */
  readonly ram: { readonly used: number; readonly size: number };
  readonly stack: { readonly used: number; readonly size: number };
  /** The contents of its `.rom` file. */
  romFile(): Uint8Array;
  /** The contents of its `.asm` file. */
  assembly(): string;
}

/** An enum's member is given by its name; what was never written is undefined. */
export type Value = number | boolean | string | undefined | Value[];

export interface SoundEvent {
  readonly ms: number;
  readonly channel: number;
  readonly event: "start" | "end";
  readonly name: string;
}

export interface PinChange {
  readonly ms: number;
  readonly pin: string;
  readonly level: number;
}

/** What a board part decoded: serial text, or an infrared frame. */
export interface Message {
  readonly ms: number;
  readonly part: string;
  readonly text: string;
  readonly bytes: readonly number[];
}

export interface PartState {
  /** As the simulator shows it: "on", "forward 60%", "7". */
  readonly text: string;
  /** From 0 to 1: a lamp's brightness, a digit's segments a to g, a motor's two directions. */
  readonly levels: readonly number[];
}

/**
 * A chip on its board. Time passes only in `run` and `runUntil`; inputs take effect at the present
 * moment. A part's name is that of the constant that holds it.
 */
export interface Toy {
  /** Presses a button, a key such as "keys.5" or a pin, and lets go after `time`: by default 80 ms. */
  press(name: string, time?: Time): void;
  /** Presses until `release`. */
  hold(name: string): void;
  release(name: string): void;
  /** Drives a pin such as "A0" or a port such as "A" from now on; "z" lets go. */
  drive(name: string, level: number | "z"): void;
  /** Sets a switch's position, a pin's voltage, or an infrared frame as "address:command". */
  set(name: string, value: string | number): void;
  setSupply(volts: number): void;
  reset(): void;

  /** Throws a FirmwareFault if the firmware faults. */
  run(time: Time): void;
  /** Runs until `condition` holds, tested twice a millisecond. Throws if `limit`, by default 10 s, passes first. */
  runUntil(condition: () => boolean, limit?: Time): void;

  /** Time since power-on. */
  readonly ms: number;
  /** Whether the chip is halted. */
  readonly isAsleep: boolean;
  /** The supply current now. Loads on output pins are not counted. */
  readonly microamps: number;
  /** The supply current since power-on. */
  readonly averageMicroamps: number;
  isLit(lamp: string): boolean;
  part(name: string): PartState;
  /** The level on a pin such as "B0", or the four of a port such as "B". */
  read(name: string): number;
  /** A variable in RAM, or a field as "player.lives". */
  variable(name: string): Value;
  /** The names of the sounds that are playing now, by channel. */
  readonly playing: readonly string[];

  /** The lines of `console.log` so far. */
  readonly log: readonly string[];
  readonly sounds: readonly SoundEvent[];
  /** The changes of output pins so far. */
  readonly pins: readonly PinChange[];
  readonly messages: readonly Message[];
  readonly resets: readonly { readonly ms: number; readonly cause: string }[];
  /** The run warnings so far, one for each place. Those of the build are the `Program`'s. */
  readonly warnings: readonly RunWarning[];
}

/** With `release`, only the release build is played. */
export interface StressOptions extends BuildOptions {
  /** How much simulated time to play for: by default an hour. */
  readonly for?: Time;
  /** Chooses the plays. The same seed gives the same report. */
  readonly seed?: number;
  /** Parts that may stay on while the toy sleeps, or "never-sleeps". */
  readonly allow?: readonly string[];
  /** Pins to press as well as the declared parts, such as "A0". */
  readonly pins?: readonly string[];
  /** How long the toy may stay awake once it is left alone: by default 5 minutes. */
  readonly sleepsWithin?: Time;
  /** For the battery's life: by default 30 minutes. */
  readonly playPerDay?: Time;
  /** By default 1000. */
  readonly batteryMah?: number;
  /** The milliamps that each lamp or motor draws when it is fully on, by its name. */
  readonly loads?: Readonly<Record<string, number>>;
  readonly onProgress?: (progress: StressProgress) => void;
}

export interface StressProgress {
  /** From 0 to 1. */
  readonly done: number;
  readonly findings: number;
}

export type BuildKind = "debug" | "release" | "given";

export interface StressFinding {
  /** A fault's or a run warning's code, or "watchdog", "never-sleeps" or "left-on". */
  readonly code: string;
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  /** The text of a scenario file that repeats it. */
  readonly scenario: string;
  /** The builds in which it does. "given" is assembly, a ROM or a built `Program`. */
  readonly builds: readonly BuildKind[];
}

export interface BatteryEstimate {
  readonly days: number;
  readonly playMsPerDay: number;
  readonly batteryMah: number;
  /** The mean current while it is played with, and once it has come to rest. */
  readonly playMicroamps: number;
  readonly restMicroamps: number;
  /** The lamps and motors whose current was not given. */
  readonly uncounted: readonly string[];
}

export interface StressReport {
  /** There are no findings. */
  readonly ok: boolean;
  readonly findings: readonly StressFinding[];
  /** Run warnings, which do not count against `ok`. */
  readonly warnings: readonly StressFinding[];
  readonly unreached: {
    readonly lines: readonly { readonly file: string; readonly line: number }[];
    readonly sounds: readonly string[];
  };
  /** Absent if the toy faults in ordinary play. */
  readonly battery?: BatteryEstimate;
  readonly played: {
    readonly seed: number;
    readonly builds: readonly BuildKind[];
    readonly ms: number;
    /** The part of `ms` in which the chip ran at full speed. */
    readonly awakeMs: number;
    readonly inputs: number;
  };
}
