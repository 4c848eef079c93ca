// The parts of a toy. Make them at top level; their options are constant. The name of the constant
// that holds a part is its name in the simulator. A part that is not used costs nothing.

// ---- Input

interface ButtonOptions {
  /** For how long the pin must hold a level. The default is 16. */
  debounceMs?: number;
  pull?: Pull;
}
interface RepeatOptions extends HandlerOptions {
  /** From the press to the first repeat. The default is 500. */
  afterMs?: number;
  /** The default is 100. */
  everyMs?: number;
}
interface DoublePressOptions extends HandlerOptions {
  /** The most from one press to the next. The default is 400. */
  withinMs?: number;
}
interface Button {
  isDown(): boolean;
  onPress(handler: Handler, options?: HandlerOptions): void;
  onRelease(handler: Handler, options?: HandlerOptions): void;
  /** Runs once the button has been down for `ms` (constant). */
  onHold(ms: number, handler: Handler, options?: HandlerOptions): void;
  /** Runs at the press, then again and again while the button is down, like a keyboard's key. */
  onRepeat(handler: Handler, options?: RepeatOptions): void;
  /** Runs at the second of two quick presses. `onPress` sees both. */
  onDoublePress(handler: Handler, options?: DoublePressOptions): void;
  /** Waits for the next press. */
  pressed(): Promise<void>;
  /** Waits for the next release. */
  released(): Promise<void>;
}
/** A switch to ground, debounced (16 ms by default). It wakes the chip. */
declare function button(pin: Pin, options?: ButtonOptions): Button;

/** Keys are numbered from 0, row by row. */
interface Keypad {
  isDown(key: number): boolean;
  onPress(handler: (key: number) => unknown, options?: HandlerOptions): void;
  onRelease(handler: (key: number) => unknown, options?: HandlerOptions): void;
  /** Waits for the next press, and gives its key. */
  pressed(): Promise<number>;
}
/** Up to 8 by 8 keys, each of which joins a row to a column. Debounced; any key wakes the chip. */
declare function keypad(options: {
  rows: readonly Pin[];
  columns: readonly Pin[];
  /** The keys' names in the simulator. */
  labels?: readonly string[];
  /** Of the columns. The default is "strong". */
  pull?: Pull;
}): Keypad;

interface SlideSwitch {
  /** Right from reset on. */
  position(): u4;
  onChange(handler: (position: u4) => unknown, options?: HandlerOptions): void;
}
/**
 * Position i grounds pin i. With one pin, position 0 is open and 1 is grounded. Debounced; moving
 * it wakes the chip. `labels` name the positions in the simulator.
 */
declare function slideSwitch(
  pins: readonly Pin[],
  options?: { labels?: readonly string[] },
): SlideSwitch;

interface Comparator {
  /** Whether A0 is at a higher voltage than A1. */
  isHigh(): boolean;
  /** Also calls `start`. */
  onChange(handler: (isHigh: boolean) => unknown, options?: HandlerOptions): void;
  /** Watches for changes. The comparator cannot wake the chip, so the chip stays awake. */
  start(): void;
  stop(): void;
}
/** The chip's voltage comparator, on A0 and A1. */
declare function comparator(): Comparator;

// ---- Output

interface OutputOptions {
  /** It lights when its pin is low. */
  activeLow?: boolean;
  drive?: Drive;
}
/** Any command ends a fade or a blinking that is under way. */
interface Led {
  on(): void;
  off(): void;
  toggle(): void;
  set(lit: boolean): void;
  isOn(): boolean;
  /** From 0 (off) to 15 (on). At the levels between, the chip stays awake. */
  setBrightness(level: u4): void;
  /** Goes from the present brightness to `level` in `ms`. */
  fade(level: u4, ms: number): Promise<void>;
  /**
   * Plays the pattern, whose times are on, off, on, off and so on, and ends off. Without `times`
   * it goes on until the next command.
   */
  blink(patternMs: readonly number[], times?: number): Promise<void>;
}
/** It starts off, whichever level that is. */
declare function led(pin: Pin, options?: OutputOptions): Led;
/** From now on, the lamp's brightness follows the loudness of whatever plays. At top level. */
declare function followSound(lamp: Led): void;

/** Speeds run from 0 to 15, the default. Any command ends a ramp that is under way. */
interface Motor {
  forward(speed?: u4): void;
  backward(speed?: u4): void;
  stop(): void;
  /** Negative when it goes backward. */
  speed(): i8;
  /** Goes from the present speed to `speed`, from -15 to 15, in `ms`. */
  ramp(speed: i8, ms: number): Promise<void>;
}
/** A motor on one transistor, or on an H-bridge, whose two pins are never high together. */
declare function motor(forward: Pin, back?: Pin): Motor;

interface SevenSegment {
  /** 10 to 15 show as A to F. */
  show(digit: u4, dot?: boolean): void;
  /** Bit 0 is segment a, bit 6 is g, bit 7 the dot. */
  setSegments(segments: u8): void;
  clear(): void;
}
/** One digit, on the pins of segments a to g and, if there is an eighth, the dot. It starts dark. */
declare function sevenSegment(pins: readonly Pin[], options?: OutputOptions): SevenSegment;

// ---- Links

/** Each call waits for the code before it, and then takes the protocol's period of 108 ms. */
interface IrSender {
  /** An address above 255 is sent in the protocol's extended form. */
  send(address: u16, command: u8): Promise<void>;
  /** The short code which says that the key is still down. */
  repeat(): Promise<void>;
}
/** Sends NEC codes on A2, with the 38 kHz carrier. It uses the chip's 8-bit timer. */
declare function irSender(): IrSender;

interface IrReceiver {
  /** Runs once for each press of a remote's key. */
  onCommand(handler: (command: u8, address: u16) => unknown, options?: HandlerOptions): void;
  /** Runs when the repeat codes have ceased. */
  onRelease(handler: Handler, options?: HandlerOptions): void;
  isHeld(): boolean;
}
/**
 * Receives NEC codes from a demodulating receiver, whose output is low during a mark. It wakes the
 * chip. With `address`, codes for any other are ignored.
 */
declare function irReceiver(pin: Pin, options?: { address?: number }): IrReceiver;

/** No other task, handler or interrupt routine runs during a byte. No time is lost. */
interface Serial {
  write(byte: u8): void;
  /** Constant ASCII text, or a number in decimal. */
  print(value: string | number): void;
  /** The same, and a line feed. */
  printLine(value?: string | number): void;
}
/** 8N1, idle high, from 300 to 38,400 baud (default 9600). It uses the chip's 8-bit timer. */
declare function serial(pin: Pin, options?: { baud?: number }): Serial;

/** None of these may be used while a voice plays from the flash. */
interface Flash {
  read(address: u24): u8;
  /** Fills `bytes` from `address` on. */
  readInto(address: u24, bytes: u8[]): void;
  /** Writing can only clear bits: erase first. Waits until the flash has finished. */
  write(address: u24, bytes: readonly u8[]): Promise<void>;
  /** Sets the 4,096 bytes of the sector that holds `address` to 255. */
  erase(address: u24): Promise<void>;
}
/** A 25-series SPI flash on port B. Voices stored there lie from address 0 up. */
declare const flash: Flash;

// ---- Power

/** How many of 2.4, 2.8, 3.6 and 4.1 V the supply reaches: from 0 to 4. */
declare function batteryLevel(): u4;

interface LowBatteryOptions extends HandlerOptions {
  /** The default is 2400. */
  belowMillivolts?: 2400 | 2800 | 3600 | 4100;
}
/** Runs when the supply has fallen below the threshold. It is tested while the chip is awake. */
declare function onLowBattery(handler: Handler, options?: LowBatteryOptions): void;

interface KeptValue {
  /** 0 unless it survived or has been written. */
  read(): u4;
  write(value: u4): void;
  /** Whether it passed its check at the last reset. At power-on, chance passes one time in 16. */
  survived(): boolean;
}
/** Four bits that survive a low-voltage reset, as when a motor starts on a tired battery. */
declare const keptValue: KeptValue;
